"""What the commands print. Text is never read as markup, and control characters never reach the terminal."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Terminal:
    def __init__(self) -> None:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # A log in a code page would show a minus sign as a question mark.
                stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
        self._out, self._err = Console(soft_wrap=True), Console(soft_wrap=True, stderr=True)
        self._said: set[str] = set()
        self._here = ""
        with suppress(OSError):
            self._here = f"{Path.cwd()}{os.sep}"

    def _clean(self, text: str) -> str:
        """With paths as short as they can be from the current folder."""
        if self._here:
            text = re.sub(rf"(?<![^\s'\"(]){re.escape(self._here)}", "", text)
        return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)

    def say(self, text: str = "", style: str = "") -> None:
        self._out.print(Text(self._clean(text), style))

    def warn(self, warning: object) -> None:
        if (text := f"Warning: {warning}") not in self._said:
            self._said.add(text)
            self._err.print(Text(self._clean(text), "yellow"))

    def fail(self, text: str) -> None:
        self._err.print(Text(self._clean(text), "red"))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> None:
        """Aligned columns that are never cut or wrapped. A column with no entries is left out."""
        shown = [i for i in range(len(header)) if any(row[i] for row in rows)]
        lines = [[self._clean(row[i]).replace("\n", " ") for i in shown] for row in (header, *rows)]
        widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
        for number, line in enumerate(lines):
            cells = []
            for i, text, width in zip(shown, line, widths, strict=True):
                space = " " * (width - cell_len(text))
                cells.append(space + text if i in right else text + space)
            self.say("  ".join(cells).rstrip(), "" if number else "bold")

    @contextmanager
    def progress(self, total: int) -> Iterator[Callable[[], None]]:
        """A bar on a terminal, and nothing in a log."""
        if not self._err.is_terminal:
            yield lambda: None
            return
        from rich import progress

        columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn())
        with progress.Progress(
            "Running", *columns, console=self._err, transient=True, refresh_per_second=4
        ) as bar:
            task = bar.add_task("", total=total)
            yield lambda: bar.advance(task)
