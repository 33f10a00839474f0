"""Which rows of a survey's tables belong to one region."""

from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from depmlib._inputs.columns.cells import suggest
from depmlib._shared.errors import Problem

Frames = Mapping[str, pd.DataFrame]
_SAMPLES = ("fish", "tallies")
#: With no column `region`, these serve every region whole.
_COMMON = ("fecundity", "incubation")


def has_regions(frame: pd.DataFrame | None) -> bool:
    return frame is not None and "region" in frame and bool(frame["region"].notna().any())


def _region_of(frames: Frames, table: str) -> pd.Series | None:
    """Each row's region. Fish go with their trawl, and trawls with their fish if only those have one."""
    frame, trawls = frames[table], frames.get("trawls")
    if table == "eggs":
        return frame["station"].map(frames["stations"].set_index("station").get("region", {}))
    if table in _SAMPLES and trawls is not None and has_regions(trawls):
        return frame["trawl"].map(trawls.set_index("trawl")["region"])
    if has_regions(frame):
        return frame["region"]
    samples = next((frames[name] for name in _SAMPLES if has_regions(frames.get(name))), None)
    if table == "trawls" and samples is not None:
        return frame["trawl"].map(samples.groupby("trawl")["region"].first())
    return None


def _strata_regions(frames: Frames) -> pd.DataFrame:
    """Each pair of a stratum and a region that has stations or trawls in it."""
    stratum = frames["transects"].set_index("transect")["stratum"]
    pairs = [
        pd.DataFrame({"stratum": frames[table]["transect"].map(stratum), "region": _region_of(frames, table)})
        for table in ("stations", "trawls")
        if table in frames and "transect" in frames[table]
    ]
    return pd.concat(pairs).dropna().drop_duplicates()


def region_problems(frames: Frames, names: Collection[str], files: Mapping[str, str]) -> Iterator[Problem]:
    """A row that is in none of the regions would be lost in silence. `files` names each table's."""
    for table in (name for name in ("stations", "trawls", *_SAMPLES, *_COMMON) if name in frames):
        frame, region, file = frames[table], _region_of(frames, table), files.get(table, table)
        if region is None and table in ("stations", *_SAMPLES):
            where = "" if table == "stations" else ", nor do the trawls"
            yield Problem(
                file, f"no row has a region{where}", "Add the column `region`, or remove `regions`."
            )
        if not has_regions(frame):
            continue
        own, follows = frame["region"], table in _SAMPLES and has_regions(frames.get("trawls"))
        wrong = own.notna() & own.ne(region) if follows else ~own.isin(list(names))
        for row, value in (
            frame.loc[wrong, ["row", "region"]].drop_duplicates("region").itertuples(index=False)
        ):
            if pd.isna(value):
                yield Problem(file, "is blank", "Give every row its region.", int(row), "region")
            elif follows:
                yield Problem(file, "is not its trawl's region", "Correct one.", int(row), "region", value)
            else:
                remedy = f"{suggest(value, names)}Add it to `regions`, or leave its rows out with `where`."
                yield Problem(file, "is not one of `regions`", remedy, int(row), "region", value)
    if "strata" in frames and "transects" in frames:
        pairs = _strata_regions(frames)
        for stratum in pairs.loc[pairs["stratum"].duplicated(), "stratum"].unique():
            message, remedy = "has samples in two regions", "Split it, so that its area is counted once."
            yield Problem(files.get("strata", "strata"), message, remedy, None, "stratum", stratum)


def of_region(frames: Frames, name: str) -> dict[str, pd.DataFrame]:
    found = {}
    for table, frame in frames.items():
        if table in ("strata", "transects"):
            pairs = _strata_regions(frames)
            found[table] = frame[frame["stratum"].isin(pairs.loc[pairs["region"] == name, "stratum"])]
        else:
            region = _region_of(frames, table)
            found[table] = frame.copy(deep=False) if region is None else frame[region == name]
    return found
