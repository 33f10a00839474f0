"""The units that a column may be in, and how files and headers spell them. No heavy imports."""

import re
from typing import NamedTuple

from depmlib._inputs.columns.cells import fold, suggest


class Unit(NamedTuple):
    """A value in this unit is `factor` × (value + `offset`) in the kit's.

    A count may be `per` this much of a column of its tow, such as (10, "sampled_m2").
    """

    name: str
    factor: float = 1
    offset: float = 0
    per: tuple[float, str] | None = None


def _scale(factors: dict[str, float]) -> dict[str, Unit]:
    """Each key is a unit's name and then its other spellings."""
    return {
        spelling: Unit(key.split(", ")[0], factor)
        for key, factor in factors.items()
        for spelling in fold(key).split(", ")
    }


_LENGTH = _scale({
    "m, metre, metres, meter, meters, metros": 1,
    "km, kilometres, kilometers": 1e3,
    "cm, centimetres, centimeters": 1e-2,
    "mm, millimetres, millimeters": 1e-3,
    "um, μm, microns": 1e-6,
    "nmi, nm, nmiles, n miles, nautical miles, nautical mile, millas nauticas, millas náuticas": 1852,
    "ft, feet": 0.3048,
    "fathoms, fathom, fm, brazas": 1.8288,
})  # fmt: skip
_AREA = {
    form.format(spelling): Unit(f"{unit.name}2", unit.factor**2)
    for spelling, unit in _LENGTH.items()
    for form in ("{}2", "sq {}", "sq{}", "square {}")
    if unit.name in ("m", "km", "cm", "nmi")
} | _scale({"ha, hectare, hectares, hectáreas, hectareas": 1e4, "nmi2, mn2, millas2": 1852**2})
_VOLUME = _scale({
    "m3, cubic metres, cubic meters": 1,
    "litres, l, litre, liter, liters, litros, dm3": 1e-3,
    "km3": 1e9,
})  # fmt: skip
_MASS = _scale({
    "g, gr, gram, grams, gramos": 1,
    "kg, kgs, kilos, kilogram, kilograms, kilogramos": 1e3,
    "mg, milligram, milligrams": 1e-3,
    "t, tonne, tonnes, toneladas": 1e6,
    "kt, 1000 t, 1000t, thousand tonnes": 1e9,
    "lb, lbs, pounds": 453.59237,
    "oz, ounces": 28.349523125,
})  # fmt: skip
_TIME = _scale({
    "hours, h, hr, hrs, hour, horas": 1,
    "days, d, day, dias, días": 24,
    "minutes, mins, minutos": 1 / 60,
})  # fmt: skip
_NUMBER = _scale({
    "number, n, no, count, counts, eggs, larvae, ind, individuals, #": 1,
    "thousands, thousand, x1000, x 1000, 1000s, 000s, x103, miles": 1e3,
    "millions, million, x106, millones": 1e6,
})  # fmt: skip
_SHARE = _scale({"fraction, proportion, %/100": 1, "%, percent, per cent, pct, percentage, porcentaje": 0.01})
_TEMPERATURE = (
    _scale({"Celsius, c, degc": 1})
    | dict.fromkeys(("fahrenheit", "f", "degf"), Unit("Fahrenheit", 5 / 9, -32))
    | dict.fromkeys(("kelvin", "k"), Unit("kelvin", 1, -273.15))
)
#: Degrees and minutes in one number: 3430.5, or 34.305.
PACKED = {"ddmm.mm": 1, "dd.mmmm": 100}
_DEGREES = _scale({"degrees, deg, decimal degrees, ddmm.mm": 1}) | {name: Unit(name) for name in PACKED}
_LATITUDE = _scale({"degrees, degrees north, n": 1, "degrees_south, south, s": -1}) | _DEGREES
_LONGITUDE = _scale({"degrees, degrees east, e": 1, "degrees_west, west, w": -1}) | _DEGREES

#: The units of each column's kind, and the kit's own among them.
_UNITS: dict[str, tuple[dict[str, Unit], str]] = {
    name: (units, own)
    for names, units, own in (
        ("area_km2", _AREA, "km2"),
        ("sampled_m2 mouth_m2", _AREA, "m2"),
        ("depth_m", _LENGTH, "m"),
        ("offshore_km length_km", _LENGTH, "km"),
        ("length_mm", _LENGTH, "mm"),
        ("volume_m3 stratum_volume_m3", _VOLUME, "m3"),
        ("weight_g ovary_weight_g ovary_free_weight_g subsample_weight_g", _MASS, "g"),
        ("mean_female_g mean_ovary_free_g mean_male_g", _MASS, "g"),
        ("catch_t", _MASS, "t"),
        ("age_h duration_h", _TIME, "hours"),
        ("age_days duration_days", _TIME, "days"),
        ("count batch_fecundity feeding_larvae", _NUMBER, "number"),
        ("sorted_fraction retention", _SHARE, "fraction"),
        ("temperature_c", _TEMPERATURE, "celsius"),
        ("latitude", _LATITUDE, "degrees"),
        ("longitude", _LONGITUDE, "degrees"),
    )
    for name in names.split()
}
#: The middle value of a column is within these in any survey. They say which of two units it is in.
#: `sampled_m2` runs from a ring net of 8 cm hauled upright to a large sampler towed far in shallow water.
USUAL = {
    "sorted_fraction": (0.015, 1), "retention": (0.015, 1), "temperature_c": (0, 35), "depth_m": (2, 2000),
    "sampled_m2": (0.005, 100), "mouth_m2": (0.005, 20), "age_h": (2, 500), "length_mm": (1, 3000),
    **dict.fromkeys(("weight_g", "ovary_free_weight_g", "mean_female_g", "mean_male_g"), (0.2, 500_000)),
    "batch_fecundity": (100, 2e7), "area_km2": (0.01, 5e6),
}  # fmt: skip
_PER = re.compile(r"(?<![\d.,])(?:(\d+(?:[.,]\d+)?) ?|(?<![^\W\d])|(?<=per))m ?-?([23])(?![^\W_])")
_OF_A_ROW = re.compile(r"utc|gmt|local(?: time)?|[dmyhs]{2,4}(?:[-/:. t][dmyhs]{2,4})+|hhmm|years?|psu")
#: In a header these are as likely to mean something else, as in Peso_T, unless they stand in brackets.
_UNSURE = ("t", "k", "n", "no", "count", "counts", "eggs", "larvae", "ind", "number", "deg", "degrees")


def _plain(text: str) -> str:
    """In lower case, with no brackets, degree signs or carets."""
    text = fold(re.sub(r"[°º()\[\]]", " ", text).replace("^", "").replace("×", "x"))
    return re.sub(r"^deg(?:rees?)? (?=[cfk]|.*heit)", "", text).replace("−", "-")


def _in_ours(column: str, unit: Unit) -> Unit:
    units, own = _UNITS[column]
    return unit._replace(factor=unit.factor / units[own].factor)


def has_units(column: str) -> bool:
    return column in _UNITS


def own_unit(column: str) -> Unit:
    units, own = _UNITS[column]
    return _in_ours(column, units[own])


def _density(text: str) -> Unit | None:
    if not (match := _PER.search(text)) or not (amount := float((match[1] or "1").replace(",", "."))):
        return None
    name = f"per {amount:g} m{match[2]}".replace("per 1 m", "per m")
    return Unit(name, per=(amount, "sampled_m2" if match[2] == "2" else "volume_m3"))


def find_unit(column: str, text: str) -> Unit:
    """The unit that `units` gives for a column. Raises `ValueError` if it has no such unit.

    >>> find_unit("area_km2", "nmi²").factor, find_unit("count", "eggs/10m2").per
    (3.429904, (10.0, 'sampled_m2'))
    """
    if column not in _UNITS:
        raise ValueError(f"{column} has no unit to convert; remove it from `units`")
    units, plain = _UNITS[column][0], _plain(text)
    if plain in units:
        return _in_ours(column, units[plain])
    whole = re.fullmatch(r"(?:eggs|larvae|n|number|count)? ?(?:per|/)? ?[\d.,]* ?m ?-?[23]", plain)
    if column == "count" and whole and (density := _density(plain)):
        return density
    names = [*dict.fromkeys(unit.name for unit in units.values())]
    names += ["per m2", "per 10 m2", "per 100 m3"] if column == "count" else []
    raise ValueError(f"{text!r} is not a unit of {column}; {suggest(text, names)}Use {', '.join(names)}")


def named_unit(column: str, header: str, alone: bool = False) -> Unit | None:
    """The unit that a header names, if it is one of this column's. `alone` is for a cell of a units row.

    >>> [named_unit("weight_g", x) for x in ("PesoKg", "Peso_T")]
    [Unit(name='kg', factor=1000.0, offset=0, per=None), None]
    """
    if column not in _UNITS:
        return None
    units = _UNITS[column][0]
    for text in (*[header] * alone, *re.findall(r"[(\[]([^)\]]*)", header)):
        if (unit := units.get(_plain(text))) and _plain(text) not in _UNSURE[2:]:
            return _in_ours(column, unit)
    if column == "count" and (density := _density(_plain(header))):
        return density
    if "%/100" in header and "%/100" in units:
        return _in_ours(column, units["%/100"])
    for text in (header, re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header)):
        words = re.findall(r"%|dd\.?mm\.?mm|[^\W_]+", _plain(text))
        runs = [(at, words[at : at + size]) for size in (3, 2, 1) for at in range(len(words) - size + 1)]
        for at, run in runs:
            spelling = " ".join(run)
            # A lone letter is a unit only at the end, after a name.
            placed = len(spelling) > 1 or spelling == "%" or 0 < at == len(words) - 1
            if spelling in units and spelling not in _UNSURE and placed:
                return _in_ours(column, units[spelling])
    return None


def is_unit(text: str) -> bool:
    """Whether a cell could be one of a units row."""
    plain = _plain(text)
    known = any(plain in units for units, _ in _UNITS.values())
    return known or text.strip() in ("°", "º") or bool(_OF_A_ROW.fullmatch(plain) or _density(plain))
