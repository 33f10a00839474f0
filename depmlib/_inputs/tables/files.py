"""A table's place, and the refusals that any kind of file can get. No heavy imports."""

from dataclasses import dataclass
from pathlib import Path

from depmlib._inputs.columns import limits
from depmlib._shared.errors import InputError, Problem

SAVE_AGAIN = "Save it again from the spreadsheet as .xlsx, with no password, or as CSV."
CALCULATE = (
    "Open the file in a spreadsheet and save it again; in LibreOffice, first recalculate with Ctrl+Shift+F9. "
    "Or replace the formulas with their values."
)
TRIM = "Keep only this survey's rows and columns in it."
R_DATA = (".rdata", ".rda", ".rds")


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


def unreadable(path: Path, table: str) -> InputError:
    """The error for a kind of file that holds tables, but not in a form that the kit reads."""
    if path.suffix.lower() in R_DATA:
        remedy = f'Open it in R, and save the table with write.csv(x, "{table}.csv", row.names = FALSE).'
        return refusal(path.name, "an R data file cannot be read", remedy)
    return refusal(path.name, f"a {path.suffix} file cannot be read", SAVE_AGAIN)


def check_size(path: Path) -> None:
    if (size := path.stat().st_size) > limits.MAX_FILE_BYTES:
        limit = limits.MAX_FILE_BYTES
        raise refusal(path.name, f"the file has {size:,} bytes, and the limit is {limit:,}", TRIM)
