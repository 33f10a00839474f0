"""Latitudes and longitudes in degrees and minutes, or with a letter for the hemisphere."""

import math
import re

from depmlib._inputs.columns.cells import Cell, text_of

#: With O for oeste and L for leste.
_SIGNS = {"latitude": {"n": 1, "s": -1}, "longitude": {"e": 1, "l": 1, "w": -1, "o": -1}}
_WORDS = re.compile(r"north|norte|south|sur|sul|east|este|leste|west|oeste")
_PART = r"(\d{1,2}(?:[.,]\d+)?)"
_POSITION = re.compile(
    r"([a-z])?\s*([-+])?(\d{1,5}(?:[.,]\d+)?)"
    rf"(?:(?:\s*[°º˚:-]\s*|\s+){_PART}(?:(?:\s*['’′´:-]\s*|\s+){_PART})?)?"
    r"[\s°º˚'’′´\"”″]*([a-z])?",
    re.ASCII,
)


def unpack(value: float) -> float | None:
    """Degrees from one number that is degrees × 100 + minutes.

    >>> unpack(-3430), unpack(3475)
    (-34.5, None)
    """
    degrees, minutes = divmod(round(abs(value), 9), 100)
    return math.copysign(degrees + minutes / 60, value) if minutes < 60 else None


def parse_position(cell: Cell, column: str) -> float | None:
    """Decimal degrees, north and east positive, or None.

    >>> [parse_position(text, "latitude") for text in ("34°30' S", "N 34 15", "3430.0S", "34°30' W")]
    [-34.5, 34.25, -34.5, None]
    """
    text = _WORDS.sub(lambda word: word[0][0], text_of(cell).lower().replace("−", "-"))
    if not (match := _POSITION.fullmatch(text)):
        return None
    before, sign, *texts, after = match.groups()
    letter, parts = (before or "") + (after or ""), [float(x.replace(",", ".")) for x in texts if x]
    side = _SIGNS[column].get(letter) if letter else -1 if sign == "-" else 1
    # Only the last part may have a fraction, and a sign must agree with the letter.
    if side is None or any(x % 1 for x in parts[:-1]) or any(x >= 60 for x in parts[1:]):
        return None
    if sign and (sign == "-") != (side < 0):
        return None
    if letter and len(parts) == 1 and len(re.split(r"[.,]", texts[0])[0]) >= 4:
        return unpack(side * parts[0])
    return side * sum(part / 60**place for place, part in enumerate(parts)) + 0.0
