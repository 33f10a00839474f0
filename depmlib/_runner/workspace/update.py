"""`depm init --update`: the kit's new notebooks and report sources, in place of those nobody edited."""

from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import count
from pathlib import Path

from depmlib._inputs.params.schema import SCHEMA_FILE, schema_text
from depmlib._runner.workspace import originals
from depmlib._runner.workspace.init import GIT_FILES, kit_sources, subject_of, with_subject
from depmlib._runner.workspace.originals import hashed, lines_of, replace_file
from depmlib._shared.digests import files_in
from depmlib._shared.errors import InputError, Problem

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


def update_workspace(folder: Path) -> Update:
    """A workspace with no notebooks/, or no reports/, goes on using the packaged ones."""
    homes = [name for name in ("notebooks", "reports") if (folder / name).is_dir()]
    if not homes or not (folder / "params").is_dir():
        remedy = "Name the folder that holds params/ and notebooks/ or reports/, or leave out --update."
        raise InputError([Problem(str(folder), "is not a workspace", remedy)])
    new = {name: content for name, content in kit_sources().items() if name.partition("/")[0] in homes}
    present = [f"{home}/{name}" for home in homes for name in files_in(folder / home)]
    records = (originals.recorded(folder), *originals.released().values())
    update, current, retired, own = Update(), {}, [], []
    for name in present:
        known = [record[name] for record in records if name in record]
        if not known and name not in new:
            own += [name] * name.endswith(".qmd")
            continue
        lines = lines_of(name, (folder / name).read_bytes())
        latest = hashed(lines_of(name, new[name])) if name in new else None
        if hashed(lines) == latest:
            current[name] = new[name]
        elif hashed(lines) not in known:
            newer = latest is not None and known[:1] != [latest]
            aside = _set_aside(folder, name, new[name]) if newer else None
            edits = min((_edits(x, lines) for x in (*known, latest) if x is not None), key=len)
            update.edited.append(Edited(name, edits, aside, retired=latest is None))
            own.append(name)
        elif latest is None:
            retired.append(name)
        else:
            replace_file(folder / name, _as_the_user_points_it(folder, name, new[name]))
            current[name] = new[name]
            update.replaced.append(name)
    for name in (name for name in new if not (folder / name).exists()):
        replace_file(folder / name, new[name])
        current[name] = new[name]
        update.added.append(name)
    if not (folder / ".gitattributes").exists():
        replace_file(folder / ".gitattributes", GIT_FILES[".gitattributes"])
        update.added.append(".gitattributes")
    update.needed = _still_named(folder, retired, own)
    for name in (name for name in retired if name not in update.needed):
        (folder / name).unlink()
        update.removed.append(name)
        with suppress(OSError):
            (folder / name).parent.rmdir()
    replace_file(folder / "params" / SCHEMA_FILE, schema_text().encode())
    originals.record(folder, current)
    return update
