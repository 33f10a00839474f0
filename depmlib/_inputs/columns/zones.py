"""Time zones by name or by offset. No heavy imports."""

import datetime as dt
import re

_OFFSET = re.compile(r"(?:utc|gmt|z)?\s*(?:([-+]?)([0-9]{1,2})(?::?([0-5][0-9]))?)?", re.IGNORECASE)


def fixed_offset(text: str) -> dt.timedelta | None:
    """The offset that `UTC`, `UTC-3` or `+05:30` stands for, or None.

    >>> fixed_offset("UTC-3").total_seconds() / 3600
    -3.0
    """
    match = _OFFSET.fullmatch(text.replace("−", "-"))
    if not text or not match or int(match[2] or 0) > 14:
        return None
    return dt.timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0)) * (-1 if match[1] == "-" else 1)


def find_zone(name: str) -> dt.tzinfo:
    """The zone with this IANA name or fixed offset. Raises `ValueError` if there is none."""
    if (offset := fixed_offset(name)) is not None:
        return dt.timezone(offset)
    import zoneinfo

    from depmlib._inputs.columns.cells import suggest

    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        hint = suggest(name, sorted(zoneinfo.available_timezones()))
        raise ValueError(
            f"{name!r} is not a time zone. {hint}Use a name such as America/Lima or an offset such as UTC-5"
        ) from None
