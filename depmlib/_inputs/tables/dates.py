"""Dates and clock times in their usual spellings. Nothing is guessed."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import NamedTuple

from depmlib._inputs.columns.cells import Cell, Numeric, text_of
from depmlib._inputs.columns.zones import fixed_offset

ORDERS = ("dmy", "mdy", "ymd")
_MONTH_NAMES = (
    "january enero janeiro", "february febrero fevereiro", "march marzo março", "april abril",
    "may mayo maio", "june junio junho", "july julio julho", "august agosto",
    "september septiembre setiembre setembro", "october octubre outubro", "november noviembre novembro",
    "december diciembre dezembro",
)  # fmt: skip
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
}
_SERIAL_ZERO = dt.date(1899, 12, 30)
_PART = r"(\d{1,4}|[a-zç]{3,10})(?:st|nd|rd|th)?"
_GAP = r"(?:\s+de\s+|[-/.,\s]{1,3})"
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]?\s+)?"
    rf"(?:(\d{{4}})(\d\d)(\d\d)|(\d\d?)([a-z]{{3}})(\d{{4}}|\d\d)|{_PART}{_GAP}{_PART}{_GAP}{_PART})"
    r"(?:(?:t|,?\s+|:)(\d.*))?",
    re.ASCII,
)
_CLOCK = re.compile(
    r"(?:(?P<h>\d\d?)(?:[:h](?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?)|(?P<digits>\d{1,6})(?:\.0)?)"
    r"\s*(?:h|hs|hrs|(?P<half>[ap])\.?\s?m\.?)?\s*(?P<zone>z|(?:utc|gmt)?[-+][\d:]{1,5}|utc|gmt)?",
    re.ASCII,
)


class Clock(NamedTuple):
    """Seconds after midnight, any written offset from UTC in seconds, and the length of a plain 2130."""

    seconds: float
    offset: float | None = None
    digits: int = 0

    @property
    def bare(self) -> bool:
        """Whether it is a number under 100: an hour, or a time just after midnight that lost its zeros."""
        return self.digits in (1, 2)


class Stamp(NamedTuple):
    """A cell's date under each of `ORDERS` (None where that order makes no date), and its time."""

    dates: tuple[dt.date | None, ...]
    clock: Clock | None


def _plain(cell: Cell) -> str:
    return " ".join(text_of(cell).lower().replace("−", "-").split())[:100]


def parse_clock(cell: Cell) -> Clock | None:
    """A time of day. Hours may run to 47, as in logs that keep a night on one date.

    >>> parse_clock("2130").seconds == parse_clock("9:30 pm").seconds == 21.5 * 3600
    True
    """
    if isinstance(cell, dt.datetime) and cell.date() <= dt.date(1900, 1, 1):
        # A workbook's time of 24:00 or more, which its calendar puts on the first day.
        cell -= dt.datetime(1899, 12, 31)
    if isinstance(cell, dt.timedelta):
        return Clock(round(cell.total_seconds())) if 0 <= cell.days < 2 else None
    if not (match := _CLOCK.fullmatch(_plain(cell))):
        return None
    digits = match["digits"]
    if digits is None:
        hour, minute, second = int(match["h"]), int(match["m"]), float((match["s"] or "0").replace(",", "."))
    elif match["half"] and len(digits) <= 2:
        hour, minute, second = int(digits), 0, 0
    else:
        full = digits.zfill(4).ljust(6, "0") if len(digits) <= 4 else digits.zfill(6)
        hour, minute, second = int(full[:2]), int(full[2:4]), int(full[4:])
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (match["half"] == "p")
    offset = fixed_offset(match["zone"]) if match["zone"] else None
    if hour > 47 or minute > 59 or second >= 60 or (match["zone"] and offset is None):
        return None
    length = 0 if digits is None or match["half"] else len(digits)
    if length in (1, 2) and "h" in match[0]:
        return Clock(int(digits) * 3600) if int(digits) <= 24 and offset is None else None
    seconds = round(hour * 3600 + minute * 60 + second)
    return Clock(seconds, None if offset is None else offset.total_seconds(), length)


def full_year(year: int, near: int | None) -> int:
    """A two-digit year in the century that puts it nearest the survey's year, else in 1950 to 2049."""
    first = (near or 2000) - 50
    return first + (year - first) % 100


def make_date(year: str, month: str, day: str, near: int | None) -> dt.date | None:
    """The date with these parts, if there is one."""
    number = MONTHS.get(month) or (int(month) if month.isdecimal() and len(month) <= 2 else None)
    if (
        number is None
        or not (year.isdecimal() and day.isdecimal())
        or len(year) not in (2, 4)
        or len(day) > 2
    ):
        return None
    try:
        date = dt.date(int(year) if len(year) == 4 else full_year(int(year), near), number, int(day))
    except ValueError:
        return None
    return date if 1800 <= date.year <= 2200 else None


def parse_stamp(cell: Cell, near: int | None = None) -> Stamp | None:
    """A date, with or without a time. `near` is the survey's year."""
    if isinstance(cell, dt.datetime):
        seconds = round((cell - dt.datetime.combine(cell, dt.time())).total_seconds())
        return Stamp((cell.date(),) * 3, Clock(seconds)) if 1900 < cell.year <= 2200 else None
    if isinstance(cell, dt.date):
        return Stamp((cell,) * 3, None) if 1900 < cell.year <= 2200 else None
    text = _plain(cell)
    if text.isdecimal() and len(text) in (12, 14):
        text = f"{text[:8]} {text[8:]}"
    if not isinstance(cell, str | Numeric) or not (match := _DATE.fullmatch(text.removesuffix(".0"))):
        return None
    a, b, c = (part for part in match.groups()[:9] if part)
    clock = parse_clock(match[10]) if match[10] else None
    if match[10] and (clock is None or clock.bare):
        return None
    if len(a) == 4 and a.isdecimal():
        return Stamp((date,) * 3, clock) if (date := make_date(a, b, c, near)) else None
    dates = make_date(c, b, a, near), make_date(c, a, b, near), make_date(a, b, c, near)
    if not any(dates):
        return None
    if not (a + b).isdecimal():  # A month's name leaves no doubt about which part it is.
        first = next(date for date in dates if date)
        dates = (dates[0] or first, dates[1] or first, dates[2] or first)
    return Stamp(dates, clock)


def _serial(cell: Cell) -> float | None:
    """A spreadsheet's count of days, from 1927 on, in a cell that has lost its date format."""
    text = text_of(cell) if isinstance(cell, str | Numeric) else ""
    return float(text.replace(",", ".")) if re.fullmatch(r"[1-7]\d{4}(?:[.,]\d+)?", text, re.ASCII) else None


def _from_serial(serial: float, timed: bool) -> Stamp:
    date = _SERIAL_ZERO + dt.timedelta(days=int(serial))
    return Stamp((date,) * 3, Clock(round(serial % 1 * 86_400)) if timed else None)


def parse_stamps(
    cells: Sequence[Cell | None], near: int | None, whole_days: bool = True
) -> list[Stamp | None]:
    """A column's dates. Serials are read unless all could be something else, as 30221 for 3 February 2021.

    Without `whole_days`, whole numbers may be times of day.

    >>> parse_stamps(["44240.75"], None)[0].dates[0], parse_stamps(["30221"], None)
    (datetime.date(2021, 2, 13), [None])
    """
    stamps = [None if cell is None else parse_stamp(cell, near) for cell in cells]
    serials = {at: x for at, cell in enumerate(cells) if cell is not None and (x := _serial(cell))}
    timed = any(serial % 1 for serial in serials.values())
    found = {at: _from_serial(serial, timed) for at, serial in serials.items()}
    timely = all(near and x.dates[0] and abs(x.dates[0].year - near) <= 1 for x in found.values())
    packed = all(parse_stamp(f"{x // 1e4:.0f}/{x // 100 % 100:.0f}/2000") for x in serials.values())
    usable = timed or (whole_days and (timely or not packed))
    return [found.get(at, stamp) for at, stamp in enumerate(stamps)] if usable else stamps


def day_fractions(cells: Sequence[Cell | None]) -> list[Clock | None] | None:
    """Times of day that have lost their format, such as 0.875. None for a column that may be 0.30 h."""
    texts = [None if cell is None else text_of(cell).replace(",", ".") for cell in cells]
    known = [text for text in texts if text is not None]
    if not all(re.fullmatch(r"0(?:\.[0-9]+)?", x) for x in known) or all(len(x) <= 4 for x in known):
        return None
    return [None if text is None else Clock(round(float(text) * 86_400)) for text in texts]


def possible_orders(stamps: Sequence[Stamp], near: int | None) -> list[int]:
    """The orders, as indices into `ORDERS`, that a column leaves open. `near` is the survey's year."""
    read = [[date for stamp in stamps if (date := stamp.dates[order])] for order in range(3)]
    timely = [
        order
        for order, found in enumerate(read)
        if near and 2 * len(found) > len(stamps) and all(abs(date.year - near) <= 1 for date in found)
    ]
    most = max(len(read[order]) for order in timely or range(3))
    best = [order for order in timely or range(3) if len(read[order]) == most]
    # A slip such as 31/02/21 is a date in 2031, so only the year can show that the year comes first.
    return [0, 2] if best == [2] and not timely else best


def half_converted(cells: Sequence[Cell | None], stamps: Sequence[Stamp | None]) -> bool:
    """Whether a spreadsheet seems to have read the dates in the wrong order, leaving the rest as text."""
    pairs = [(cell, stamp) for cell, stamp in zip(cells, stamps, strict=True) if stamp]
    converted = [cell for cell, _ in pairs if isinstance(cell, dt.date)]
    left = [stamp for cell, stamp in pairs if isinstance(cell, str)]
    if not left or any((stamp.dates[0] is None) == (stamp.dates[1] is None) for stamp in left):
        return False
    return any(date.day != date.month for date in converted) and all(date.day <= 12 for date in converted)
