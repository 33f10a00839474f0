"""Find each table's file and sheet. No heavy imports, unless a sheet must be looked into."""

import re
from collections.abc import Mapping
from pathlib import Path

from depmlib._inputs.columns import limits
from depmlib._inputs.columns.cells import fold, suggest
from depmlib._inputs.columns.schema import TABLES
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.params.steps import Need
from depmlib._inputs.tables import workbooks
from depmlib._inputs.tables.files import R_DATA, Location, check_size, refusal, unreadable
from depmlib._shared.errors import InputError, Problem

__all__ = ["Location", "locate_tables", "search_tables", "source_of"]

#: A file of the second kind is often the original of one of the first, so it counts only if none is found.
SUFFIXES = ((".csv", ".tsv", ".txt", ".xlsx", ".xlsm"), (".xls", ".ods"))
_ABOUT = re.compile(
    r"(?:read ?-?me|notes?|notas?|metadata|metadatos|info(?:rmation)?|about|legend|leyenda|l[eé][ae]me"
    r"|leia-?me|lisez-?moi|codes|códigos|instructions|instrucciones|description|descripción|licen[cs]e)"
    r"(?: first)?\W*"
)


def source_of(survey: Survey, table: str) -> TableSource:
    """The survey's `tables` entry for a table, or the defaults."""
    return next((entry for name, entry in survey.settings.tables.items() if name == table), TableSource())


def _in_file(path: Path, table: str, sheet: str | None) -> Location:
    """The table in a file that is known to hold it."""
    if path.suffix.lower() not in workbooks.FORMATS:
        check_size(path)
        if sheet is not None:
            raise refusal(path.name, "a text file has no sheets", f"Remove `tables.{table}.sheet`.")
        return Location(path)
    sheets = workbooks.sheets(path)
    found = [name for name in sheets if name == sheet] or [
        n for n in sheets if fold(n) == fold(sheet or table)
    ]
    if not found and sheet is None:
        found = [name for name, visible in sheets.items() if visible]
        if len(found) > 1:
            found = [name for name in found if not _ABOUT.fullmatch(fold(name))]
        if len(found) > (limit := limits.MAX_SHEETS_SEARCHED):
            message = f"there is no sheet {table!r}, and the limit on sheets to search is {limit}"
            raise refusal(path.name, message, f"{suggest(table, sheets)}Set `tables.{table}.sheet`.")
        if len(found) > 1:
            found = [name for name in found if not workbooks.is_empty(Location(path, name))]
    if len(found) != 1:
        message = f"there is no sheet {sheet or table!r}; it has {', '.join(map(repr, sheets))}"
        raise refusal(path.name, message, f"{suggest(sheet or table, sheets)}Set `tables.{table}.sheet`.")
    return Location(path, found[0])


def _files(folder: Path) -> list[Path]:
    """The files in a folder, less the lock files of open spreadsheets."""
    files = sorted(folder.iterdir()) if folder.is_dir() else []
    return [path for path in files if path.is_file() and not path.name.startswith(("~$", "."))]


def _named(folder: Path, table: str, name: str) -> Path:
    """The file that `tables.<table>.file` names, on any system's rules for case and accents."""
    path = folder / name.replace("\\", "/")
    if path.is_file():
        return path
    beside = _files(path.parent)
    alike = [other for other in beside if fold(other.name) == fold(path.name)]
    if len(alike) != 1:
        hint = suggest(path.name, (other.name for other in beside))
        raise refusal(path, "there is no such file", f"{hint}Correct `tables.{table}.file` or `data`.")
    return alike[0]


def _find(data: Path, table: str, source: TableSource, required: bool) -> Location | None:
    single = data.is_file()
    if source.file is not None:
        return _in_file(_named(data.parent if single else data, table, source.file), table, source.sheet)
    files = [data] if single else _files(data)
    wanted, names = source.sheet or table, [path.name for path in files]
    damaged: list[Problem] = []
    for suffixes in SUFFIXES:
        # A workbook that has been saved again as .xlsx is read there, with or without this sheet.
        saved = {path.stem for path in files if path.suffix.lower() == ".xlsx" and ".xlsx" not in suffixes}
        fit = [path for path in files if path.suffix.lower() in suffixes and path.stem not in saved]
        found = [_in_file(path, table, source.sheet) for path in fit if fold(path.stem) == fold(table)]
        for path in () if found else (path for path in fit if path.suffix.lower() in workbooks.FORMATS):
            try:
                sheets = workbooks.sheets(path)
            except InputError as error:
                damaged += error.problems
                continue
            names += sheets
            found += [Location(path, sheet) for sheet in sheets if fold(sheet) == fold(wanted)]
        if len(found) > 1:
            message = f"the table {table} could be {' or '.join(place.label for place in found)}"
            raise refusal(data, message, f"Remove all but one, or set `tables.{table}.file`.")
        if found:
            return found[0]
    for path in (path for path in files if path.suffix.lower() in (".xlsb", *R_DATA)):
        if fold(path.stem) == fold(table) and (required or path.suffix.lower() == ".xlsb"):
            raise unreadable(path, table)
        damaged += unreadable(path, "table").problems
    if required or source.sheet is not None:
        others = [name for name in names if fold(Path(name).stem) not in map(fold, TABLES)]
        remedy = f"Add {table}.csv or a sheet {wanted!r}, or set `tables.{table}.file` or `.sheet`."
        missing = Problem(str(data), f"the table {table} is missing", suggest(wanted, others) + remedy)
        raise InputError([*damaged, missing])
    return None


def search_tables(survey: Survey, needs: Mapping[str, Need]) -> tuple[dict[str, Location], list[Problem]]:
    """The tables that were found, and the problems with the rest."""
    found: dict[str, Location] = {}
    problems: list[Problem] = []
    for table in (name for name in TABLES if name in needs):
        source = source_of(survey, table)
        # With no table of their own, eggs are columns of the stations table.
        fallback = found.get("stations") if table == "eggs" else None
        required = fallback is None and not needs[table].optional
        try:
            if required and not survey.data.exists():
                raise refusal(survey.data, "there is no such folder or workbook", "Correct `data`.")
            if place := _find(survey.data, table, source, required) or fallback:
                found[table] = place
        except InputError as error:
            problems += error.problems
        except (OSError, ValueError) as error:
            message = f"the table {table} cannot be looked for ({error})"
            problems.append(Problem(str(survey.data), message, "Check the path and its permissions."))
    return found, list(dict.fromkeys(problems))


def locate_tables(survey: Survey, needs: Mapping[str, Need]) -> dict[str, Location]:
    """Where each needed table is. An absent optional one is omitted; any other raises `InputError`."""
    found, problems = search_tables(survey, needs)
    if problems:
        raise InputError(problems)
    return found
