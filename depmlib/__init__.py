"""Estimators and helpers for the Daily Egg Production Method notebooks.

The public API is what `dir(depmlib)` lists, with the modules `checks`, `plots`, `simulate` and `steps`.
Every module with a leading underscore is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from depmlib._api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if name == "pages":
        return import_module("depmlib._notebook.pages")
    if name in ("checks", "plots", "simulate", "steps"):
        return import_module(f"depmlib.{name}")
    if name == "__all__" or not name.startswith("_"):
        api = import_module("depmlib._api")
        if name == "__all__" or name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module 'depmlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
