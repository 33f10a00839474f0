"""The parts of a survey with regions, each of which goes through the notebooks as a survey of its own."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import pandas as pd

from depmlib._inputs.params.borrowing import lending
from depmlib._inputs.params.model import SHARED, Given, GivenCovariance, Survey
from depmlib._inputs.params.steps import EGGS, needs_for
from depmlib._inputs.tables.locate import locate_tables
from depmlib._inputs.tables.reader import Tables, read_tables
from depmlib._inputs.tables.regions import of_region, region_problems
from depmlib._notebook.step import Earlier
from depmlib._shared.errors import EstimationError, InputError, Problem
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.records import Record
from depmlib._shared.sources import Sources, sources_for
from depmlib._shared.words import word

#: The folder in which a run keeps the parts' own records, tables and figures.
FOLDER = "regions"
#: A region with more rows of eggs than this is taken to have some that can be used.
_FEW_CATCHES = 30


def _has_usable_eggs(part: Survey, eggs: pd.DataFrame, tables: Tables, sources: Sources) -> bool:
    """Whether a few eggs are of a stage and an age that count is for the egg notebook to say."""
    from depmlib._notebook.in_process import calculate

    caught = int(eggs["count"].ne(0).sum())
    if not 0 < caught <= _FEW_CATCHES:
        return caught > 0
    try:
        calculate(lending(part).with_given({"Z": Given(value=0.0)}), [EGGS], sources, tables, False)
    except EstimationError as error:
        return error.cause != "no eggs"
    return True


def parts_of(
    survey: Survey, tables: Tables | None = None, sources: Sources | None = None
) -> dict[str, Survey]:
    """The shared part, if there is one, and then each region that has eggs. Raises `InputError`."""
    needs, file = needs_for(survey), str(survey.file)
    files = {} if tables else {table: str(at.path) for table, at in locate_tables(survey, needs).items()}
    tables, sources = tables or read_tables(survey, needs), sources or sources_for(survey.file)
    frames = tables.frames
    problems = list(region_problems(frames, survey.regions, files))
    parts = {SHARED: shared} if (shared := survey.shared_part) else {}
    for name, part in () if problems else survey.regions.items():
        own, settings, key = of_region(frames, name), part.settings, f"regions.{name}"
        if settings.eggs and own["stations"].empty:
            remedy = "Check the column `region`; or set `eggs: null` in it, and give its P0 and A."
            problems.append(Problem(file, "has no stations", remedy, column=key))
        elif (
            settings.eggs
            and not settings.given.keys() & {"P0", "P_total"}
            and not _has_usable_eggs(part, own["eggs"], tables, sources)
        ):
            continue
        if settings.adults and own[settings.adults.samples].empty:
            lacking = [x for x in ADULT_PARAMETERS if x not in (*settings.given, *settings.shared)]
            if lacking and "q" not in settings.given:
                remedy = f"List {', '.join(lacking)} under `shared`, or give them in this region."
                problems.append(Problem(file, "has eggs but no trawls", remedy, column=key))
            part = replace(part, settings=settings.model_copy(update={"adults": None}))
        parts[name] = part
    if problems:
        raise InputError(problems)
    return parts


def with_shared(part: Survey, records: Iterable[Record]) -> Survey:
    """A region with the shared part's estimates as given values, and their covariances with each other."""
    records, settings = list(records), part.settings
    entries = {name: entry for record in records for name, entry in record["estimates"].items()}
    source = word("phrases.shared")
    values = {
        str(name): Given.model_construct(
            value=entries[name]["value"], variance=entries[name]["variance"], source=source
        )
        for name in settings.shared
        if name not in settings.given and name in entries
    }
    pairs = [
        GivenCovariance(between=(first, second), value=value)
        for record in records
        for first, second, value, p_value in record["facts"].get("adult_covariances", ())
        if {first, second} <= values.keys() and settings.biomass_options.keeps(p_value)
    ]
    update = {"given": settings.given | values, "given_covariances": settings.given_covariances + pairs}
    return replace(part, settings=settings.model_copy(update=update))


def each_part(
    parts: dict[str, Survey], work: Callable[[Survey], Earlier]
) -> dict[str, tuple[Survey, Earlier]]:
    """Each part, and what `work` finds that it left. The regions are first given what is shared."""
    done: dict[str, tuple[Survey, Earlier]] = {}
    for name, part in parts.items():
        part = with_shared(part, done[SHARED][1].records) if SHARED in done else part
        done[name] = part, work(part)
    return done
