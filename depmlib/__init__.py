"""The helper library of the Daily Egg Production Method notebooks. The estimators are in the notebooks.

The public API is what `dir(depmlib)` lists, with the modules `checks`, `plots`, `simulate` and `statistics`.
The notebooks of earlier releases also call `steps` and the estimators of `_older/names.py`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from depmlib._api import *  # noqa: F403
    from depmlib._older.names import *  # noqa: F403

_HOMES = ("depmlib._api", "depmlib._older.names")


def __getattr__(name: str) -> Any:
    if name in ("checks", "plots", "simulate", "statistics", "steps"):
        return import_module(f"depmlib.{name}")
    if name == "__all__":
        return [public for home in _HOMES for public in import_module(home).__all__]
    if not name.startswith("_"):
        for home in map(import_module, _HOMES):
            if name in home.__all__:
                return getattr(home, name)
    raise AttributeError(f"module 'depmlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
