"""What each notebook shows and saves under its cells. No estimate is made here."""

from importlib import import_module
from types import ModuleType

__all__ = [
    "adults", "ages", "biomass", "catch_curves", "census", "egg_checks", "eggs", "fish", "hand_over",
    "intervals", "planning", "region_errors", "regions", "sensitivity", "series", "settings", "stage_fit",
    "stations", "weekly",
]  # fmt: skip


def __getattr__(name: str) -> ModuleType:
    if name not in __all__:
        raise AttributeError(f"there is no page {name!r}; use one of {', '.join(__all__)}")
    return import_module(f"{__name__}.{name}")
