"""The adult samples, from single fish or tallies to the means of each trawl."""

from dataclasses import dataclass

import pandas as pd

from depmlib._inputs.tables.regions import has_regions
from depmlib._notebook import checks, plots
from depmlib._notebook.pages.common import adult_options, has_positions
from depmlib._notebook.step import Step
from depmlib._older.methods import fish as methods
from depmlib._shared.errors import EstimationError
from depmlib._shared.words import word

_SCORES = ["day0", "day1", "day2", "none"]


@dataclass(frozen=True)
class Trawls:
    """The `means` of each trawl, the `terms` that make them, and the `fish` or tallies behind those."""

    means: pd.DataFrame
    terms: pd.DataFrame
    fish: pd.DataFrame
    #: The females examined in each trawl, by the state of their ovaries.
    scores: pd.DataFrame


def read_fish(survey: Step) -> pd.DataFrame:
    """The rows of `fish`, or of `tallies`, that belong to a trawl."""
    table = adult_options(survey).samples
    fish = survey.usable(table, survey.tables[table], ["trawl"], word("purposes.any"))
    if table == "tallies":
        survey.show("tallies", fish)
    elif survey.folder:
        kinds = fish.groupby(["sex", "mature", "hydrated"], dropna=False)["weight_g"]
        survey.show("fish_kinds", kinds.agg(fish="size", weighed="count", mean_g="mean"))
    return fish


def remove_water(survey: Step, fish: pd.DataFrame) -> pd.DataFrame:
    """The fish with `corrected_g`, the weight of each without the water of hydrated eggs."""
    if adult_options(survey).samples == "tallies":
        survey.explain("water.tallies")
        survey.fact(weight_line=None)
        return fish
    lines = methods.weight_lines(
        fish if has_regions(fish) or not survey.subject.region else survey.all_tables.frames["fish"]
    )
    fish = methods.correct_weights(fish, lines)
    changed = fish[fish["corrected_g"].notna() & fish["corrected_g"].ne(fish["weight_g"])]
    filled = int((fish["filled_g"].notna() & fish["corrected_g"].isna()).sum())
    example = changed.iloc[0] if len(changed) else None
    survey.explain("water.fish", lines=lines, changed=len(changed), example=example, filled=filled)
    survey.show("fish", fish if filled else fish.drop(columns="filled_g"))
    survey.check(checks.hydration_correction(fish))
    survey.fact(weight_line=lines and vars(lines[0]))
    return fish


def _count_left_out(survey: Step, fish: pd.DataFrame) -> None:
    random, female = methods.is_random(fish), methods.is_mature_female(fish)
    sexed = fish[random & (fish["sex"] != "unknown")]
    survey.leave_out("fish", fish.loc[~random, "row"], word("reasons.histology"))
    survey.leave_out("fish", fish.loc[fish["sex"] == "unknown", "row"], word("reasons.unsexed"))
    survey.usable("fish", sexed, ["mature"], word(f"purposes.maturity_{adult_options(survey).sex_ratio}"))
    survey.usable("fish", sexed, ["filled_g"], "R")
    unweighed = random & female & fish["corrected_g"].isna()
    survey.leave_out("fish", fish.loc[unweighed, "row"], word("reasons.unweighed"))
    if "spawned" in fish:
        survey.usable("fish", fish[female], ["spawned"], "S")


def _terms(survey: Step, fish: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each row's terms, and its females by the state of their ovaries."""
    options = adult_options(survey)
    if options.samples == "tallies":
        for columns, purpose in (
            (["females", "mean_female_g"], word("purposes.female_tally")),
            (["males", "mean_male_g"], "R"),
            (["day0", "day1", "day2", "not_spawned"], "S"),
        ):
            some = fish[fish[columns[0]].ne(0)] if len(columns) == 2 else fish
            survey.usable("tallies", some, [name for name in columns if name in fish], purpose)
        scores = fish.rename(columns={"not_spawned": "none"}).reindex(columns=_SCORES)
        terms = methods.tally_terms(fish, options.spawning_fraction).drop(columns="S_examined")
        return terms, scores.where(scores.notna().all(axis=1)).fillna(0).astype(int)
    _count_left_out(survey, fish)
    spawned = fish["spawned"].where(methods.is_mature_female(fish)) if "spawned" in fish else None
    scores = pd.DataFrame({name: spawned == name for name in _SCORES}, fish.index).astype(int)
    return methods.fish_terms(fish, options.spawning_fraction, options.sex_ratio), scores


def average_each_trawl(survey: Step, fish: pd.DataFrame) -> Trawls:
    """W, the ovary-free weight, R and S of each trawl, with their sample sizes."""
    options, (terms, scores) = adult_options(survey), _terms(survey, fish)
    if options.spawning_ratio == "pooled":
        terms["S_examined"] = scores.sum(axis=1).astype(float)
    if options.min_females:
        few = terms.groupby("trawl")["W_size"].transform("sum") < options.min_females
        if few.all():
            raise EstimationError("too few females", "no trawl has `adults.min_females` weighed; lower it")
        survey.leave_out(
            options.samples, fish.loc[few, "row"], word("reasons.few_females", least=options.min_females)
        )
        terms, fish, scores = terms[~few], fish[~few], scores[~few]
    means, scores = methods.trawl_means(terms), scores.groupby(terms["trawl"]).sum()
    if survey.folder and len(means):
        trawl = means["W_size"].idxmax()
        sums = terms[terms["trawl"] == trawl].drop(columns=["trawl", "random"]).sum()
        survey.explain("trawl.means", trawl=trawl, sums=sums, means=means.loc[trawl], options=options)
        if scores.loc[trawl].any():
            survey.explain(f"trawl.{options.spawning_fraction}", n=scores.loc[trawl], S=means.at[trawl, "S"])
        survey.show("trawl_means", means.join(scores) if scores.any(axis=None) else means)
    survey.check(checks.enough_trawls(means["W"].count()))
    sampled = (fish["females"] + fish["males"]).sum() if options.samples == "tallies" else len(fish)
    survey.fact(
        trawls=len(means),
        fish=sampled,
        females_weighed=int(terms["W_size"].sum()),
        females_examined=int(scores.to_numpy().sum()),
    )
    return Trawls(means, terms, fish, scores)


def inspect_trawls(survey: Step, trawls: Trawls) -> None:
    """Show whether the trawls took too many spawning females, and whether the hour mattered."""
    log, scores = survey.tables.get("trawls", pd.DataFrame()), trawls.scores[trawls.scores.any(axis=1)]
    if len(scores):
        survey.check(checks.day0_scores(scores, adult_options(survey).spawning_fraction))
    else:
        survey.explain("trawl.unscored")
    if len(scores) and "time" in log and log["time"].notna().any():
        shares = scores[["day0", "day1"]].div(scores.sum(axis=1), axis=0)
        time = log.set_index("trawl")["time"]
        survey.save("trawl_hours", scores.assign(hour=time.dt.hour + time.dt.minute / 60))
        survey.draw("by-hour", plots.by_hour, time, trawls.means.join(shares))
    if not survey.settings.eggs and has_positions(log):
        survey.draw("map", lambda: plots.survey_map(log.head(0), trawls=log), trawls_only=True)
