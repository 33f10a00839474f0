"""The settings of each step after the egg production."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from depmlib._inputs.params.base import Section

MAX_REPLICATES = 200_000
Replicates = Annotated[int, Field(ge=10, le=MAX_REPLICATES)]
Seed = Annotated[int, Field(ge=0)]


class Adults(Section):
    """Adult parameters."""

    method: Literal["trawl", "transect"] = "trawl"
    """The sampling unit: trawls, or transects with acoustic weights."""
    spawning_fraction: Literal["day1", "day1_adjusted", "day0_day1_mean", "day1_day2_mean"] = "day1"
    """Which follicle classes give S."""
    spawning_ratio: Literal["per_trawl", "pooled"] = "per_trawl"
    """Whether S is the mean of the trawls' ratios, or the ratio of two means."""
    sex_ratio: Literal["mature", "all"] = "mature"
    """Which fish of known sex give R."""
    weighting: Literal["sample_size", "raising_factor"] = "sample_size"
    """For `method: trawl`: each trawl's weight."""
    fecundity_variance: Literal["at_mean", "per_trawl"] = "at_mean"
    """For `method: trawl`: where the fecundity line's error is taken."""
    preserved_weight_factor: PositiveFloat = 1.0
    """For `method: transect`: fresh whole weight / preserved ovary-free weight."""
    samples: Literal["fish", "tallies"] = "fish"
    """The table that holds the samples: single fish, or the tallies of each trawl."""
    min_females: Annotated[int, Field(ge=0)] = 0
    """A trawl with fewer mature females weighed is left out of W, F, S and R."""
    fecundity_model: Literal["line", "power"] = "line"
    """Batch fecundity as a straight line in ovary-free weight, or as a power of it."""
    numbers_by: Literal["age", "weight"] | None = None
    """Also give the number of mature fish in each class."""
    weight_bins_g: list[PositiveFloat] | None = None
    """For `numbers_by: weight`: the weights at which one class ends and the next begins."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        bins = self.weight_bins_g
        if (self.numbers_by == "weight") != bool(bins):
            raise ValueError("`numbers_by: weight` and `weight_bins_g` go together; give both or neither")
        if bins and bins != sorted(set(bins)):
            raise ValueError("`weight_bins_g` is out of order; list each weight once, from the lightest")
        if self.samples == "tallies" and (self.numbers_by or self.fecundity_model == "power"):
            key = "numbers_by" if self.numbers_by else "fecundity_model: power"
            raise ValueError(f"`{key}` needs the weight of each fish; remove it, or use `samples: fish`")
        if self.fecundity_model == "power" and self.fecundity_variance != "at_mean":
            raise ValueError("`fecundity_variance` belongs to the straight line; remove it for a power")
        if self.fecundity_model == "power" and self.preserved_weight_factor != 1:
            raise ValueError(
                "a power takes each female's own ovary-free weight; remove `preserved_weight_factor`"
            )
        return self


class Bootstrap(Section):
    """Resampling of stations, fecundity fish, trawls and fish."""

    replicates: Replicates = 3000
    """Number of resamples."""
    seed: Seed = 1
    """Seed of the random numbers."""
    max_z_per_day: PositiveFloat | None = None
    """Cap on each replicate's egg mortality."""
    within_trawls: bool = True
    """Whether fish are resampled within each drawn trawl."""
    egg_unit: Literal["station", "transect"] = "station"
    """What is resampled on a grid. A transect design always resamples transects."""


class Biomass(Section):
    """Biomass and its variance."""

    bias_correction: bool = False
    """Whether the headline figure is B less its small-sample bias."""
    covariances: Literal["all", "significant", "none"] = "all"
    """Which covariances enter the variance and the bias."""
    covariance_term: float | None = None
    """Sum of the normalised covariances off the diagonal, for a source that prints only that."""
    bootstrap: Bootstrap | None = None
    """Run a bootstrap beside the delta method."""

    def keeps(self, p_value: float) -> bool:
        """Whether a covariance is used, by the p-value of its correlation."""
        return self.covariances == "all" or (self.covariances == "significant" and p_value < 0.05)


class LarvalCensus(Section):
    """The larval census equivalent of the egg production."""

    hatch_days: PositiveFloat
    """Age at hatching."""
    max_age_days: PositiveFloat
    """Age of the oldest larvae that the net catches."""
    annual_factor: PositiveFloat
    """Annual census / mean standing stock."""
    tonnes_per_larva: PositiveFloat
    """Spawning biomass per larva of the annual census."""
    production: Literal["mean_catch", "tows"] = "mean_catch"
    """Production at size from `larval_sizes` alone, or from per-tow counts."""
    observed: str = "larval census survey"
    """The entry of `other_estimates` that holds an observed larval census, if there is one."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.hatch_days >= self.max_age_days:
            raise ValueError("`hatch_days` must be below `max_age_days`")
        return self


class LengthRange(Section):
    """The descending limb of a catch curve."""

    modal_length_mm: PositiveFloat
    """Length at which the curve starts."""
    max_length_mm: PositiveFloat
    """Longest length in the fit."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.modal_length_mm >= self.max_length_mm:
            raise ValueError("`modal_length_mm` must be below `max_length_mm`")
        return self


class CatchCurves(LengthRange):
    """Day and night catch curves of larvae."""

    balance_months: bool = False
    """Weight each tow by 1 / the number of tows in its month."""
    by: list[Literal["year", "month", "region", "species"]] = Field(default_factory=list)
    """Also fit each group of these."""
    species: dict[str, LengthRange] = Field(default_factory=dict)
    """With `by: [species]`: the length range of each species that differs."""
    sum_to_mm: PositiveFloat | None = None
    """Last length of the summed catch. Default: 15.75, or `max_length_mm` if the mode is beyond that."""
    replicates: Replicates = 1000
    """Resamples of the tows, for the variances."""
    seed: Seed = 1
    """Seed of the random numbers."""


class Weekly(Section):
    """Repeated surveys of a short-lived stock."""

    window_weeks: Annotated[int, Field(ge=1, le=105)] = 5
    """Width of the moving window of trawls."""


class Assessment(Section):
    """The series as Stock Synthesis and SAM read it."""

    fleet: Annotated[int, Field(ge=1)] = 1
    """The survey's fleet number in the Stock Synthesis model."""
    timing: Annotated[float, Field(ge=0, lt=1)] | None = None
    """When the survey was made, as a fraction of the year. Default: the middle of the tows."""
    se: Literal["own", "common"] | PositiveFloat = "own"
    """The error of ln B that is handed on: each survey's `own`, one `common` to all, or a number."""


Lenders = Literal["others", "earlier"] | list[str] | None


class Borrow(Section):
    """Quantities taken from the stock's `others`, its `earlier` surveys, or a list of them."""

    Z: Lenders = None
    """The surveys that lend their egg mortality."""
    F: Lenders = None
    """Those that lend their batch fecundity."""
    S: Lenders = None
    """Those that lend their spawning fraction."""
    R: Lenders = None
    """Those that lend their sex ratio."""
    shrink: bool | None = None
    """If true, the survey's own Z is drawn towards the lenders' mean, and not replaced by it."""

    @model_validator(mode="after")
    def _shrinks_mortality(self) -> Self:
        if self.shrink and self.Z is None:
            raise ValueError("`shrink` applies to Z alone; add `Z: earlier`, or remove `shrink`")
        return self


class Days(Section):
    """The days at sea that the latest survey's effort costs."""

    transects: PositiveFloat
    """Steaming along and between the transects."""
    stations: PositiveFloat
    """Stopped at the plankton stations."""
    trawls: PositiveFloat
    """Trawling."""


class Planning(Section):
    """The effort that the next survey needs."""

    target_cv: Annotated[float, Field(gt=0, le=2)]
    """The CV of the biomass to aim for, as a fraction."""
    days: Days | None = None
    """With these, the plan also says where a day at sea is best spent."""
