"""Content hashes. They alone decide what has changed; file times never do."""

import hashlib
import json
import os
import platform
import re
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from depmlib._shared.sources import PACKAGE, packaged

_PACKAGES = (
    "depmlib", "numpy", "pandas", "scipy", "matplotlib", "seaborn", "shapely", "pyproj", "openpyxl", "tzdata",
    "pydantic", "papermill", "ipykernel",
)  # fmt: skip
_RENDERING = ("_report/",)
_NEITHER = ("_packaged/", "_runner/workspace/", "_runner/cli.py", "__main__.py")


def of_bytes(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def of_file(path: Path) -> str:
    return of_bytes(path.read_bytes())


def of_json(*parts: Any) -> str:
    return of_bytes(json.dumps(parts).encode())


def files_in(folder: Path) -> list[str]:
    """Every file's path from the folder, without the hidden ones that editors and systems leave."""
    found = []
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith((".", "~$")) or entry.name in ("__pycache__", "Thumbs.db"):
            continue
        if entry.is_dir() and not entry.is_symlink():
            found += [f"{entry.name}/{name}" for name in files_in(folder / entry.name)]
        elif entry.is_file():
            found.append(entry.name)
    return found


def of_folder(folder: Path) -> dict[str, str]:
    return {name: of_file(folder / name) for name in files_in(folder)}


@cache
def library(rendering: bool = False) -> str:
    """The code that executes notebooks, or else the code that only renders reports."""
    parts = []
    for name in files_in(PACKAGE):
        if not name.startswith(_NEITHER) and name.startswith(_RENDERING) == rendering:
            parts.append((name, of_bytes((PACKAGE / name).read_bytes().replace(b"\r\n", b"\n"))))
    for path in () if rendering else sorted((packaged().reports / "words").glob("[!.]*.*")):
        parts.append((path.name, of_bytes(path.read_bytes().replace(b"\r\n", b"\n"))))
    return of_json(parts)


def _version(package: str) -> str:
    """`metadata.version` would parse the whole description of each package, with its licences."""
    try:
        distribution = metadata.distribution(package)
    except metadata.PackageNotFoundError:
        return "not installed"
    line = re.search(r"^Version: *(\S+)", distribution.read_text("METADATA") or "", re.MULTILINE)
    return line[1] if line else distribution.version


@cache
def versions() -> dict[str, str]:
    """Python and the packages that can change a result."""
    return {"python": platform.python_version()} | {name: _version(name) for name in _PACKAGES}
