"""`depm init --update`: the kit's new notebooks and report sources, in place of those nobody edited."""

from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import count
from pathlib import Path

from depmlib._inputs.params.schema import SCHEMA_FILE, schema_text
from depmlib._runner.workspace import originals
from depmlib._runner.workspace.init import GIT_FILES, kit_sources, subject_of, with_subject
from depmlib._runner.workspace.notebooks import parse_notebook
from depmlib._runner.workspace.originals import hashed, lines_of, replace_file
from depmlib._shared.digests import files_in
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.sources import LINKED, edition_of

_NEW_VERSIONS = "new-versions"


@dataclass(frozen=True)
class Edited:
    """A file that was kept. `new` is where the kit's version is, if there is a newer one."""

    name: str
    edits: list[str]
    new: Path | None
    retired: bool = False


@dataclass
class Update:
    replaced: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    #: Files that the kit no longer has, but that an edited one names.
    needed: list[str] = field(default_factory=list)
    edited: list[Edited] = field(default_factory=list)
    #: Notebooks that were left to go with an edited one, and where their new versions are.
    held_back: dict[str, Path] = field(default_factory=dict)


def _edits(original: list[str], lines: list[str]) -> list[str]:
    """A diff from the hashes of the original, which can only count the lines that are gone."""
    found = []
    for _, start, end, first, last in SequenceMatcher(None, original, hashed(lines), False).get_opcodes():
        if original[start:end] != hashed(lines[first:last]):
            found += [f"- {end - start} line(s) of the kit's"] * (end > start)
            found += [f"+ {line}" for line in lines[first:last]]
    return found


def _set_aside(folder: Path, name: str, content: bytes) -> Path:
    """Outside notebooks/ and reports/, and never over a copy that the user may be working on."""
    places = (folder / (f"{_NEW_VERSIONS}-{n}" if n > 1 else _NEW_VERSIONS) / name for n in count(1))
    path = next(x for x in places if not x.exists() or x.read_bytes() == content)
    replace_file(path, content)
    return path


def _as_the_user_points_it(folder: Path, name: str, new: bytes) -> bytes:
    """A notebook goes on opening the survey that the user chose for it."""
    subject = subject_of((folder / name).read_bytes()) if name.endswith(".ipynb") else None
    return with_subject(new, subject, subject) if subject and (folder / subject).exists() else new


def _still_named(folder: Path, retired: list[str], own: list[str]) -> list[str]:
    """The retired files that the user's own name, directly or through one another."""
    needed, unread = list[str](), list(own)
    while unread:
        text = (folder / unread.pop()).read_text("utf-8", "replace")
        named = [x for x in retired if x not in needed and Path(x).name.removesuffix(".qmd") in text]
        needed, unread = needed + named, unread + named
    return needed


def _is_older(path: Path, new: bytes) -> bool:
    return 0 < edition_of(path) < parse_notebook(new, path).edition


def _held_back(folder: Path, new: dict[str, bytes], edited: list[Edited]) -> list[str]:
    """The linked notebooks cannot mix editions, so an older one that is kept for its edits keeps the rest."""
    linked = [name for name in (f"notebooks/{step}.ipynb" for step in LINKED) if name in new]
    kept = [file.name for file in edited if file.name in linked]
    if not any(_is_older(folder / name, new[name]) for name in kept):
        return []
    return [name for name in linked if name not in kept]


def _edited(folder: Path, name: str, known: list[list[str]], new: bytes | None) -> Edited | None:
    """How a file differs from its `known` originals and the `new` one, if it is none of them."""
    lines = lines_of(name, (folder / name).read_bytes())
    latest = [] if new is None else [hashed(lines_of(name, new))]
    if hashed(lines) in known + latest:
        return None
    origin = min(known, key=lambda original: len(_edits(original, lines)), default=None)
    aside = _set_aside(folder, name, new) if new is not None and [origin] != latest else None
    edits = min((_edits(original, lines) for original in known + latest), key=len)
    return Edited(name, edits, aside, retired=new is None)


def _write_new(folder: Path, new: dict[str, bytes], update: Update) -> None:
    for name, content in new.items():
        path = folder / name
        if not path.exists():
            replace_file(path, content)
            update.added.append(name)
        elif lines_of(name, path.read_bytes()) != lines_of(name, content):
            replace_file(path, _as_the_user_points_it(folder, name, content))
            update.replaced.append(name)


def update_workspace(folder: Path) -> Update:
    """A workspace with no notebooks/, or no reports/, goes on using the packaged ones."""
    homes = [name for name in ("notebooks", "reports") if (folder / name).is_dir()]
    if not homes or not (folder / "params").is_dir():
        remedy = "Name the folder that holds params/ and notebooks/ or reports/, or leave out --update."
        raise InputError([Problem(str(folder), "is not a workspace", remedy)])
    new = {name: content for name, content in kit_sources().items() if name.partition("/")[0] in homes}
    records = (originals.recorded(folder), *originals.released().values())
    update, retired, own = Update(), [], []
    for name in (f"{home}/{name}" for home in homes for name in files_in(folder / home)):
        known = [record[name] for record in records if name in record]
        if not known and name not in new:
            own += [name] if name.endswith(".qmd") else []
        elif edited := _edited(folder, name, known, new.get(name)):
            update.edited.append(edited)
            own.append(name)
        elif name not in new:
            retired.append(name)
    update.held_back = {x: _set_aside(folder, x, new[x]) for x in _held_back(folder, new, update.edited)}
    current = {name: new[name] for name in new if name not in own and name not in update.held_back}
    _write_new(folder, current, update)
    if not (folder / ".gitattributes").exists():
        _write_new(folder, {".gitattributes": GIT_FILES[".gitattributes"]}, update)
    update.needed = _still_named(folder, retired, own)
    for name in (name for name in retired if name not in update.needed):
        (folder / name).unlink()
        update.removed.append(name)
        with suppress(OSError):
            (folder / name).parent.rmdir()
    replace_file(folder / "params" / SCHEMA_FILE, schema_text().encode())
    originals.record(folder, current)
    return update
