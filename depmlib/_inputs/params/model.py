"""A survey's parameters, once its files are merged."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, NonNegativeFloat, PositiveFloat, field_validator, model_validator

from depmlib._inputs.params.base import Section
from depmlib._inputs.params.eggs import Eggs
from depmlib._inputs.params.sections import (
    Adults,
    Assessment,
    Biomass,
    Borrow,
    CatchCurves,
    LarvalCensus,
    Planning,
    Weekly,
)
from depmlib._inputs.params.sources import TableName, TableSource
from depmlib._shared.quantities import ADULT_PARAMETERS, AREAS, FRACTIONS, QUANTITIES, SUMMARIES


def _language_tag(tag: str) -> str:
    if not re.fullmatch(r"[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2}|-[0-9]{3})?", tag):
        raise ValueError("is not a language's code; write it like en, es, es-CL or es-PE")
    return tag


LanguageTag = Annotated[str, AfterValidator(_language_tag)]

if TYPE_CHECKING:
    QuantityName = str
    GivenName = str
else:
    QuantityName = Literal[tuple(QUANTITIES)]
    GivenName = Literal[tuple(name for name in QUANTITIES if name not in SUMMARIES)]
Factor = Literal["P0", "A", "P_total", "W", "F", "S", "R", "q"]
#: The part of a survey with regions that estimates what they share.
SHARED = "_shared"
ANY_SIGN = ("Z", "beta", "B_bias", "catch_B", "catch_C")


class Given(Section):
    """A quantity supplied instead of estimated."""

    value: float
    """The value, in `unit`."""
    variance: NonNegativeFloat | None = None
    """Its variance. Give at most one of `variance`, `se` and `cv`."""
    se: NonNegativeFloat | None = None
    """Its standard error."""
    cv: NonNegativeFloat | None = None
    """Its coefficient of variation, as a fraction."""
    unit: str | None = None
    """Default: the quantity's own unit."""
    source: str | None = None
    """Where the value comes from."""
    lenders: dict[str, float] | None = None
    """Written by `borrow`: each lending survey's own estimate."""

    def factor(self, name: str) -> float:
        """What converts this entry to the unit of the quantity `name`."""
        return QUANTITIES[name].other_units.get(self.unit or "", 1.0)

    def converted(self, name: str) -> tuple[float, float | None]:
        """Value and variance in the quantity's own unit. An area with no uncertainty is exact."""
        variance = self.variance
        if self.se is not None:
            variance = self.se**2
        elif self.cv is not None:
            variance = (self.cv * self.value) ** 2
        elif variance is None and name in AREAS:
            variance = 0.0
        factor = self.factor(name)
        return self.value * factor, None if variance is None else variance * factor**2

    @model_validator(mode="after")
    def _one_uncertainty(self) -> Self:
        if sum(x is not None for x in (self.variance, self.se, self.cv)) > 1:
            raise ValueError("give only one of `variance`, `se` and `cv`")
        return self


class GivenCovariance(Section):
    """The covariance of two factors of the biomass."""

    between: tuple[Factor, Factor]
    """The two quantities."""
    value: float
    """In the units that the two have under `given`, else in their own."""


class Published(Section):
    """A figure printed at the time. A bare number stands for `value`."""

    value: float
    """In the quantity's own unit."""
    cv: NonNegativeFloat | None = None
    """The printed coefficient of variation."""
    lower: float | None = None
    """The lower 95% confidence limit, if one was printed."""
    upper: float | None = None
    """The upper one."""
    note: str | None = None
    """Why the recomputed value differs."""

    @model_validator(mode="before")
    @classmethod
    def _bare_number(cls, data: Any) -> Any:
        return data if isinstance(data, dict) else {"value": data}

    @model_validator(mode="after")
    def _limits_in_order(self) -> Self:
        if (self.lower is None) != (self.upper is None):
            raise ValueError("`lower` and `upper` go together; give both or neither")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise ValueError("`lower` must be below `upper`")
        return self


class OtherEstimate(Section):
    """A biomass by another method."""

    value: PositiveFloat
    """In tonnes."""
    cv: NonNegativeFloat | None = None
    """Its coefficient of variation."""


class OwnEstimate(Section):
    """What another survey estimated with nothing borrowed."""

    value: float
    """In the quantity's own unit."""
    variance: NonNegativeFloat | None = None
    """Its variance."""


class Settings(Section):
    """The parameters of one survey."""

    format: Literal[1] = 1
    """Version of the parameter format."""
    stock: str | None = None
    """The stock's name in reports. Default: its folder's name."""
    species: str | None = None
    """Scientific name."""
    year: Annotated[int, Field(ge=1800, le=2200)] | None = None
    """Year of the survey; it orders the time series."""
    source: str | None = None
    """Where the data come from."""
    simulated: bool = False
    """If true, every page and figure says so."""
    data: str | None = None
    """Folder of tables, or one workbook, relative to the file that sets it."""
    tables: dict[TableName, TableSource] = Field(default_factory=dict)
    """How to read the user's own files."""
    eggs: Eggs | None = None
    """Estimate egg production."""
    adults: Adults | None = None
    """Estimate the adult parameters."""
    biomass: Biomass | None = None
    """Options of the biomass, which is computed whenever both its sides are known."""
    larval_census: LarvalCensus | None = None
    """Compute the larval census equivalent."""
    catch_curves: CatchCurves | None = None
    """Fit larval catch curves."""
    weekly: Weekly | None = None
    """Estimate biomass week by week."""
    given: dict[GivenName, Given] = Field(default_factory=dict)
    """Quantities supplied instead of estimated."""
    given_covariances: list[GivenCovariance] = Field(default_factory=list)
    """Covariances supplied instead of estimated."""
    regions: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """A survey in parts, whose biomasses are summed. Each region's keys are laid over the survey's."""
    shared: list[Literal["Z", "W", "F", "S", "R"]] = Field(default_factory=list)
    """Quantities estimated once, from the rows of all regions."""
    borrow: Borrow = Field(default_factory=Borrow)
    """Quantities taken from the stock's other surveys."""
    reference_years: dict[str, OwnEstimate] | None = None
    """Written by `borrow.shrink`: each lending survey's own Z."""
    accept: dict[str, Annotated[str, Field(min_length=1)]] = Field(default_factory=dict)
    """A check's id, and your reason for accepting it, which the report prints."""
    assessment: Assessment | None = None
    """How the series is handed to an assessment model."""
    planning: Planning | None = None
    """Plan the stock's next survey, in its report."""
    published: dict[QuantityName, Published] = Field(default_factory=dict)
    """What was printed at the time."""
    other_estimates: dict[str, OtherEstimate] = Field(default_factory=dict)
    """Biomass by other methods, for comparison."""
    reference_points: dict[str, PositiveFloat] = Field(default_factory=dict)
    """Named limits of the biomass in tonnes, such as `{Blim: 21000}`."""
    catch_t: NonNegativeFloat | None = None
    """The year's catch in tonnes, for the harvest rate."""
    cruise: dict[str, str | int | float | date] = Field(default_factory=dict)
    """Labels and texts for the report's box of facts: vessel, net, mesh, chief scientist."""
    lang: LanguageTag | Annotated[list[LanguageTag], Field(min_length=1)] | None = None
    """The report's language and number format, such as `es-CL`, or a list. Default: that of `_quarto.yml`."""
    translations: dict[LanguageTag, dict[str, str]] | None = None
    """By language, your own texts (the stock's name, sources, notes), each with its translation."""
    scenarios: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """Named sets of overrides, run only when asked for."""

    @property
    def biomass_options(self) -> Biomass:
        """`biomass`, or its defaults."""
        return self.biomass or Biomass()

    @property
    def is_systematic(self) -> bool:
        """Whether the egg transects are evenly spaced."""
        return self.eggs is not None and self.eggs.spacing == "systematic"

    @property
    def borrow_rules(self) -> dict[str, str | list[str]]:
        """For each quantity that is borrowed, the surveys that lend it."""
        return self.borrow.model_dump(exclude_none=True, exclude={"shrink"})

    @field_validator("given")
    @classmethod
    def _possible(cls, given: dict[str, Given]) -> dict[str, Given]:
        faults = []
        for name, entry in given.items():
            units = [unit for unit in (QUANTITIES[name].unit, *QUANTITIES[name].other_units) if unit]
            if entry.unit is not None and entry.unit not in units:
                faults.append(f"{name} cannot be in {entry.unit!r}; use {', '.join(units) or 'no unit'}")
            if name not in ANY_SIGN and entry.value <= 0:
                faults.append(f"{name} is {entry.value:g}, but must be above 0")
            if name in FRACTIONS and entry.value > 1:
                faults.append(f"{name} is {entry.value:g}, but a fraction is at most 1 (0.12, not 12)")
        if faults:
            raise ValueError("; ".join(faults))
        return given

    @field_validator("given_covariances")
    @classmethod
    def _distinct(cls, entries: list[GivenCovariance]) -> list[GivenCovariance]:
        pairs = [frozenset(entry.between) for entry in entries]
        if any(len(pair) < 2 for pair in pairs) or len(set(pairs)) < len(pairs):
            raise ValueError("list each pair once, with two different quantities")
        return entries


@dataclass(frozen=True)
class Survey:
    """One survey under one scenario."""

    file: Path
    settings: Settings
    #: `data`, resolved: a folder or a workbook. The survey file's own folder if `data` is not set.
    data: Path
    scenario: str = "base"
    #: Each region as a survey of its own, which knows its `region` and the settings of the `whole`.
    regions: dict[str, "Survey"] = field(default_factory=dict)
    region: str = ""
    whole: Settings | None = None

    @property
    def name(self) -> str:
        return self.file.stem

    def with_given(self, values: dict[str, Given]) -> "Survey":
        """With more given values. They serve its regions too, unless one has its own."""
        settings = self.settings.model_copy(update={"given": values | self.settings.given})
        regions = {
            name: replace(part.with_given(values), whole=settings) for name, part in self.regions.items()
        }
        return replace(self, settings=settings, regions=regions)

    @property
    def shared_part(self) -> "Survey | None":
        """The survey of all regions' rows that estimates what is `shared`, if anything is."""
        names = set(self.settings.shared) - self.settings.given.keys()
        if not (self.regions and names):
            return None
        sections = {"eggs": "Z" in names, "adults": bool(names - {"Z"})}
        update: dict[str, Any] = {key: None for key, needed in sections.items() if not needed}
        update |= {
            "regions": {},
            "published": {},
            "other_estimates": {},
            "borrow": Borrow(),
            "planning": None,
        }
        update["given"] = {
            x: given for x, given in self.settings.given.items() if x in ("Z", *ADULT_PARAMETERS)
        }
        settings = self.settings.model_copy(update=update)
        return replace(self, settings=settings, regions={}, region=SHARED, whole=self.settings)

    def sets(self, section: str, key: str) -> bool:
        """Whether this region has a value of its own for a key."""
        own = self.whole.regions.get(self.region, {}) if self.whole else {}
        return key in (own.get(section) or ())

    @property
    def common(self) -> set[str]:
        """The quantities that this region has in common with the others."""
        names = {*self.whole.given, *self.whole.shared} if self.whole else set()
        return {name for name in names if not self.sets("given", name)}

    @property
    def estimated_for_all(self) -> set[str]:
        return self.common - self.whole.given.keys() if self.whole else set()
