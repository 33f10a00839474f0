"""Which steps a survey's parameters call for, and which tables each step reads."""

from dataclasses import dataclass

from depmlib._inputs.params.model import SHARED, Settings, Survey
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.sources import edition_of, sources_for, sources_of_run

EGGS = "01_egg_production"
ADULTS = "02_adult_parameters"
BIOMASS = "03_biomass_variance"
CENSUS = "04_larval_census"
CATCH_CURVES = "05_larval_catch_curves"
WEEKLY = "06_weekly_biomass"
SERIES = "07_time_series"
REGIONS = "08_regions"
PLANNING = "09_survey_planning"
#: The steps that are taken once for a stock.
OF_A_STOCK = (SERIES, PLANNING)
#: The steps that each region takes by itself.
OF_A_REGION = (EGGS, ADULTS, BIOMASS)

#: The steps whose records a step reads, where the survey has them.
READS: dict[str, tuple[str, ...]] = {
    EGGS: (),
    ADULTS: (),
    BIOMASS: (EGGS, ADULTS),
    REGIONS: OF_A_REGION,
    CENSUS: (EGGS, ADULTS, BIOMASS, REGIONS),
    CATCH_CURVES: (),
    WEEKLY: (),
}


def part_notebook(step: str, region: str) -> str:
    """The name under which a run keeps a region's notebook."""
    return f"{step}.{region}" if region else step


def step_and_region(notebook: str) -> tuple[str, str]:
    step, _, region = notebook.partition(".")
    return (step, region) if step in OF_A_REGION else (notebook, "")


@dataclass(frozen=True)
class Need:
    """The columns that a table must have or be able to derive. An optional table may be absent."""

    columns: frozenset[str]
    optional: bool = False


def _need(*columns: str | bool, optional: bool = False) -> Need:
    """A need for the named columns; `condition and "name"` makes one conditional."""
    return Need(frozenset(column for column in columns if isinstance(column, str)), optional)


def _missing_production(settings: Settings) -> list[str]:
    given, eggs = settings.given, settings.eggs
    if "P_total" in given:
        return []
    measures_area = eggs is not None and (eggs.station_areas != "equal" or eggs.on_transects)
    has_area = measures_area or "A" in given or (eggs is not None and "A_positive" in given)
    return ["P0"] * (eggs is None and "P0" not in given) + ["A"] * (not has_area)


def _missing_fecundity(settings: Settings) -> list[str]:
    if settings.adults or "q" in settings.given:
        return []
    return [name for name in ADULT_PARAMETERS if name not in (*settings.given, *settings.shared)]


def _takes_any_survey(survey: Survey) -> bool:
    """Today's biomass notebook also works out P_total or q alone, and takes a biomass that is given alone."""
    sources = sources_of_run(survey.file) or sources_for(survey.file)
    return edition_of(sources.notebook(BIOMASS, survey.region)) >= 3


def _steps_with_regions(survey: Survey) -> list[str]:
    """Those of the total. The regions' own are known once it is known which have eggs and trawls."""
    settings, faults = survey.settings, []
    for part in survey.regions.values():
        steps_for(part)
    if settings.larval_census and not {"Z", "survival_to_hatch"} & {*settings.given, *settings.shared}:
        faults.append(("the larval census needs one Z for all regions", "Add Z to `shared`, or give it."))
    sampled = any(part.settings.eggs or part.settings.adults for part in survey.regions.values())
    if settings.biomass_options.bootstrap and not sampled:
        faults.append(("the bootstrap has no tables to resample", "Remove `biomass.bootstrap`."))
    if faults:
        raise InputError(Problem(str(survey.file), message, remedy) for message, remedy in faults)
    wanted = {REGIONS: True, CENSUS: settings.larval_census, CATCH_CURVES: settings.catch_curves}
    return [step for step, section in wanted.items() if section]


def steps_for(survey: Survey) -> list[str]:
    """The notebooks that the survey runs, in order. Raises `InputError` if one lacks an input."""
    settings, given = survey.settings, survey.settings.given.keys()
    if survey.regions:
        return _steps_with_regions(survey)
    if survey.region == SHARED:
        return [step for step, section in ((EGGS, settings.eggs), (ADULTS, settings.adults)) if section]
    egg_side = settings.eggs is not None or bool(given & {"P0", "P0_positive", "P_total"})
    adult_side = settings.adults is not None or bool(given & {"q", *ADULT_PARAMETERS})
    has_biomass = bool(settings.biomass or survey.region or (egg_side and adult_side))
    missing = _missing_production(settings) + _missing_fecundity(settings)
    has_one_side = not (_missing_production(settings) and _missing_fecundity(settings))
    needs_part = "B" in given or (
        has_one_side and bool(settings.eggs or settings.adults or settings.larval_census)
    )
    wanted = {
        EGGS: settings.eggs,
        ADULTS: settings.adults,
        BIOMASS: has_biomass or (needs_part and _takes_any_survey(survey)),
        CENSUS: settings.larval_census,
        CATCH_CURVES: settings.catch_curves,
        WEEKLY: settings.weekly,
    }
    steps = [step for step, section in wanted.items() if section]
    faults = []
    supply = "Add it under `given`, or add the section (`eggs`, `adults`) that estimates it."
    if has_biomass and missing and not ("B" in given and _takes_any_survey(survey)):
        faults.append((f"the biomass needs {', '.join(missing)}", supply))
    if CENSUS in steps:
        no_mortality = settings.eggs is None and not given & {"Z", "survival_to_hatch"}
        if missing := _missing_production(settings) + ["Z"] * no_mortality:
            faults.append((f"the larval census needs {', '.join(missing)}", supply))
    if settings.biomass_options.bootstrap and not (settings.eggs or settings.adults or survey.region):
        faults.append(("the bootstrap has no tables to resample", "Remove `biomass.bootstrap`."))
    bootstrap, adults = settings.biomass_options.bootstrap, settings.adults
    if bootstrap and bootstrap.within_trawls and adults and adults.samples == "tallies":
        faults.append(
            ("tallies have no single fish to resample", "Set `biomass.bootstrap.within_trawls: false`.")
        )
    if WEEKLY in steps and (egg_side or adult_side or "B" in given):
        remedy = "Remove `eggs`, `adults` and `given`, or move them to a survey file of their own."
        faults.append(("a weekly survey has its own P, F and R for each date", remedy))
    if not steps:
        remedy = "Add `eggs`, `adults`, `catch_curves` or `weekly`, or give B, or P0, A, W, F, S and R."
        faults.append(("these parameters call for no calculation", remedy))
    if faults:
        key = f"regions.{survey.region}" if survey.region else None
        raise InputError(Problem(str(survey.file), message, remedy, column=key) for message, remedy in faults)
    return steps


def _egg_needs(settings: Settings) -> dict[str, Need]:
    eggs = settings.eggs
    assert eggs is not None
    staged, placed = eggs.ageing is not None, eggs.station_areas in ("voronoi", "rectangles")
    timed = eggs.ageing is not None and eggs.ageing.spawning_hour is not None
    bootstrap = settings.biomass and settings.biomass.bootstrap
    by_transect = (
        eggs.on_transects
        or "transect" in (eggs.variance, bootstrap and bootstrap.egg_unit)
        or (eggs.positive_area if eggs.method == "stages" else eggs.positive_rule) not in ("all", None)
    )
    needs = {
        "stations": _need(
            "station", "sampled_m2", timed and "time", staged and "temperature_c",
            eggs.station_areas == "table" and "area_km2", by_transect and "transect",
            placed and "latitude", placed and "longitude",
        ),
        "eggs": _need("station", "count", "stage" if staged else "age_h"),
        "trawls": _need("trawl", optional=True),
    }  # fmt: skip
    if eggs.ageing and eggs.ageing.model == "incubation":
        needs["incubation"] = _need("temperature_c", "age_h", "stage", "count")
    if eggs.on_transects:
        needs["strata"] = _need("stratum", "area_km2")
        needs["transects"] = _need("transect", "stratum", "length_km")
    return needs


def _adult_needs(settings: Settings) -> dict[str, Need]:
    adults, given = settings.adults, settings.given
    assert adults is not None
    by_transect = adults.method == "transect"
    raised = by_transect or adults.weighting == "raising_factor"
    scored, aged = "S" not in given, adults.numbers_by == "age"
    samples = {
        "fish": _need("trawl", "sex", "mature", "hydrated", "weight_g", scored and "spawned", aged and "age"),
        "tallies": _need(
            "trawl", "females", "mean_female_g", "F" not in given and not by_transect and "mean_ovary_free_g",
            "males", "mean_male_g", *(scored and name for name in ("day0", "day1", "day2", "not_spawned")),
        ),
    }  # fmt: skip
    needs = {
        adults.samples: samples[adults.samples],
        "trawls": _need(
            "trawl", raised and "raising_factor", by_transect and "transect", optional=not raised
        ),
        "fecundity": _need("ovary_free_weight_g", "batch_fecundity", optional="F" in given),
    }
    if by_transect:
        needs["strata"] = _need("stratum", "area_km2")
        needs["transects"] = _need("transect", "stratum", "length_km", "acoustic_density")
    return needs


def _census_needs(settings: Settings) -> dict[str, Need]:
    assert settings.larval_census is not None
    sizes = ("length_mm", "retention", "duration_days", "age_days")
    if settings.larval_census.production == "tows":
        return {
            "larval_sizes": _need(*sizes),
            "larval_tows": _need("tow", "sampled_m2"),
            "larvae": _need("tow", "length_mm", "count"),
        }
    supplied = {"beta", "retention"} <= settings.given.keys()
    return {"larval_sizes": _need(*sizes, "adjustment", "mean_catch", optional=supplied)}


def _catch_curve_needs(settings: Settings) -> dict[str, Need]:
    curves = settings.catch_curves
    assert curves is not None
    dated = curves.balance_months or "year" in curves.by or "month" in curves.by
    return {
        "larval_tows": _need(
            "tow", "period", "sampled_m2", dated and "time", "region" in curves.by and "region"
        ),
        "larvae": _need("tow", "length_mm", "count", "species" in curves.by and "species"),
    }


def _weekly_needs(_: Settings) -> dict[str, Need]:
    return {
        "stations": _need("station", "time", "volume_m3", "stratum_volume_m3"),
        "eggs": _need("station", "count"),
        "trawls": _need("trawl", "time"),
        "fish": _need("trawl", "sex", "mature", "hydrated", "weight_g", "batch_fecundity"),
        "catches": _need("date", "catch_t", optional=True),
    }


_NEEDS = {
    EGGS: _egg_needs,
    ADULTS: _adult_needs,
    CENSUS: _census_needs,
    CATCH_CURVES: _catch_curve_needs,
    WEEKLY: _weekly_needs,
}


def needs_for(survey: Survey, steps: list[str] | None = None) -> dict[str, Need]:
    """The tables that the given steps read (default: all of the survey's steps)."""
    merged: dict[str, Need] = {}
    for step in steps_for(survey) if steps is None else steps:
        found = list(_NEEDS[step](survey.settings).items()) if step in _NEEDS else []
        if step == REGIONS:
            parts = filter(None, [survey.shared_part, *survey.regions.values()])
            found = [pair for part in parts for pair in needs_for(part).items()]
        for table, need in found:
            other = merged.get(table, need)
            merged[table] = Need(need.columns | other.columns, need.optional and other.optional)
    return merged
