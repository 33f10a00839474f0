"""manifest.json: what a run was made from, and the hash of everything that it left."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, Field, ValidationError

from depmlib._runner.store.names import ENDINGS
from depmlib._shared import digests
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.languages import file_name, tags_in
from depmlib._shared.records import Record, read_json, write_json

MANIFEST = "manifest.json"
RESULTS = "results.json"
PARAMETERS = "parameters.yaml"
#: The input of a time series, and the doubts that only the stock's other surveys could raise.
SURVEYS, DOUBTS = "inputs/surveys.json", "inputs/doubts.json"


def _inside(name: str) -> str:
    if re.match(r"[A-Za-z]:", name) or {"", ".", ".."} & set(re.split(r"[/\\]", name)) or "\0" in name:
        raise ValueError("a path must stay inside the run folder")
    return name


#: SHA-256 by path in the run folder.
Hashes = dict[Annotated[str, AfterValidator(_inside)], str]
#: A headline's value, CV and limits; None where there was no run, or no headline.
Figure = list[float | None] | None


class Manifest(BaseModel):
    format: Literal[1] = 1
    stock: str
    #: Null for a stock's time series.
    survey: str | None
    scenario: str
    created: str
    command: str
    inputs: Hashes
    #: In the order of execution, the hash of each notebook's source.
    notebooks: Hashes
    versions: dict[str, str]
    #: The hash of depmlib's code, which can differ within one version.
    library: str
    seed: int | None
    #: The resolved parameters, so that an edit can be named key by key. For a series, its title alone.
    parameters: dict[str, Any]
    #: Every file after execution, and those that rendering added.
    files: Hashes
    report_files: Hashes = Field(default_factory=dict)
    renderer: str | None = None
    formats: list[str] = Field(default_factory=list)
    execution_fingerprint: str
    rendering_fingerprint: str | None = None
    #: The last version that had another headline: when it was made, its figure, and the comparison.
    revises: Record | None = None
    #: How the calculation differs from the kit's, and with what effect. Null if it does not.
    edits: Record | None = None
    #: What the report quotes of the stock's other runs, by `<survey>/<scenario>`.
    quotes: dict[Annotated[str, AfterValidator(_inside)], Figure] | None = None

    def write(self, folder: Path) -> None:
        write_json(folder / MANIFEST, self.model_dump())


def holds(path: Path, digest: str) -> bool:
    """Whether a file has this hash, or is text that had it before Git converted its line ends."""
    if not path.is_file():
        return False
    if digests.of_file(path) == digest:
        return True
    content = path.read_bytes()
    if b"\0" in content or content.startswith(b"%PDF"):
        return False
    unix = content.replace(b"\r\n", b"\n")
    return digest in (digests.of_bytes(unix), digests.of_bytes(unix.replace(b"\n", b"\r\n")))


@dataclass
class Saved:
    """A finished run folder."""

    folder: Path
    manifest: Manifest

    def altered(self, hashes: dict[str, str]) -> list[str]:
        """Those of these files that are missing or are not as the run left them."""
        return [name for name, digest in hashes.items() if not holds(self.folder / name, digest)]

    @cached_property
    def intact(self) -> bool:
        """Whether the results, and all that they came from, can be trusted."""
        return RESULTS in self.manifest.files and not self.altered(self.manifest.files)

    @cached_property
    def results(self) -> Record:
        return read_json(self.folder / RESULTS)

    @cached_property
    def sound_results(self) -> Record | None:
        """The results, if they at least are as the run left them."""
        return None if self.altered({RESULTS: self.manifest.files.get(RESULTS, "")}) else self.results

    @property
    def reports(self) -> list[Path]:
        return [self.folder / f"report.{suffix}" for suffix in self.manifest.formats]

    def in_further_languages(self, *names: str) -> dict[str, list[str]]:
        """By language after the first, the names that these files have in it, if the report has them."""
        parameters = self.manifest.parameters
        found = {tag: [file_name(x, tag, parameters) for x in names] for tag in tags_in(parameters)[1:]}
        return {tag: [x for x in files if x in self.manifest.report_files] for tag, files in found.items()}


def open_run(folder: Path) -> Saved:
    """Raises `InputError` unless the folder has a manifest that can be read."""
    path = folder / MANIFEST
    try:
        return Saved(folder, Manifest.model_validate_json(path.read_bytes()))
    except OSError:
        remedy = "Name a folder that has a manifest.json, like output/<stock>/<survey>/base."
        raise InputError([Problem(str(folder), "is not a finished run folder", remedy)]) from None
    except ValidationError as error:
        first = error.errors()[0]
        message = f"is damaged or from a later depmlib ({first['msg'].removeprefix('Value error, ')})"
        key = ".".join(map(str, first["loc"][:2])) or None
        raise InputError([Problem(str(path), message, "Get a fresh copy of the run.", column=key)]) from None


def find_run(folder: Path) -> Saved | None:
    try:
        return open_run(folder)
    except InputError:
        return None


def trusted_run(folder: Path) -> Saved | None:
    saved = find_run(folder)
    return saved if saved and saved.intact else None


def runs_in(stock: Path, scenario: str = "[!.]*") -> list[Saved]:
    """The current runs in a stock's output folder, of one scenario or of all."""
    found = (
        find_run(path) for path in sorted(stock.glob(f"*/{scenario}")) if not path.name.endswith(ENDINGS)
    )
    return [run for run in found if run]
