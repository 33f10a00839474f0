"""Where a notebook saves figures, tables and findings for the report, showing each as it goes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from IPython.display import Image, display

from depmlib._notebook.cells import plain, with_index, write_csv
from depmlib._notebook.display import ROWS_IN_VIEW, Columns, Printed, printed, say, show_markdown, show_table
from depmlib._shared import languages, words
from depmlib._shared.findings import Check
from depmlib._shared.languages import Language, joined, speaking, translatable, translated
from depmlib._shared.numbers import unit_label
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record, new_record, record_path, write_json
from depmlib._shared.words import word

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: A longer table is cut short in the report or the notebook, and whole in its CSV file.
MAX_REPORT_ROWS, MAX_NOTEBOOK_ROWS = 200, 3000


def _with_unit(text: str, name: str) -> str:
    unit = unit_label(QUANTITIES[name].unit) if name in QUANTITIES else ""
    return f"{text} ({unit})" if unit else text


@translatable
def titled(name: str) -> str:
    """A quantity's symbol with its unit, for a reader."""
    return _with_unit(words.symbol(name), name)


def _checked_name(name: str) -> str:
    if not re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", name):
        raise ValueError(f"{name!r} cannot name a figure or table; use lower-case letters, digits, - and _")
    return name


@translatable
def _worded_columns(name: str, table: pd.DataFrame) -> Columns:
    """The columns that the words list for a table. `others` heads any that they cannot know, if it is set."""
    listed = words.entry(f"tables.{name}.columns")
    if isinstance(listed, list):
        listed = {column: words.entry(f"columns.{column}") for column in listed}
    if others := words.entry(f"tables.{name}.others", None):
        title, style = (others, None) if isinstance(others, str) else others
        return dict(listed) | {x: (title.replace("#", str(x)), style) for x in table if x not in listed}
    return dict(listed)


class Output:
    """What one notebook adds to a run. Everything is saved at once.

    With no `folder`, only the record is kept: nothing is shown, drawn or written.
    """

    def __init__(self, name: str, folder: Path | None, simulated: bool) -> None:
        if not re.fullmatch(r"\w[\w .-]*", name):
            raise ValueError(f"{name!r} cannot name a step; use the notebook's file name without .ipynb")
        self.folder, self._simulated = folder, simulated
        self.name = name
        #: Whether the notebook is today's copy of one of the kit's, whose cells get notes.
        self.marks_cells = False
        #: Whether a cell that is not the kit's has run.
        self.is_edited = False
        self._accepted: Mapping[str, str] = {}
        self.saved = new_record(name)
        #: The report's tables and figures in each further language, by kind and name.
        self._translations: dict[Language, dict[tuple[str, str], Record]] = {
            language: {} for language in languages.further.get() if folder
        }
        self.saved["facts"]["simulated"] = simulated
        if folder:
            pd.set_option("display.html.use_mathjax", False)
            pd.set_option("display.max_rows", 30)
        if simulated:
            self.note("simulated", strong=True)

    def _save(self) -> None:
        if self.folder:
            write_json(record_path(self.folder, self.saved["step"]), self.saved)
            for language, items in self._translations.items():
                path = self.folder / languages.FOLDER / language.tag / f"{self.saved['step']}.json"
                write_json(path, {"texts": language.known, "items": list(items.values())})

    def _put_item(self, make: Callable[[], Record]) -> Record:
        """Make a table or figure for the report, in each of its languages. Returns the English one."""
        with speaking(None):
            item = make()
        for language, items in self._translations.items():
            with speaking(language):
                items[item["kind"], item["name"]] = make()
        self._put("items", item, "kind", "name")
        return item

    def _put(self, key: str, entry: dict[str, Any], *identity: str) -> None:
        """Add an entry in place of its earlier self, so that running a cell twice does no harm."""
        others = [old for old in self.saved[key] if any(old[field] != entry[field] for field in identity)]
        self.saved[key] = [*others, entry]
        self._save()

    def note(self, key: str, /, strong: bool = False, anchor: str = "", **values: Any) -> None:
        if self.folder:
            say(word(f"notes.{key}", **values), strong, anchor)

    @staticmethod
    def label(name: str) -> str:
        """A quantity's name with its unit, such as "W (g)". Saved tables hold it, so it never changes."""
        return _with_unit(name, name)

    def fact(self, **facts: Any) -> None:
        """Save numbers or words that the report may quote as `facts.<name>`."""
        self.saved["facts"] |= plain(facts)
        self._save()

    def check(self, check: Check) -> None:
        """Show a check. A failed doubt goes on the report's first page, and a failed caveat in its body."""
        reason = None if check.passed else self._accepted.get(check.id)
        self._put("checks", asdict(check) | ({"accepted": reason} if reason else {}), "id", "name")
        verdict = "passed" if check.passed else "accepted" if reason else check.kind
        self.note(verdict, strong=verdict == "doubt", check=check, reason=reason)

    def pass_over(self) -> None:
        """Mark a cell that this survey does not use, so that the notebook's page leaves it out."""
        display({"text/plain": word("notebook.unused")}, metadata={"depm": "unused"}, raw=True)

    def explain(self, name: str, /, **values: Any) -> None:
        """Show the equation under `workings.<name>` in `reports/words/`, with these values put in."""
        if self.folder:
            caution = f"*{word('notebook.kits_equation')}*\n\n" if self.is_edited else ""
            working = words.working(name, **values)
            show_markdown(caution + working if "$" in working else working)

    def show(self, name: str, frame: pd.DataFrame, /, **values: Any) -> None:
        """Show and save a table, with the caption and columns under `tables.<name>` in `reports/words/`."""
        if self.folder and not frame.empty:
            table = with_index(self.save(name, frame))
            in_report = words.has(f"tables.{name}.in_report")
            caption = word(f"tables.{name}.caption", **values)
            as_text = partial(printed, table, _worded_columns(name, table), MAX_NOTEBOOK_ROWS)
            self._show(name, len(table), caption, as_text, in_report)

    def draw(self, name: str, plot: Callable[..., "Figure"], /, *arguments: Any, **values: Any) -> None:
        """Show and save `plot(*arguments)`, with the caption under `figures.<name>` in `reports/words/`."""
        if self.folder:
            self._draw_captioned(name, word(f"figures.{name}", **values), plot, *arguments)

    def _draw_captioned(
        self, name: str, caption: str, plot: Callable[..., "Figure"], *arguments: Any
    ) -> None:
        """The same, with this caption. The figure is drawn again for each further language."""
        if self.folder:
            self._show_figure(
                self._put_item(lambda: self._saved(name, plot(*translated(arguments)), caption))
            )

    def figure(self, name: str, figure: "Figure", caption: str, alt: str | None = None) -> None:
        """Show a Matplotlib figure and save it for the report, where it is `@fig-<name>`."""
        _checked_name(name)
        if self.folder:
            item = self._saved(name, figure, caption, alt)
            self._show_figure(
                self._put_item(lambda: item | translated({x: item[x] for x in ("caption", "alt")}))
            )

    def _saved(self, name: str, figure: "Figure", caption: str, alt: str | None = None) -> Record:
        from depmlib._notebook.plots.style import save

        assert self.folder
        file, caption = f"figures/{_checked_name(name)}.png", translated(caption)
        if language := languages.current.get():
            file = f"{languages.FOLDER}/{language.tag}/{file}"
        alt = alt or str(figure.get_label()) or caption
        (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / file).write_bytes(save(figure, self._simulated))
        return {"kind": "figure", "name": name, "file": file, "caption": caption, "alt": alt}

    def _show_figure(self, item: Record) -> None:
        assert self.folder
        display(Image((self.folder / item["file"]).read_bytes(), alt=escape(item["alt"]), width=680))
        say(item["caption"])

    def save(self, name: str, frame: pd.DataFrame) -> pd.DataFrame:
        """Write `tables/<name>.csv` for the reviewer, outside the report. Returns the frame."""
        if self.folder:
            write_csv(self.folder / "tables" / f"{_checked_name(name)}.csv", frame, self._simulated)
        return frame

    def publish(self, name: str, frame: pd.DataFrame) -> None:
        """Write `<name>.csv` beside the report, for use in other programs."""
        if self.folder:
            write_csv(self.folder / f"{_checked_name(name)}.csv", frame, self._simulated)

    def table(
        self,
        name: str,
        frame: pd.DataFrame,
        caption: str,
        columns: Mapping[str, str | tuple[str, str]] | None = None,
    ) -> None:
        """Show a table and save it as CSV and for the report, where it is `@tbl-<name>`.

        `columns` picks the columns to print, each with its header or (header, style). Styles are `t`,
        `count`, `exact`, `p`, `%` and `+%`. A picked column that is absent or empty is not printed.
        """
        if self.folder and not frame.empty:
            table = with_index(self.save(name, frame))
            self._show(name, len(table), caption, partial(printed, table, columns, MAX_NOTEBOOK_ROWS), True)

    def _show(
        self, name: str, rows: int, caption: str, as_text: Callable[[], Printed], in_report: bool
    ) -> None:
        file, text = f"tables/{name}.csv", as_text()

        def with_size(most: int) -> str:
            note = word("notes.cut_short", shown=most, rows=rows, file=file) if rows > most else ""
            return joined([caption, note])

        def item() -> Record:
            shown = as_text() if languages.current.get() else text
            about = {"kind": "table", "name": name, "file": file, "caption": with_size(MAX_REPORT_ROWS)}
            return about | vars(shown) | {"rows": shown.rows[:MAX_REPORT_ROWS]}

        if in_report:
            self._put_item(item)
        if ROWS_IN_VIEW < rows <= MAX_NOTEBOOK_ROWS:
            show_table(text, f"{caption} {word('notes.scrolls', rows=rows, file=file)}")
        else:
            show_table(text, with_size(MAX_NOTEBOOK_ROWS))

    def view(self, name: str, table: pd.DataFrame) -> None:
        """Show a table that repeats what is saved elsewhere."""
        if self.folder and not table.empty:
            text = printed(table, _worded_columns(name, table), MAX_NOTEBOOK_ROWS)
            show_table(text, word(f"tables.{name}.caption"))
