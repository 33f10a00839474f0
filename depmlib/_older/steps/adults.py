"""From the trawls' means, and the fecundity fish, to the survey's adult parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from depmlib._inputs.params.model import SHARED
from depmlib._inputs.tables.regions import has_regions
from depmlib._notebook import checks, plots
from depmlib._notebook.output import titled
from depmlib._notebook.pages.common import adult_options, tex_of
from depmlib._notebook.plots import figures
from depmlib._notebook.statistics.delta import residual_covariances
from depmlib._notebook.statistics.line import Line, fit_line
from depmlib._notebook.statistics.ratio import RatioEstimate, ratio_of
from depmlib._notebook.step import Step
from depmlib._older.methods import adults
from depmlib._older.methods.fish import trawl_means
from depmlib._older.methods.power import Power, fecundity_terms, fit_power
from depmlib._older.steps.fish import Trawls
from depmlib._older.steps.numbers import keep_classes
from depmlib._shared.findings import finding
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.words import Verbatim, entry, label, word

Means = dict[str, RatioEstimate]


@dataclass(frozen=True)
class Fecundity:
    """The `fish` whose eggs were counted, the `line` through them, and the `power` if that is used."""

    fish: pd.DataFrame
    line: Line
    power: Power | None


def fit_fecundity(survey: Step) -> Fecundity | None:
    """Batch fecundity as a function of ovary-free weight; None if F is given."""
    if given := survey.given("F"):
        survey.explain("given", name=Verbatim(label("F")), value=given.value)
        return None
    columns = ["batch_fecundity", "ovary_free_weight_g"]
    fish = survey.usable("fecundity", survey.tables["fecundity"], columns, word("purposes.fecundity"))
    x, y = fish["ovary_free_weight_g"], fish["batch_fecundity"]
    line, power = (
        fit_line(x, y),
        fit_power(x, y) if adult_options(survey).fecundity_model == "power" else None,
    )
    survey.explain("fecundity.power" if power else "fecundity.line", line=line, power=power)
    survey.show("fecundity", fish)
    if power:
        survey.draw("fecundity", figures.fecundity_curves, x, y, line, power, power=True)
        error = float(np.sqrt(power.covariance[1, 1]))
        survey.fact(fecundity_power={"scale": power.scale, "exponent": power.exponent, "exponent_se": error})
    else:
        titles = (str(entry(f"columns.{name}")) for name in reversed(columns))
        survey.draw("fecundity", plots.regression, x, y, line, *titles, power=False)
    survey.fact(fecundity_line=vars(line), fecundity_fish=line.n)
    if survey.subject.region:
        survey.fact(fecundity_common=not has_regions(fish))
    return Fecundity(fish[columns], line, power)


@dataclass(frozen=True)
class Design:
    """How trawls are weighted: by sample size if all three are None. Each is indexed by name."""

    trawls: pd.DataFrame | None = None
    transects: pd.DataFrame | None = None
    strata: pd.DataFrame | None = None

    @property
    def factor(self) -> pd.Series | None:
        return None if self.trawls is None else self.trawls["raising_factor"]

    def by_transect(self, trawls: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
        assert self.trawls is not None
        return adults.transect_means(
            trawls, self.factor, self.trawls["transect"], [*dict.fromkeys(["R", "W", *names])]
        )

    def means(self, trawls: pd.DataFrame, names: Sequence[str]) -> Means:
        """The survey's mean of these columns of the trawls. S is pooled if they have `S_top`."""
        pooled = "S" in names and "S_top" in trawls and trawls["S_top"].notna().any()
        columns = [*names, "S_top", "S_bottom"] if pooled else names
        if self.transects is None:
            found = adults.adults_by_trawl(trawls, columns, self.factor)
        else:
            found = adults.adults_by_transect(
                self.by_transect(trawls, columns), self.transects, self.strata, columns
            )
        return found | ({"S": ratio_of(found["S_top"], found["S_bottom"])} if pooled else {})


def design_of(survey: Step) -> Design:
    options, purpose = adult_options(survey), word("purposes.adults")
    if options.method == "trawl" and options.weighting == "sample_size":
        return Design()
    needed = ["raising_factor", "transect"] if options.method == "transect" else ["raising_factor"]
    trawls = survey.usable("trawls", survey.tables["trawls"], needed, word("purposes.any"))
    if options.method == "trawl":
        return Design(trawls.set_index("trawl")[needed])
    transects, strata = (
        survey.tables["transects"].set_index("transect"),
        survey.tables["strata"].set_index("stratum"),
    )
    survey.usable("transects", transects, ["stratum", "length_km", "acoustic_density"], purpose)
    survey.usable("strata", strata, ["area_km2"], purpose)
    return Design(trawls.set_index("trawl")[needed], transects, strata)


def _power_fecundity(survey: Step, trawls: Trawls, power: Power, design: Design) -> RatioEstimate:
    adults.require(trawls.means, "W_free")
    free = trawls.terms["W_free_sum"].to_numpy(float)
    each = fecundity_terms(free, power.scale, power.exponent)
    columns = trawl_means(
        trawls.terms.assign(F_sum=each, F_slope_sum=each * np.log(np.where(free > 0, free, 1)))
    )
    means = design.means(columns, ["F", "F_slope"])
    F, gradient = means["F"], np.array([mean.estimate.value for mean in means.values()])
    loadings = gradient @ np.linalg.cholesky(power.covariance) if power.covariance.any() else 0 * gradient
    error = float(loadings @ loadings)
    survey.fact(fecundity_errors=(loadings / F.estimate.value).tolist())
    survey.explain("fecundity.mean_power", F=F.estimate, error=error)
    survey.show("trawl_fecundity", columns[["W_size", "W_free", "F"]])
    return replace(F, estimate=F.estimate.plus_variance(error))


def _line_fecundity(survey: Step, trawls: Trawls, line: Line, design: Design, means: Means) -> RatioEstimate:
    options = adult_options(survey)
    if design.transects is None:
        F = adults.fecundity_by_trawl(trawls.means, line, options.fecundity_variance, design.factor)
        free = design.means(trawls.means, ["W_free"])["W_free"].estimate.value
    else:
        F = adults.fecundity_by_transect(means["W"], line, options.preserved_weight_factor)
        free = means["W"].estimate.value / options.preserved_weight_factor
    loadings = [(line.residual_mean_square / line.n) ** 0.5, (free - line.mean_x) * line.slope_variance**0.5]
    survey.fact(fecundity_errors=[x / F.estimate.value for x in loadings])
    between = float(F.residuals @ F.residuals)
    survey.explain(
        "fecundity.mean_line", F=F.estimate, line=line, free=free, between=between, options=options
    )
    return F


def _show_trawls(survey: Step, trawls: pd.DataFrame, design: Design, means: Means) -> None:
    """Each trawl's weight in each mean, and the two sums whose ratio is that mean."""
    table = pd.DataFrame(index=trawls.index)
    for name in means:
        if name != "S" or "S_top" not in means:
            weights = adults.trawl_weights(trawls, name, design.factor).reindex(trawls.index)
            table[name], table[f"{name}_weight"] = trawls[name], weights.where(trawls[name].notna())
            sums = {
                "top": (table[name] * table[f"{name}_weight"]).sum(),
                "bottom": table[f"{name}_weight"].sum(),
            }
            survey.explain("mean.ratio", name=Verbatim(tex_of(name)), mean=means[name].estimate, **sums)
    survey.show("trawl_weights", table)


def _show_transects(survey: Step, trawls: pd.DataFrame, design: Design, means: Means) -> None:
    assert design.transects is not None and design.trawls is not None
    names = [name for name in means if name != "S" or "S_top" not in means]
    survey.show("trawl_weights", design.trawls.join(trawls[names], how="inner"))
    survey.show(
        "transect_means", design.transects.drop(columns="row").join(design.by_transect(trawls, names))
    )
    survey.explain("mean.over_strata")
    for name in names:
        strata = means[name].strata.query("share > 0")
        survey.explain(
            "mean.strata",
            name=Verbatim(tex_of(name)),
            mean=means[name].estimate,
            shares=strata["share"],
            means=strata["mean"],
        )


def _show_beside(survey: Step, trawls: Trawls, design: Design, means: Means) -> None:
    """The strata, the means without the weights for abundance, and the weights of the fish."""
    names = [name for name in ("W", "S", "R") if name in means]
    if design.transects is not None:
        of_strata = {name: means[name].strata["mean"] for name in ADULT_PARAMETERS if name in means}
        survey.show("adult-strata", pd.DataFrame({"transects": means["W"].strata["units"]} | of_strata))
    if design.trawls is not None:
        plain = Design().means(trawls.means, names)
        rows = [
            (
                titled(name),
                *(x for m in (means, plain) for x in (m[name].estimate.value, m[name].estimate.cv)),
            )
            for name in names
        ]
        survey.show(
            "adult-weighting",
            pd.DataFrame(rows, columns=["parameter", "weighted", "weighted_cv", "plain", "plain_cv"]),
        )
    if "W" in means and "corrected_g" in trawls.fish:
        weighed = trawls.fish.loc[trawls.terms["W_size"] > 0, "corrected_g"]
        survey.draw("weights", plots.female_weights, weighed, trawls.means["W"], means["W"].estimate.value)


def average_over_trawls(survey: Step, trawls: Trawls, fecundity: Fecundity | None) -> Means:
    """The survey's W, F, S and R, each with the residuals of the trawls or transects behind it."""
    options, given, design = adult_options(survey), survey.settings.given, design_of(survey)
    names = [name for name in ("W", "S", "R") if name not in given or trawls.means[name].notna().any()]
    means = design.means(trawls.means, names)
    survey.explain("mean.transect" if options.method == "transect" else "mean.trawl", options=options)
    if survey.folder:
        (_show_trawls if design.transects is None else _show_transects)(survey, trawls.means, design, means)
    if "S_top" in means:
        top, bottom = (means.pop(name).estimate.value for name in ("S_top", "S_bottom"))
        survey.explain("mean.pooled", top=top, bottom=bottom, S=means["S"].estimate)
    if design.transects is not None:
        survey.check(checks.strata_sampled({name: means[name] for name in names}))
        survey.check(checks.enough_transects(checks.units_by_group(means["W"], design.strata), "trawls"))
    if fecundity and fecundity.power:
        means["F"] = _power_fecundity(survey, trawls, fecundity.power, design)
        free = (means["F"].estimate.value / fecundity.power.scale) ** (1 / fecundity.power.exponent)
    elif fecundity:
        means["F"] = _line_fecundity(survey, trawls, fecundity.line, design, means)
        free = (means["F"].estimate.value - fecundity.line.intercept) / fecundity.line.slope
    for name, mean in means.items():
        survey.record(name, mean.estimate)
    if fecundity:
        survey.check(checks.fecundity_sample(fecundity.line, free))
    S = survey.get("S")
    assert S is not None
    survey.check(finding("spawning_females", "doubt", S.value > 0, S=S.value))
    if survey.folder:
        _show_beside(survey, trawls, design, means)
    kept = {"terms": trawls.terms, "fecundity": fecundity.fish if fecundity else None, **vars(design)}
    for name, frame in kept.items():
        survey.keep(f"adult_{name}", frame)
    if options.numbers_by:
        keep_classes(survey, trawls, design.means)
    return means


def adult_covariances(survey: Step, means: Means) -> dict[tuple[str, str], float]:
    """The covariance of each two parameters that were estimated, from their residuals."""
    names = [name for name in ADULT_PARAMETERS if name in means and name not in survey.settings.given]
    residuals = pd.DataFrame({name: means[name].residuals for name in names})
    survey.keep("adult_residuals", residuals)
    survey.show("adult_residuals", residuals)
    pairs = residual_covariances(residuals)
    survey.show("adult_covariances", pairs)
    if survey.subject.region == SHARED:
        survey.fact(adult_covariances=pairs[["first", "second", "covariance", "p_value"]].to_numpy().tolist())
    return dict(zip(zip(pairs["first"], pairs["second"], strict=True), pairs["covariance"], strict=True))
