"""Importing a library without an optional part that is slow to load and that the kit never uses."""

import importlib
import sys


def import_without(module: str, optional: str) -> None:
    """Import `module` as if `optional` were not installed. Anything else can still import that."""
    if optional not in sys.modules:
        sys.modules[optional] = None  # type: ignore[assignment]
        try:
            importlib.import_module(module)
        finally:
            sys.modules.pop(optional, None)


def load_nbformat() -> None:
    """JupyterLab installs a checker of IRIs, whose grammars jsonschema would take seconds to build."""
    import_without("nbformat", "rfc3987_syntax")
