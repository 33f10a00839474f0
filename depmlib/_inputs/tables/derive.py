"""Work out the columns that a file gives in another form."""

import numpy as np
import pandas as pd

from depmlib._inputs.columns.cells import Fault, text_of
from depmlib._inputs.columns.schema import SUBSAMPLE
from depmlib._inputs.params.eggs import Ageing
from depmlib._inputs.tables.agreement import check_alike
from depmlib._inputs.tables.draft import Draft, Floats, Mask
from depmlib._inputs.tables.sun import HORIZON_DEGREES, sun_height
from depmlib._inputs.tables.times import Moments
from depmlib._inputs.tables.wording import reason
from depmlib._shared.words import listed


def fill(draft: Draft, name: str, values: Floats) -> None:
    """Supply a column, or the blanks in the one that the file has."""
    given = draft.values.get(name)
    draft.values[name] = values if given is None else np.where(np.isnan(given), values, given)


def derive_numbers(draft: Draft) -> None:
    """The volume, the sampled area, the subsample factor, the ovary-free weight and the batch fecundity."""
    values = draft.values

    def has(*names: str) -> bool:
        return all(name in values for name in names)

    def derive(name: str, derived: Floats, *sources: str) -> None:
        if name in draft.cells:
            check_alike(draft, name, values[name], derived, listed(sources))
        fill(draft, name, derived)

    if has(*(flowmeter := ("flowmeter_revolutions", "revolutions_per_m", "mouth_m2"))):
        towed = values["flowmeter_revolutions"] / values["revolutions_per_m"]
        derive("volume_m3", towed * values["mouth_m2"], *flowmeter)
    if has("standard_haul_factor"):
        derive("sampled_m2", 10 / values["standard_haul_factor"], "standard_haul_factor")
    if has("volume_m3", "depth_m"):
        derive("sampled_m2", values["volume_m3"] / values["depth_m"], "volume_m3", "depth_m")
    if has("sorted_fraction"):
        derive("subsample_factor", 1 / values["sorted_fraction"], "sorted_fraction")
    remedy = f"Correct one of the two weights, or set {draft.setting('invalid_rows')} to drop."
    if has("weight_g", "ovary_free_weight_g"):
        heavier = values["ovary_free_weight_g"] > values["weight_g"]
        draft.reject(heavier, "ovary_free_weight_g", Fault(reason("heavier_than_fish"), remedy))
    if has("mean_female_g", "mean_ovary_free_g"):
        heavier = values["mean_ovary_free_g"] > values["mean_female_g"]
        draft.reject(heavier, "mean_ovary_free_g", Fault(reason("heavier_than_fish"), remedy))
    if has("weight_g", "ovary_weight_g"):
        rest = values["weight_g"] - values["ovary_weight_g"]
        draft.reject(rest <= 0, "ovary_weight_g", Fault(reason("ovary_too_heavy"), remedy))
        derive("ovary_free_weight_g", rest, "weight_g", "ovary_weight_g")
    if has("ovary_weight_g", "oocytes_counted", "subsample_weight_g"):
        batch = values["ovary_weight_g"] * values["oocytes_counted"] / values["subsample_weight_g"]
        derive("batch_fecundity", batch, "ovary_weight_g", "oocytes_counted", "subsample_weight_g")


def derive_subsampling(draft: Draft, stations: Draft | None) -> None:
    """A row's own subsample factor, else its station's, else 1. A blank matters only where there are eggs."""
    values = draft.values
    if stations and "station" in values and {"station", "subsample_factor"} <= stations.values.keys():
        given = np.where(stations.whole_assumed, np.nan, stations.values["subsample_factor"])
        factors = dict(zip(stations.values["station"], given, strict=True))
        fill(draft, "subsample_factor", np.array([factors.get(name) for name in values["station"]], float))
    if "subsample_factor" not in values:
        return
    draft.whole_assumed = np.isnan(values["subsample_factor"])
    told, blank = draft, draft.whole_assumed & (values.get("count", 0) > 0)
    if stations and blank.any() and draft.cells.keys().isdisjoint(SUBSAMPLE):
        told, blank = stations, pd.Index(stations.values["station"]).isin(values["station"][blank])
    for name in [name for name in SUBSAMPLE if name in told.cells][:1]:
        told.doubt(blank, name, "blank_subsample")
    fill(draft, "subsample_factor", np.ones(len(draft.rows)))


def wide_zeros(draft: Draft, ageing: Ageing | None) -> Mask:
    """The cells of a wide egg table that hold no eggs. A blank is one; a missing-value code is not."""
    cells = draft.cells["count"]
    blank: Mask = cells.spread([not text_of(cell) for cell in cells.distinct], bool)
    zero: Mask = draft.values["count"] == 0
    aged = ageing.aged_stages if ageing else []
    used = blank & (draft.values["stage"] <= max(aged, default=np.inf))
    if used.any() and zero.any():
        first = int(np.argmax(used))
        draft.warn(
            "blank_counts", row=int(draft.rows[first]), header=cells.header(first), cells=int(used.sum())
        )
    return blank | zero


def stations_alone(draft: Draft) -> Mask:
    """The rows of a flat file that only list a station with no eggs: both stage and count are blank."""
    alone = np.full(len(draft.rows), {"stage", "count"} <= draft.cells.keys())
    for cells in (draft.cells[name] for name in ("stage", "count") if alone.any()):
        alone &= cells.spread([not text_of(cell) for cell in cells.distinct], bool)
    return alone


def derive_period(draft: Draft, moments: Moments | None) -> None:
    """Day or night by the sun, for the tows that have no `period`."""
    values = draft.values
    if moments is None or not {"latitude", "longitude"} <= values.keys():
        return
    local, utc = moments
    period = values.setdefault("period", np.full(len(utc), None, dtype=object))
    latitude, longitude = values["latitude"], (values["longitude"] + 180) % 360 - 180
    moment = np.where(np.isnan(utc), local - np.round(longitude / 15) * 3600, utc)
    height = sun_height(moment, latitude, longitude)
    wanted = pd.isna(period) & ~np.isnan(height)
    period[wanted] = np.where(height[wanted] > HORIZON_DEGREES, "day", "night").tolist()
    # A country's clocks can be two hours from those of its longitude.
    early, late = (sun_height(moment + s, latitude, longitude) > HORIZON_DEGREES for s in (-7200, 7200))
    if unsure := int((wanted & np.isnan(utc) & (early != late)).sum()):
        draft.warn("twilight", tows=unsure)
