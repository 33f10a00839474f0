"""How numbers and units are written for people."""

import math
import re
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from datetime import date
from functools import cache
from types import MappingProxyType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel import Locale

UNKNOWN = "unknown"
BLANK = "–"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
#: How the words in use write each unit, and "unknown".
spelling: ContextVar[Mapping[str, str]] = ContextVar("spelling", default=MappingProxyType({}))
#: Whose way of writing numbers and dates is in use. None is the kit's own: 1,234.5 and 2024-05-03.
locale: "ContextVar[Locale | None]" = ContextVar("locale", default=None)


@cache
def locale_of(tag: str) -> "Locale":
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(tag, sep="-")
    except (UnknownLocaleError, ValueError):
        raise LookupError(tag) from None


def _marks() -> tuple[str, str]:
    """The thousands separator and the decimal mark."""
    if (place := locale.get()) is None:
        return ",", "."
    symbols = place.number_symbols["latn"]
    return symbols["group"], symbols["decimal"]


def localised(figures: str) -> str:
    """Figures as Python formats them, with the marks of the language in use."""
    return figures.translate(dict(zip(b",.", _marks(), strict=True))) if locale.get() else figures


def percent_sign(place: "Locale | None") -> str:
    """With the space that some regions put before it."""
    return (place and place.percent_formats[None].suffix[0]) or "%"


def unknown() -> str:
    return spelling.get().get(UNKNOWN, UNKNOWN)


def number(value: float | None, digits: int = 3) -> str:
    """A value to `digits` significant figures, with separators, or as a power of ten if extreme.

    >>> number(377_049.2), number(0.25627), number(1.2297e13), number(-0.5), number(None)
    ('377,000', '0.256', '1.23 × 10¹³', '−0.500', 'unknown')
    """
    if value is None or not math.isfinite(value):
        return unknown()
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if -4 <= exponent < 8:
        text = f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - exponent)}f}"
    else:
        text = f"{mantissa} × 10{str(exponent).translate(_SUPERSCRIPTS)}"
    return localised(text).replace("-", "−")


def trimmed(value: float, digits: int) -> str:
    """The same, with no zeros at the end of its decimals.

    >>> trimmed(0.12, 5), trimmed(1200.0, 5), trimmed(1.2e13, 5)
    ('0.12', '1,200', '1.2 × 10¹³')
    """
    figures, times, power = number(value, digits).partition(" × ")
    _, point = _marks()
    return (figures.rstrip("0").rstrip(point) if point in figures else figures) + times + power


def tex(value: float | None, digits: int = 4) -> str:
    r"""A number for an equation, with no zeros at the end of its decimals.

    >>> print(tex(178_360.0, 6), tex(-0.25), tex(1.2297e13))
    \text{178,360} -0.25 1.23 \times 10^{13}
    """
    if value is None or not math.isfinite(value):
        return r"\text{" + unknown() + "}"
    figures, _, power = trimmed(float(value), digits).replace("−", "-").partition(" × ")
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    # In an equation a bare comma is punctuation, with a space after it.
    figures = re.sub(r"\d+,[\d,.]+", lambda found: rf"\text{{{found[0]}}}", figures)
    return figures + (rf" \times 10^{{{exponent}}}" if power else "")


def digits_for(value: float, unit: str) -> int:
    """Three figures, but a biomass in the millions of tonnes keeps its thousands."""
    return 4 if unit == "t" and abs(value) >= 1e6 else 3


def unit_label(unit: str) -> str:
    """A unit as it is printed.

    >>> unit_label("eggs/m2/day"), unit_label("1/day")
    ('eggs/m²/day', 'per day')
    """
    if unit in spelling.get():
        return spelling.get()[unit]
    return f"per {unit[2:]}" if unit.startswith("1/") else unit.replace("m2", "m²").replace("i2", "i²")


def amount(value: float | None, unit: str = "", named: bool = True) -> str:
    """A value to the figures that suit its unit, which follows it if `named`.

    >>> amount(1_943_606, "t")
    '1,944,000 t'
    """
    if value is None:
        return unknown()
    return f"{number(value, digits_for(value, unit))} {unit_label(unit) if named else ''}".rstrip()


def percent(share: float | None, signed: bool = False) -> str:
    """A share as a percentage, with one decimal below 10%.

    >>> percent(0.256), percent(-0.0025, signed=True)
    ('26%', '−0.2%')
    """
    if share is None or not math.isfinite(share):
        return unknown()
    text = f"{100 * share:{'+' if signed else ''},.{1 if abs(share) < 0.0995 else 0}f}"
    return localised("0.0" if text in ("+0.0", "-0.0") else text).replace("-", "−") + percent_sign(
        locale.get()
    )


def count(value: float) -> str:
    """A whole number, in full.

    >>> count(12_345.0)
    '12,345'
    """
    return localised(f"{value:,.0f}")


def exact(value: float) -> str:
    """A value as it was typed.

    >>> exact(-1250.5)
    '−1,250.5'
    """
    return localised(f"{value:,.10g}").replace("-", "−")


def clock(hour: float) -> str:
    """An hour of the day.

    >>> clock(21.5), clock(24)
    ('21:30', '00:00')
    """
    hours, minutes = divmod(round(hour * 60) % 1440, 60)
    return f"{hours:02d}:{minutes:02d}"


def day(moment: object, short: bool = False) -> str:
    """The day of a date, of a time, or of either's ISO text.

    Other languages name its month, unless it is to be `short`.

    >>> day("2024-05-03T04:10:00")
    '2024-05-03'
    """
    text, place = str(moment)[:10], locale.get()
    if place is None or not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return text
    from babel.dates import format_date, format_skeleton

    when = date.fromisoformat(text)
    return format_skeleton("yMd", when, locale=place) if short else format_date(when, "long", place)


#: Ways to write a number or a date, by the names that the words and the templates use.
FORMATS: dict[str, Callable[..., str]] = {
    "number": number,
    "percent": percent,
    "amount": amount,
    "count": count,
    "exact": exact,
    "clock": clock,
    "date": day,
    "tex": tex,
}
