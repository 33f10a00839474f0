"""The number of fish in the stock, and in each class of age or weight."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from depmlib._notebook.pages.adults import age_classes_of, weight_classes
from depmlib._notebook.pages.biomass import show_numbers
from depmlib._notebook.pages.common import adult_options
from depmlib._notebook.statistics.delta import Covariances
from depmlib._notebook.statistics.ratio import RatioEstimate, ratio_of
from depmlib._notebook.step import Step
from depmlib._older.methods.classes import class_shares
from depmlib._older.methods.fish import flag
from depmlib._older.steps.arithmetic import Term, work_out
from depmlib._older.steps.fish import Trawls
from depmlib._shared.errors import EstimationError
from depmlib._shared.quantities import GRAMS_PER_TONNE, SIGNS
from depmlib._shared.words import word

SurveyMeans = Callable[[pd.DataFrame, Sequence[str]], dict[str, RatioEstimate]]


def keep_classes(survey: Step, trawls: Trawls, survey_means: SurveyMeans) -> None:
    """Each class's fish per gram of the stock, and its mean weight, for the biomass notebook."""
    options = adult_options(survey)
    fish = trawls.fish[(trawls.terms["R_size"] > 0) & flag(trawls.fish["mature"])]
    column = "age" if options.numbers_by == "age" else "corrected_g"
    if survey.usable("fish", fish, [column], word("purposes.classes")).empty:
        raise EstimationError("no fish has a class", f"`adults.numbers_by` needs mature fish with {column}")
    classes = (
        weight_classes(fish[column], options.weight_bins_g)
        if options.weight_bins_g
        else age_classes_of(fish[column])
    )
    number, mass = class_shares(fish["trawl"], fish["filled_g"], classes)
    names = [str(name) for name in number.columns]
    columns = [
        shares.set_axis([f"{kind} {x}" for x in names], axis=1)
        for kind, shares in (("n", number), ("g", mass))
    ]
    means = survey_means(trawls.means.join(columns), [name for table in columns for name in table])
    rows, residuals = {}, {}
    for name in names:
        per_gram, share = means[f"n {name}"], means[f"g {name}"]
        rows[name] = {"per_gram": per_gram.estimate.value, "per_gram_se": per_gram.estimate.se}
        rows[name] |= {"share": share.estimate.value, "classed": int((classes == name).sum())}
        if per_gram.estimate.value > 0:
            weight = ratio_of(share, per_gram).estimate
            rows[name] |= {"mean_weight_g": weight.value, "mean_weight_se": weight.se}
        residuals[name] = per_gram.residuals
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("class").astype({"per_gram_se": float})
    survey.explain("classes.per_gram", by_age=options.numbers_by == "age")
    survey.show("trawl_classes", number.set_axis(names, axis=1))
    survey.show("class_means", table)
    survey.keep("adult_classes", table)
    survey.keep("adult_class_residuals", pd.DataFrame(residuals))


def _by_class(survey: Step, B: Term, classes: pd.DataFrame) -> pd.DataFrame:
    """A class's error is the biomass's, its own, and their covariance over the trawls or transects."""
    own, adult = survey.kept("adult_class_residuals"), survey.kept("adult_residuals")
    assert own is not None and adult is not None
    of_biomass = pd.Series(0.0, own.index)
    for name in (name for name in adult if name in B.factors):
        of_biomass += SIGNS[name] * adult[name].reindex(own.index, fill_value=0.0) / B.factors[name].value
    cv = survey.facts.get("jackknife_cv") or survey.entries[B.name]["cv"]
    grams, per_gram = B.value * GRAMS_PER_TONNE, classes["per_gram"]
    variance = (per_gram * (np.nan if cv is None else cv)) ** 2 + classes["per_gram_se"] ** 2
    variance += 2 * per_gram * (of_biomass @ own)
    table = pd.DataFrame({"number": grams * per_gram, "number_se": grams * np.sqrt(variance.clip(lower=0))})
    table = table.join(classes.filter(["mean_weight_g", "mean_weight_se", "classed"]))
    return table.assign(biomass_t=B.value * classes["share"])


def count_fish(survey: Step, B: Term, females: Term, covariances: Covariances) -> None:
    """Record the number of `females` and, if the settings ask, share the biomass out among classes."""
    work_out(survey, "N_females", females, covariances)
    if (classes := survey.kept("adult_classes")) is not None:
        table, name = _by_class(survey, B, classes), classes["per_gram"].idxmax()
        survey.explain(
            "classes.numbers",
            B=B.value,
            name=name,
            per_gram=classes.at[name, "per_gram"],
            number=table.at[name, "number"],
        )
        show_numbers(survey, table, str(adult_options(survey).numbers_by))
        survey.keep("numbers", table)
