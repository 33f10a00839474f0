"""A survey in regions: what each may set for itself, and the survey that it then is."""

import re
from collections.abc import Iterator
from dataclasses import replace

from depmlib._inputs.params.layers import merge
from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.yaml_text import Node
from depmlib._shared.errors import Problem

_OWN_KEYS = (
    "eggs",
    "adults",
    "biomass",
    "given",
    "given_covariances",
    "accept",
    "published",
    "other_estimates",
)
#: These describe the total, and no region takes them from it.
_OF_THE_TOTAL = (
    "regions",
    "published",
    "other_estimates",
    "larval_census",
    "catch_curves",
    "assessment",
    "borrow",
    "reference_years",
)
#: The total is a sum of the regions', so all must have these alike.
_ALIKE = (
    "eggs.spacing",
    "biomass.bias_correction",
    "biomass.bootstrap",
    "adults.numbers_by",
    "adults.weight_bins_g",
)
#: Each region has its own of these, so one value cannot serve them all.
_AMOUNTS = ("A", "A_positive", "P_total", "B", "B_bias", "B_corrected")
_NAME = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)$)[^\W_]([\w -]{0,38}\w)?", re.IGNORECASE)


def region_root(root: Node, layer: Node) -> Node:
    """The survey's parameters with one region's laid over them."""
    common = {key: node for key, node in root.entries.items() if key not in _OF_THE_TOTAL}
    return merge(replace(root, value=common), layer)


def _by_key_in_region(own: Node, change: Node, whole: Node | None) -> Node | None:
    """A region's given quantity after `--set`. None if it gives way: a value in two units is two values."""
    units = [
        entry.entries["unit"].value if entry and "unit" in entry.entries else None for entry in (own, whole)
    ]
    if not (own.entries and change.entries) or (units[0] != units[1] and "unit" not in change.entries):
        return None
    return merge(own, change, by_key=True, path=("given", ""))


def _giving_way(own: Node, change: Node, whole: Node | None, by_key: bool, path: tuple[str, ...]) -> Node:
    """A region's `own` keys, without those that `change` sets for the `whole` survey."""
    entries = dict(own.entries)
    for key in entries.keys() & change.entries.keys():
        mine, theirs = entries.pop(key), change.entries[key]
        common = whole.entries.get(key) if whole else None
        if path == ("given",):
            if by_key and (kept := _by_key_in_region(mine, theirs, common)):
                entries[key] = kept
        elif isinstance(theirs.value, dict):
            if (*path, key) == ("given",) and mine.value is None and common:
                # It wants none of the survey's given values, which still holds for the others.
                mine = replace(mine, value=dict.fromkeys(common.entries, mine))
            nested = isinstance(mine.value, dict)
            entries[key] = _giving_way(mine, theirs, common, by_key, (*path, key)) if nested else mine
    return replace(own, value={key: entries[key] for key in own.entries if key in entries})


def reaching_regions(root: Node, layer: Node, by_key: bool) -> Node:
    """The parameters, made ready for a scenario's or `--set`'s layer to reach a region with its own value."""
    if not (regions := root.entries.get("regions")) or not regions.entries:
        return root
    change = replace(layer, value={key: x for key, x in layer.entries.items() if key not in _OF_THE_TOTAL})
    parts = {
        name: _giving_way(own, change, root, by_key, ()) if own.entries else own
        for name, own in regions.entries.items()
    }
    return replace(root, value=root.entries | {"regions": replace(regions, value=parts)})


def _region_faults(name: str, layer: Node) -> Iterator[Problem]:
    if not _NAME.fullmatch(name):
        remedy = "Use up to 40 letters, digits, spaces and hyphens, and map the tables' names with `codes`."
        yield Problem(
            layer.place, "cannot name a region, which is also a folder", remedy, None, "regions", name
        )
    for key, node in layer.entries.items():
        if key not in _OWN_KEYS:
            remedy = f"Set it for the whole survey. A region can have: {', '.join(_OWN_KEYS)}."
            yield Problem(node.place, "cannot differ between regions", remedy, column=f"regions.{name}.{key}")
        for inner in (inner for inner in node.entries if f"{key}.{inner}" in _ALIKE):
            column = f"regions.{name}.{key}.{inner}"
            yield Problem(node.place, "belongs to the total", "Set it for the whole survey.", column=column)


def region_faults(root: Node, settings: Settings) -> Iterator[Problem]:
    def fault(key: str, message: str, remedy: str) -> Problem:
        return Problem(root.entries[key.partition(".")[0]].place, message, remedy, column=key)

    if not settings.regions:
        if settings.shared:
            yield fault("shared", "has no regions to share among", "Add `regions`, or remove it.")
        return
    seen: set[str] = set()
    for name, layer in root.entries["regions"].entries.items():
        yield from _region_faults(name, layer)
        if name.casefold() in seen:
            yield fault(f"regions.{name}", "differs from another only in letter case", "Rename one.")
        seen.add(name.casefold())
    estimates_Z = settings.eggs is not None and "Z" not in settings.given
    if settings.borrow.shrink and estimates_Z and "Z" not in settings.shared:
        remedy = "Add Z to `shared`, or set `borrow: null` in this survey's file."
        yield fault("borrow.shrink", "needs one Z for all regions", remedy)
    if settings.weekly:
        yield fault("weekly", "cannot have regions", "Give each region a survey file of its own.")
    for name in (name for name in _AMOUNTS if name in settings.given):
        yield fault(f"given.{name}", "would be counted once for every region", "Give it within each region.")
    for name in (name for name in settings.shared if name not in settings.given):
        if not getattr(settings, section := "eggs" if name == "Z" else "adults"):
            remedy = f"Add `{section}` outside `regions`, which says how to estimate it from all their rows."
            yield fault("shared", f"nothing estimates {name}", remedy)
