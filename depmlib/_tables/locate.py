"""Find each table's file and sheet. Imports neither pandas, NumPy nor openpyxl."""

import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from depmlib._columns import limits
from depmlib._columns.cells import fold, suggest
from depmlib._columns.schema import TABLES
from depmlib._errors import InputError, Problem
from depmlib._params.model import Survey
from depmlib._params.sources import TableSource
from depmlib._params.steps import Need

WORKBOOKS = (".xlsx", ".xlsm")
SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOKS)
SAVE_AGAIN = "Save it again from the spreadsheet as .xlsx, with no password, or as CSV."
TRIM = "Keep only this survey's rows and columns in it."


@dataclass(frozen=True)
class Location:
    """A table's file and, in a workbook, its sheet."""

    path: Path
    sheet: str | None = None

    @property
    def label(self) -> str:
        """What a message calls it."""
        return self.path.name if self.sheet is None else f"{self.path.name} [{self.sheet}]"


def refusal(file: object, message: str, remedy: str, row: int | None = None) -> InputError:
    """An error with one problem."""
    return InputError([Problem(str(file), message, remedy, row)])


def source_of(survey: Survey, table: str) -> TableSource:
    """The survey's `tables` entry for a table, or the defaults."""
    return next((entry for name, entry in survey.settings.tables.items() if name == table), TableSource())


def _check_size(path: Path) -> None:
    if (size := path.stat().st_size) > limits.MAX_FILE_BYTES:
        limit = limits.MAX_FILE_BYTES
        raise refusal(path.name, f"the file has {size:,} bytes, and the limit is {limit:,}", TRIM)


def _sheets(path: Path) -> dict[str, bool]:
    """A workbook's sheets, and whether each is visible."""
    _check_size(path)
    try:
        with zipfile.ZipFile(path) as archive:
            # zipfile never unpacks more than a member's stated size.
            if (size := sum(member.file_size for member in archive.infolist())) > limits.MAX_UNPACKED_BYTES:
                limit = limits.MAX_UNPACKED_BYTES
                raise refusal(path.name, f"it unpacks to {size:,} bytes, and the limit is {limit:,}", TRIM)
            root = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ElementTree.ParseError):
        raise refusal(path.name, "this is not a workbook that can be read", SAVE_AGAIN) from None
    return {s.get("name", ""): s.get("state", "visible") == "visible" for s in root.iterfind(".//{*}sheet")}


def _in_file(path: Path, table: str, sheet: str | None) -> Location:
    """The table in a file that is known to hold it."""
    if path.suffix.lower() not in WORKBOOKS:
        _check_size(path)
        if sheet is not None:
            raise refusal(path.name, "a text file has no sheets", f"Remove `tables.{table}.sheet`.")
        return Location(path)
    sheets = _sheets(path)
    found = [name for name in sheets if name == sheet] or [
        n for n in sheets if fold(n) == fold(sheet or table)
    ]
    if not found and sheet is None:
        found = [name for name, visible in sheets.items() if visible]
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
    named = [path for path in files if fold(path.stem) == fold(table) and path.suffix.lower() in SUFFIXES]
    found = [_in_file(path, table, source.sheet) for path in named]
    wanted, names = source.sheet or table, [path.name for path in files]
    unreadable: list[Problem] = []
    for path in () if found else (path for path in files if path.suffix.lower() in WORKBOOKS):
        try:
            sheets = _sheets(path)
        except InputError as error:
            unreadable += error.problems
            continue
        names += sheets
        found += [Location(path, sheet) for sheet in sheets if fold(sheet) == fold(wanted)]
    if len(found) > 1:
        message = f"the table {table} could be {' or '.join(place.label for place in found)}"
        raise refusal(data, message, f"Remove all but one, or set `tables.{table}.file`.")
    if found:
        return found[0]
    for path in files:
        if fold(path.stem) == fold(table) and path.suffix.lower() in (".xls", ".ods", ".xlsb"):
            raise refusal(path.name, f"a {path.suffix} file cannot be read", SAVE_AGAIN)
    if required or source.sheet is not None:
        others = [name for name in names if fold(Path(name).stem) not in map(fold, TABLES)]
        remedy = f"Add {table}.csv or a sheet {wanted!r}, or set `tables.{table}.file` or `.sheet`."
        missing = Problem(str(data), f"the table {table} is missing", suggest(wanted, others) + remedy)
        raise InputError([*unreadable, missing])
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
