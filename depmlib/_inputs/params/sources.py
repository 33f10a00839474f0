"""The `tables` section: how to read the user's own files."""

import datetime as dt
import math
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Discriminator, Field, Tag, field_validator, model_validator

from depmlib._inputs.columns.cells import code_of, fold, suggest
from depmlib._inputs.columns.limits import MAX_ROWS
from depmlib._inputs.columns.schema import COLUMNS
from depmlib._inputs.columns.units import find_unit
from depmlib._inputs.columns.zones import find_zone
from depmlib._inputs.params.base import Section

TableName = Literal[
    "stations", "eggs", "strata", "transects", "trawls", "fish", "fecundity",
    "larval_sizes", "larval_tows", "larvae", "catches", "incubation", "tallies",
]  # fmt: skip
_POSITION = ("latitude", "longitude")
DateOrder = Literal["dmy", "mdy", "ymd"]


def _as_text(value: Any) -> Any:
    """YAML types a bare value; a table's cell is compared with it as text."""
    if isinstance(value, bool):
        return str(value).lower()
    if hasattr(value, "isoformat"):
        return str(value)
    return "" if value is None else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple | dict) else [value]


def _by_column(value: Any) -> Any:
    return value if isinstance(value, dict) else {"all": value}


_Scalar = str | float | bool | None
Text = Annotated[str, BeforeValidator(_as_text, json_schema_input_type=_Scalar)]
Values = Annotated[list[Text], BeforeValidator(_as_list, json_schema_input_type=list[_Scalar] | _Scalar)]
Missing = Annotated[
    dict[str, Values], BeforeValidator(_by_column, json_schema_input_type=Values | dict[str, Values])
]


def _unknown_columns(names: Iterable[str]) -> list[str]:
    return [
        f"{name!r} is not one of the kit's columns. {suggest(name, COLUMNS)}Our name goes before the colon"
        for name in names
        if name not in COLUMNS
    ]


def _code_faults(name: str, codes: dict[str, list[str]]) -> list[str]:
    column, faults = COLUMNS[name], []
    if column.kind in ("number", "time"):
        return [f"{name} has no codes; list the values that mean 'not recorded' under `missing`"]
    meanings: dict[str, str] = {}
    for ours, theirs in codes.items():
        if column.kind == "stage" and not (ours.isascii() and ours.isdigit() and len(ours) <= 2):
            faults.append(f"{ours!r} is not a stage number. Write, for example, `4: [IVa, IVb]`")
        if column.spellings and fold(ours) not in column.spellings:
            known = ", ".join(column.spellings)
            faults.append(f"{ours!r} is not a value of {name}. {suggest(ours, column.spellings)}Use {known}")
        for value in theirs:
            first = meanings.setdefault(value if column.kind == "text" else code_of(value), ours)
            if first != ours:
                faults.append(f"{value!r} cannot mean both {first} and {ours} in {name}")
    return faults


def _refuse(faults: list[str]) -> None:
    if faults:
        raise ValueError("; ".join(faults))


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text))
    except ValueError:
        return False


def bound_of(text: str | None) -> float | dt.date | None:
    """A limit of a range. Raises `ValueError` if it is neither a number nor a date."""
    if text is None or _is_number(text):
        return None if text is None else float(text)
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a number or a date; write it like 12.5 or 2021-03-01") from None


class Condition(Section):
    """A range that a column must be in, and values that it must not have."""

    model_config = ConfigDict(serialize_by_alias=True)

    min: Text | None = None
    """The least number or first date to keep. A blank is not kept."""
    max: Text | None = None
    """The greatest number or last date to keep. A blank is not kept."""
    excluded: Values = Field(default_factory=list, alias="not")
    """The values to leave out. A blank is kept."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        low: Any = bound_of(self.min)
        high: Any = bound_of(self.max)
        if low is None and high is None and not self.excluded:
            raise ValueError("this keeps every row; give `min`, `max` or `not`")
        if low is not None and high is not None and (type(low) is not type(high) or low > high):
            raise ValueError("nothing is from `min` to `max`; give two numbers or two dates, the lower first")
        return self


Wanted = Annotated[
    Annotated[Values, Tag("values")] | Annotated[Condition, Tag("condition")],
    Discriminator(lambda value: "condition" if isinstance(value, dict | Condition) else "values"),
]


class TableSource(Section):
    """Where one table is, and how its columns and codes map to the kit's."""

    file: str | None = None
    """File name, relative to the `data` folder."""
    sheet: str | None = None
    """Sheet of a workbook."""
    encoding: str | None = None
    """Encoding of a text file that is not UTF-8, UTF-16 or Windows-1252, such as `cp850`."""
    header_row: Annotated[int, Field(ge=1, le=MAX_ROWS)] | None = None
    """Row of the header, counted from 1. Default: the row that names the most columns."""
    where: dict[Text, Wanted] = Field(default_factory=dict)
    """Keep the rows whose column has one of these values, or meets `min`, `max` and `not`."""
    columns: dict[str, Text | Annotated[list[Text], Field(min_length=1)]] | None = None
    """Our name: their header, or a list of headers for a compound key. Only these columns are read."""
    units: dict[str, Text] = Field(default_factory=dict)
    """Our column: the unit that the file has it in, such as `nmi2`, `days`, `kg` or `per 10 m2`."""
    constants: dict[str, Text] = Field(default_factory=dict)
    """Our column: a value that is the same in every row, and is not in the file."""
    fallback: dict[str, Values] = Field(default_factory=dict)
    """Our column: their headers to try, in order, where it is blank."""
    codes: dict[str, dict[Text, Values]] = Field(default_factory=dict)
    """For a column, our value: their values."""
    missing: Missing = Field(default_factory=dict)
    """Values that mean "not recorded": one list, or a list for each column (and for `all`)."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark. Default: the one that each column's numbers show."""
    date_order: DateOrder | None = None
    """Order of day, month and year in dates such as 01/02/2021. Default: what the column shows."""
    time_zone: str | None = None
    """The survey's local time zone, such as `America/Lima` or `UTC-5`."""
    utc: bool | None = None
    """Whether the file's times are in UTC (true) or already in `time_zone` (false)."""
    invalid_rows: Literal["error", "drop"] = "error"
    """Whether an impossible value stops the run or removes its row."""

    def headers(self, name: str) -> list[str]:
        """The headers that our column is read from: none if `columns` leaves it out."""
        theirs = name if self.columns is None else self.columns.get(name, [])
        return [theirs] if isinstance(theirs, str) else theirs

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f"{name!r} is not an encoding. Use a name such as cp850 or mac_roman") from None
        return name

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is not None:
            find_zone(name)
        return name

    @field_validator("columns")
    @classmethod
    def _our_columns(cls, columns: dict[str, str | list[str]] | None) -> dict[str, str | list[str]] | None:
        faults = _unknown_columns(columns or {})
        for name, headers in (columns or {}).items():
            kind = COLUMNS[name].kind if name in COLUMNS else "text"
            if isinstance(headers, list) and len(headers) > 1 and kind != "text" and name not in _POSITION:
                parts = "; map `date` and `time`, or `year`, `month`, `day`, `hour` and `minute`, one by one"
                faults.append(f"{name} takes one header{parts if kind == 'time' else ''}")
        _refuse(faults)
        return columns

    @field_validator("codes")
    @classmethod
    def _our_codes(cls, codes: dict[str, dict[str, list[str]]]) -> dict[str, dict[str, list[str]]]:
        known = [name for name in codes if name in COLUMNS]
        _refuse(_unknown_columns(codes) + [f for name in known for f in _code_faults(name, codes[name])])
        return codes

    @field_validator("units", "constants", "fallback")
    @classmethod
    def _by_our_columns(cls, entries: dict[str, Any]) -> dict[str, Any]:
        _refuse(_unknown_columns(entries))
        return entries

    @field_validator("units")
    @classmethod
    def _known_units(cls, units: dict[str, str]) -> dict[str, str]:
        for name, unit in units.items():
            find_unit(name, unit)
        return units

    @field_validator("constants")
    @classmethod
    def _usable_constants(cls, constants: dict[str, str]) -> dict[str, str]:
        for name, text in constants.items():
            if COLUMNS[name].kind == "number" and not _is_number(text):
                raise ValueError(f"{name} is {text!r}, not a number; write it like 0.1, with no unit")
        return constants

    @field_validator("missing")
    @classmethod
    def _our_missing(cls, missing: dict[str, list[str]]) -> dict[str, list[str]]:
        _refuse(_unknown_columns(name for name in missing if name != "all"))
        return missing

    @model_validator(mode="after")
    def _zone_for_utc(self) -> Self:
        if self.utc and self.time_zone is None:
            raise ValueError("`utc: true` needs `time_zone`, the local zone to convert the times to")
        return self
