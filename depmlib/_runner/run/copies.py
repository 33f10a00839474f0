"""The copies of the base series' reports and hand-over files, in the stock's own folder."""

import html
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from urllib.parse import quote

from depmlib._inputs.params.load import BASE
from depmlib._report.render.engine import FORMATS
from depmlib._runner.store import folders
from depmlib._runner.store.edits import keep_files
from depmlib._runner.store.held import HeldError, patiently
from depmlib._runner.store.manifest import Saved, find_run
from depmlib._runner.store.names import SERIES_FOLDER, STOCK_FILES
from depmlib._runner.store.versions import versions_of


def with_links_from_above(page: str, prefix: str) -> str:
    """A page whose relative links still work when it is moved up to the stock's folder.

    >>> with_links_from_above('<a href="notebooks/a.html">a href="b"</a><a href="#top">', "_series/base/")
    '<a href="_series/base/notebooks/a.html">a href="b"</a><a href="#top">'
    """
    link = r"""(<a\s(?:[^<>]*?\s)?href=")(?![#/"]|[A-Za-z][A-Za-z0-9+.-]*:)"""
    untouched = r"<(script|style)\b.*?</\2>"
    return re.sub(
        f"{link}|{untouched}",
        lambda found: found[1] + html.escape(prefix) if found[1] else found[0],
        page,
        flags=re.DOTALL,
    )


def _names(*folders: Path) -> list[str]:
    """The files that are copied, with the reports in further languages that these folders have."""
    further = (x.name for folder in folders for suffix in FORMATS for x in folder.glob(f"report.*.{suffix}"))
    return [*STOCK_FILES, *sorted(set(further))]


def _copy(run: Saved, name: str) -> bytes | None:
    if not (source := run.folder / name).is_file():
        return None
    if not name.endswith(".html"):
        return source.read_bytes()
    return with_links_from_above(
        source.read_text("utf-8", "replace"), quote(f"{SERIES_FOLDER}/{BASE}/")
    ).encode()


def untouched_copies(folder: Path) -> set[str]:
    """The stock's files that are copies of this series, or of a version whose copy could not be replaced."""

    def sources() -> Iterator[Saved]:
        yield from filter(None, [find_run(folder)])
        yield from reversed(versions_of(folder))

    stock = folder.parents[1]
    found = {name: (stock / name).read_bytes() for name in _names(stock) if (stock / name).is_file()}
    return {name for name, content in found.items() if any(_copy(x, name) == content for x in sources())}


def withdraw_copies(folder: Path, untouched: set[str]) -> None:
    for path in (folder.parents[1] / name for name in untouched):
        patiently(partial(path.unlink, missing_ok=True), path)


def copy_to_stock(run: Saved, untouched: set[str], kept: list[Path]) -> None:
    """Remove the copies that the series now lacks. A file of anyone else's that is in the way is `kept`."""
    stock, held = run.folder.parents[1], []
    for name in _names(run.folder, stock):
        content, target = _copy(run, name), stock / name
        try:
            if content is None:
                withdraw_copies(run.folder, untouched & {name})
                continue
            if target.is_file() and name not in untouched and target.read_bytes() != content:
                kept.append(keep_files(run.folder, stock, [name]))
            folders.write_whole(target, content)
        except HeldError as error:
            held.append(str(error))
    if held:
        raise HeldError("\n".join(held))
