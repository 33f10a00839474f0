"""How the saved runs stand to the parameter files, which the output folder alone cannot tell."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from depmlib._inputs.params.load import survey_files
from depmlib._runner.store import folders
from depmlib._runner.store.manifest import Saved
from depmlib._runner.store.quotes import key_of
from depmlib._shared.records import Record, read_json


def _path(out: Path) -> Path:
    return out / folders.OWN_FOLDER / "stocks.json"


def _notes(out: Path) -> Record:
    with suppress(OSError, ValueError):
        return dict(read_json(_path(out)))
    return {}


def note_stock(out: Path, stock: Path, fingerprints: Mapping[str, str | None]) -> None:
    """Remember a stock's folder, and the fingerprint that each `<survey>/<scenario>` ought to have now."""
    notes = _notes(out)
    try:
        folder = Path(os.path.relpath(stock, out)).as_posix()
    except ValueError:  # It is on another drive.
        folder = stock.as_posix()
    known = notes.get(stock.name, {}).get("fingerprints", {})
    notes[stock.name] = {"folder": folder, "fingerprints": known | dict(fingerprints)}
    folders.write_whole(_path(out), json.dumps(notes).encode())


@dataclass(frozen=True)
class Standing:
    """What is known of one stock's parameter files. `surveys` is None if they are not to be found."""

    surveys: set[str] | None
    fingerprints: dict[str, str | None]

    def has_no_file(self, survey: str) -> bool:
        return self.surveys is not None and survey not in self.surveys

    def lost_lenders(self, run: Saved) -> list[str]:
        parameters = run.manifest.parameters
        lenders = {
            name for entry in parameters.get("given", {}).values() for name in entry.get("lenders") or ()
        }
        lenders.update(parameters.get("reference_years") or ())
        return sorted(filter(self.has_no_file, lenders))

    def is_stale(self, run: Saved) -> bool:
        """Whether the last command that saw its inputs would have executed it again."""
        made_from = run.manifest.execution_fingerprint
        return self.fingerprints.get(key_of(run.folder), made_from) != made_from


def standing_of(stock: Path) -> Standing:
    """From a stock's output folder. One that was moved away from its workspace knows of no files."""
    note = _notes(stock.parent).get(stock.name)
    if note is None:
        return Standing(None, {})
    folder = stock.parent / note["folder"]
    surveys = None
    with suppress(OSError):
        if folder.is_dir():
            surveys = {file.stem for file in survey_files(folder)}
        elif folder.parent.name == "params" and folder.parent.is_dir():
            surveys = set()
    return Standing(surveys, note["fingerprints"])
