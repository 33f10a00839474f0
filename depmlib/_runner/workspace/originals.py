"""What the kit wrote into a workspace, as a hash of each line, so that the user's edits can be told apart."""

import json
from pathlib import Path

from depmlib._runner.workspace.notebooks import parse_notebook
from depmlib._shared import digests
from depmlib._shared.errors import InputError

RECORD = ".depm-originals.json"
#: The record of each earlier release, for a workspace that has none: it was lost, or never written.
_RELEASED = Path(__file__).with_name("released.json")
#: By path in the workspace, the hash of each line.
Originals = dict[str, list[str]]


def lines_of(name: str, content: bytes) -> list[str]:
    """A file without its line endings, and a notebook without what running and saving it changes."""
    if name.endswith(".ipynb"):
        try:
            cells = parse_notebook(content, Path(name)).cells
        except InputError:
            pass
        else:
            texts = (
                f"[{' '.join([kind, 'cell', *tags])}]\n{text}" for kind, text, tags in cells if text.strip()
            )
            return [line for text in texts for line in text.rstrip().splitlines()]
    return content.decode("utf-8-sig", "backslashreplace").splitlines()


def hashed(lines: list[str]) -> list[str]:
    return [digests.of_bytes(line.encode(errors="backslashreplace"))[:8] for line in lines]


def _split(record: dict[str, str]) -> Originals:
    return {name: hashes.split() for name, hashes in record.items()}


def released() -> dict[str, Originals]:
    """By edition, the newest first."""
    return {edition: _split(record) for edition, record in json.loads(_RELEASED.read_bytes()).items()}


def recorded(workspace: Path) -> Originals:
    """A record that cannot be read counts as empty, which makes files look edited and so keeps them."""
    try:
        return _split(json.loads((workspace / RECORD).read_bytes()))
    except (OSError, ValueError, AttributeError):
        return {}


def replace_file(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def record(workspace: Path, written: dict[str, bytes]) -> None:
    entries = recorded(workspace) | {name: hashed(lines_of(name, written[name])) for name in written}
    text = json.dumps({name: " ".join(entries[name]) for name in sorted(entries)}, indent=1)
    replace_file(workspace / RECORD, f"{text}\n".encode())
