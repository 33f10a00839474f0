"""What a cell can hold, and how cells and names are compared. No heavy imports."""

import datetime as dt
import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple


class Numeric(NamedTuple):
    """A workbook's numeric cell, with the text that stands for it as an identifier."""

    value: float
    text: str


class Uncalculated(str):
    """The text of a workbook's formula whose value was never worked out."""


Cell = str | Numeric | dt.datetime | dt.date | dt.timedelta


class Fault(NamedTuple):
    """Why a cell cannot be used. A `firm` fault is one that dropping the row would only hide."""

    message: str
    remedy: str
    firm: bool = False


_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]{1,15}(?:[.,][0-9]+)?")


def text_of(cell: Cell) -> str:
    """The cell as trimmed text, with each accented letter in one form."""
    if isinstance(cell, str):
        if cell.isascii():
            return cell.strip()
        return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).replace("\xa0", " ").strip()
    return cell.text if isinstance(cell, Numeric) else str(cell)


def fold(cell: Cell) -> str:
    """A header or code without its letter case and spacing.

    >>> fold("  Sampled_M² ")
    'sampled m2'
    """
    return " ".join(unicodedata.normalize("NFKC", text_of(cell)).casefold().replace("_", " ").split())


def code_of(cell: Cell) -> str:
    """Like `fold`, but equal numbers are one code.

    >>> code_of("-9,0") == code_of("-9")
    True
    """
    text = fold(cell).replace("−", "-")
    return repr(float(text.replace(",", ".")) + 0.0) if _PLAIN_NUMBER.fullmatch(text) else text


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice that is most like `word`, if any is close."""
    folded = {fold(choice)[:80]: choice for choice in choices}
    close = difflib.get_close_matches(fold(word)[:80], folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, with a space after it; or nothing."""
    close = nearest(word, choices)
    return "" if close is None else f"Did you mean {close!r}? "
