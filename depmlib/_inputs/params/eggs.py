"""The settings of the egg production."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from depmlib._inputs.params.base import Section
from depmlib._inputs.params.development import PUBLISHED, PublishedModel

#: No egg is this old.
MAX_AGE_H = 10_000
Hour = Annotated[float, Field(ge=0, le=24)]
Stage = Annotated[int, Field(ge=0, le=99)]
Degrees = Annotated[float, Field(gt=0, le=30)]


class StageCoefficients(Section):
    """A stage's age is exp(a - b T) hours, or exp(a - b ln T) under `stage_log_temperature`."""

    a: float
    """Log of the age in hours at 0 °C."""
    b: float
    """Fall in log age per °C."""


class PowerCoefficients(Section):
    """The mean age of stage i is a exp(-(b T + c i)) i^d hours."""

    a: PositiveFloat
    """Scale, in hours."""
    b: float
    """Fall in log age per °C."""
    c: float
    """Fall in log age per stage."""
    d: float
    """Exponent of the stage number."""


class Ageing(Section):
    """How a stage and a temperature give an age."""

    model: Literal[
        "stage_exponential", "stage_log_temperature", "power", "incubation",
        "armstrong_1988", "lockwood_1977", "mendiola_2006",
    ] = "stage_exponential"  # fmt: skip
    """The form of the development model, or the name of a published one."""
    stages: dict[Stage, StageCoefficients] = Field(default_factory=dict)
    """For `stage_exponential` and `stage_log_temperature`: the coefficients of each stage."""
    coefficients: PowerCoefficients | None = None
    """For `power`: its four coefficients."""
    oldest_stage: Stage | None = None
    """For `power`: the last stage before hatching."""
    ages: Literal["mean", "end"] = "mean"
    """Whether your coefficients give a stage's mean age, or the age at which it ends."""
    ignore_stages: list[Stage] = Field(default_factory=list)
    """Stages that are not aged. They still make a station positive."""
    spawning_hour: Hour | None = None
    """Local hour of peak spawning. Leave it out, under `stages`, for fish that spawn round the clock."""
    earliest_spawning_hour: Hour | None = None
    """Local hour at which a spawning night begins. Every method but `stages` needs it."""
    spawning_sd_h: Annotated[float, Field(ge=0.25, le=12)] = 2.0
    """For `stages`: the standard deviation of the hour of spawning."""
    development_cv: Annotated[float, Field(ge=0, le=1)] = 0.1
    """For `stages`: how much eggs differ in their pace. With 0, stages end sharply."""
    temperature_range_c: tuple[float, float] | None = None
    """The range over which the model was fitted. Stations outside it raise a caveat."""

    @property
    def published(self) -> PublishedModel | None:
        return PUBLISHED.get(self.model)

    @property
    def form(self) -> str:
        """`model`, or the form of the published one that it names."""
        return self.published.form if self.published else self.model

    @property
    def gives_ends(self) -> bool:
        """Whether the model gives the ages at which stages end, and not their mean ages."""
        return self.model == "incubation" or (self.published or self).ages == "end"

    @property
    def stage_coefficients(self) -> dict[int, tuple[float, float]]:
        """Each stage's a and b: the user's, or the published model's."""
        if self.published:
            return self.published.stages
        return {stage: (pair.a, pair.b) for stage, pair in self.stages.items()}

    @property
    def aged_stages(self) -> list[int]:
        """The stages that the model gives an age. Those of `incubation` are known from its table alone."""
        power = range(1, (self.oldest_stage or 0) + 1)
        known = power if self.model == "power" else sorted(self.stage_coefficients)
        return [stage for stage in known if stage not in self.ignore_stages]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.model == "power" and (self.coefficients is None or self.oldest_stage is None):
            raise ValueError("the power model needs `coefficients` (a, b, c, d) and `oldest_stage`")
        if self.published or self.model == "incubation":
            if self.stages or self.coefficients or self.oldest_stage:
                raise ValueError(
                    f"the model {self.model} has its own coefficients; remove `stages`, `coefficients` and "
                    "`oldest_stage`, or set them to null if the stock's file has them"
                )
            if self.ages == "end" and not self.gives_ends:
                raise ValueError(f"the model {self.model} gives mean ages; remove `ages`")
        if self.model == "incubation" and self.development_cv != 0.1:
            raise ValueError("the incubation fit gives its own `development_cv`; remove it")
        if not self.aged_stages and self.model != "incubation":
            raise ValueError("no stage has coefficients; list them under `stages`")
        if self.spawning_hour is None and self.spawning_sd_h != 2:
            raise ValueError("`spawning_sd_h` is the spread around a peak; add `spawning_hour`, or remove it")
        if self.temperature_range_c and self.temperature_range_c[0] >= self.temperature_range_c[1]:
            raise ValueError("`temperature_range_c` must be [lowest, highest]")
        return self


class Eggs(Section):
    """Egg production."""

    method: Literal["nls", "glm", "transect", "stages"] = "nls"
    """The estimator: cohorts on a grid (`nls`, `glm`) or on transects, or the stages themselves."""
    design: Literal["grid", "transects"] | None = None
    """For `stages`: a station grid (the default), or transects in strata."""
    stages_used: tuple[Stage, Stage] | None = None
    """For `stages`: the first and last stage in the estimate. Default: all that have an end."""
    ageing: Ageing | None = None
    """Needed for staged eggs. Leave it out for eggs that come with `age_h`."""
    min_age_h: Annotated[float, Field(ge=0)] | None = None
    """Youngest cohort in the fit."""
    max_age_h: Annotated[float, Field(gt=0, le=MAX_AGE_H)] | None = None
    """Oldest cohort in the fit. Leave it out for no limit."""
    positive_area: Literal["shoreward", "bounded", "all"] | None = None
    """How transects are trimmed. Default: `shoreward` on a grid, `all` on transects."""
    zero_margin: Annotated[int, Field(ge=0)] = 0
    """Stations kept beyond each cut end."""
    station_areas: Literal["table", "voronoi", "rectangles", "equal"] = "table"
    """Where the area that a station stands for comes from."""
    boundary: Annotated[list[tuple[float, float]], Field(min_length=3)] | None = None
    """For `voronoi`: the survey's outline as [longitude, latitude] corners."""
    rectangle_degrees: tuple[Degrees, Degrees] | None = None
    """For `rectangles`: a cell's size as [longitude, latitude]."""
    spacing: Literal["random", "systematic"] = "random"
    """On a grid: whether the jackknife takes the transects to lie at random, or evenly spaced."""
    variance: Literal["classical", "transect"] = "classical"
    """Variance of the fit on a grid: the model's own, or clustered by transect."""
    stratum_variance: Literal["area_squared", "jessen"] = "area_squared"
    """How the positive area's variance is scaled to the whole survey."""

    @property
    def on_transects(self) -> bool:
        """Whether the survey is one of transects in strata."""
        return self.method == "transect" or self.design == "transects"

    @property
    def positive_rule(self) -> str:
        """`positive_area`, with the default of this method."""
        return self.positive_area or ("all" if self.on_transects else "shoreward")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.max_age_h is not None and (self.min_age_h or 0) >= self.max_age_h:
            raise ValueError("`min_age_h` must be below `max_age_h`")
        for longitude, latitude in self.boundary or ():
            if abs(latitude) > 90 or abs(longitude) > 360:
                raise ValueError(f"the corner [{longitude}, {latitude}] is not [longitude, latitude]")
        return self

    @model_validator(mode="after")
    def _suits_the_method(self) -> Self:
        if fault := self._stages_fault() if self.method == "stages" else self._cohorts_fault():
            raise ValueError(fault)
        if (self.station_areas == "rectangles") != bool(self.rectangle_degrees):
            raise ValueError("`station_areas: rectangles` and `rectangle_degrees` go together; give both")
        if self.spacing == "systematic" and self.on_transects:
            raise ValueError("`spacing: systematic` belongs to a grid; transects in strata are random")
        if self.station_areas == "rectangles" and self.on_transects:
            raise ValueError("rectangles belong to a grid; on transects, use `station_areas: table`")
        return self

    def _stages_fault(self) -> str | None:
        if self.ageing is None:
            return "`method: stages` needs staged eggs; add `ageing`, or use `nls` for eggs that come aged"
        if self.stages_used and self.stages_used[0] > self.stages_used[1]:
            return "`stages_used` is out of order; write [first, last]"
        if self.variance != "classical" or self.stratum_variance != "area_squared":
            return "`stages` takes its variance from the jackknife; remove `variance` and `stratum_variance`"
        return None

    def _cohorts_fault(self) -> str | None:
        method, ageing = f"`method: {self.method}`", self.ageing
        if self.stages_used:
            return f"{method} has no `stages_used`; use `method: stages`, or `ageing.ignore_stages`"
        if self.design and (self.design == "transects") != (self.method == "transect"):
            return f"{method} does not suit `design: {self.design}`; remove `design`, or use `method: stages`"
        if ageing and ageing.gives_ends:
            return f"{method} needs mean ages, and this model gives the stages' ends; use `method: stages`"
        for key in ("spawning_hour", "earliest_spawning_hour"):
            if ageing and getattr(ageing, key) is None:
                return f"{method} needs `ageing.{key}`; add it, or use `method: stages`"
        return None
