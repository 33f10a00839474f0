"""Warnings, and reasons for leaving rows out, in the words of `reports/words/reader.yaml`."""

from typing import Any

from depmlib._shared.errors import Problem
from depmlib._shared.words import word


def warning(key: str, label: str, table: str, /, about: str = "", **values: Any) -> Problem:
    """A warning with the id `<key>_<table>`, and then our name of the column that it is `about`.

    `row`, `header` and `value` say where it is. They and any other values can be used in its words.
    """
    values |= {"table": table, "about": about}
    message, remedy = (word(f"warnings.{key}.{part}", **values) for part in ("message", "advice"))
    name = "_".join(filter(None, (key, table, about)))
    return Problem(label, message, remedy, values.get("row"), values.get("header"), values.get("value"), name)


def reason(key: str, /, **values: Any) -> str:
    """Why a row is left out, or what makes a value impossible."""
    return word(f"reasons.{key}", **values)
