"""Writes a run folder's Quarto project: report.qmd, its sections, and the files that style it."""

import re
from datetime import date
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib._errors import RenderError
from depmlib._params.steps import READS, SERIES
from depmlib._params.yaml_text import read_text
from depmlib._records import Record, read_records
from depmlib._render.pictures import copy_picture
from depmlib._render.places import Origins
from depmlib._render.text import Markdown, code_block, escape, front_matter
from depmlib._report.author import AuthorText
from depmlib._report.context import report_context
from depmlib._report.job import ReportJob
from depmlib._report.markdown import item_markdown, label_of
from depmlib._report.own_notebooks import notebook_outputs
from depmlib._report.project import copy_project
from depmlib._report.saved import Value, read_table
from depmlib._report.templates import fill
from depmlib._report.workbook import write_workbook
from depmlib._words import entry

_MENTION = re.compile(r"(?<!\\)@((?:fig|tbl)-[\w-]*\w)")


class _Report:
    """One report being written. Its public methods are the functions that the templates call."""

    def __init__(self, folder: Path, job: ReportJob, author: AuthorText) -> None:
        self._folder, self._job, self._author = folder, job, author
        self.origins: dict[str, str] = {}
        self._pictures: dict[Path, str] = {}
        self._names, made_here = report_context(folder, job)
        self._saved = {record["step"]: record["items"] for record in read_records(folder)}
        self._items: dict[str, Record] = {}
        for item in (item for items in self._saved.values() for item in items):
            if self._items.setdefault(label_of(item), item) is not item:
                raise RenderError(
                    f"two {item['kind']}s are named {item['name']!r}; rename the one in your notebook"
                )
        # A notebook's own table or figure stands in place of the report's of that name.
        self._items = {label_of(item): item for item in made_here} | self._items
        self._placed: set[str] = set()
        self._mentioned: set[str] = set()
        functions = (
            "section",
            "show",
            "has",
            "rows",
            "further_results",
            "link",
            "notebook_title",
            "title_block",
        )
        self._names |= {name: getattr(self, name) for name in functions}
        # The author's text is filled first, so a figure that it shows is not shown again elsewhere.
        self._names["discussion"] = Markdown(self._authors(author).strip())

    def _authors(self, author: AuthorText) -> str:
        """An author's text, filled, with its pictures copied and its own files included."""
        self.origins[str(author.file)] = "\n" * author.offset + author.body
        text = fill(author.with_pictures(self._picture), self._names, author.file, author.offset)
        lines = ((line, author.included(line)) for line in text.split("\n"))
        return "\n".join(f"{self._authors(other)}\n" if other else line for line, other in lines)

    def _picture(self, file: Path) -> str:
        if file not in self._pictures:
            copy = copy_picture(file, self._folder / "sections" / f"picture-{len(self._pictures) + 1}")
            self._pictures[file] = f"sections/{copy.name}"
        return self._pictures[file]

    def _include(self, name: str, text: str) -> Markdown:
        if not text.strip():
            return Markdown()
        (self._folder / "sections" / f"{name}.md").write_text(text.strip() + "\n", "utf-8")
        return Markdown(f"\n{{{{< include sections/{name}.md >}}}}\n")

    def _filled(self, template: str) -> str:
        path = self._job.sources / f"{template}.qmd"
        if not path.is_file():
            raise RenderError(f"{path} is missing; `depm init` in the workspace writes it again")
        text = self.origins[str(path)] = read_text(path).replace("\r\n", "\n")
        text = re.sub(r"\n{3,}", "\n\n", fill(text, self._names, path))
        self._mentioned.update(_MENTION.findall(text))
        return text

    def section(self, template: str) -> Markdown:
        """Include another template of the reports folder, unless it comes out empty."""
        return self._include(Path(template).name, self._filled(template))

    def has(self, label: str) -> bool:
        """Whether the run has this figure or table."""
        return label in self._items

    def show(self, label: str) -> Markdown:
        """Include a figure or table, such as "fig-map". It appears once, where it is first shown."""
        if label not in self._items:
            raise LookupError(f"this run has no {label}; it has {', '.join(self._items)}")
        if label in self._placed:
            return Markdown()
        self._placed.add(label)
        return self._include(label, item_markdown(self._items[label]))

    def rows(self, name: str, *columns: str) -> list[dict[str, Value]]:
        """The rows of tables/<name>.csv that have all of these columns; none if there is no such table."""
        file = self._folder / "tables" / f"{name}.csv"
        header, lines = read_table(file) if file.is_file() else ([], [])
        found = (dict(zip(header, line, strict=True)) for line in lines)
        return [row for row in found if all(row.get(column) is not None for column in columns)]

    def further_results(self) -> Markdown:
        """What the notebooks saved that no template has shown, and the outputs of the user's own."""
        blocks = []
        ran = self._names["ran"]
        for step in dict.fromkeys([*ran, *self._saved]):
            saved = self._saved.get(step, [])
            labels = [label for label in map(label_of, saved) if label not in self._placed]
            plain = step not in (*READS, SERIES) and not saved and step in ran
            if not labels and not plain:
                continue
            outputs = notebook_outputs(self._folder, step, plain) if step in ran else None
            shown = [self.show(label) for label in labels] + [
                code_block(part) if isinstance(part, str) else item_markdown(part)
                for part in (outputs.parts if outputs else ())
            ]
            if shown:
                blocks += [f"## {escape(outputs.title if outputs else step)}", *shown]
        return Markdown("\n\n".join(blocks))

    def notebook_title(self, name: str) -> str:
        return notebook_outputs(self._folder, name, with_outputs=False).title

    @staticmethod
    def link(text: str, *path: str) -> Markdown:
        """A link to a file, by the parts of its path from the run folder."""
        return Markdown(f"[{escape(text)}]({'/'.join(quote(part, safe='') for part in path)})")

    def title_block(self, title: str, subtitle: str, banner: str | None) -> Markdown:
        """The front matter. The author's own fields replace the template's."""
        fields: dict[str, Any] = {
            "title": title,
            "subtitle": subtitle,
            "date": self._names["manifest"]["created"][:10],
        }
        file = self._author.file
        for key, value in self._author.fields.items():
            if key == "date" and value in ("today", "now"):
                fields[key] = date.today().isoformat()
            elif key != "reference-doc" and value is not None:
                marked_up = key in ("title", "subtitle")
                values = value if isinstance(value, list) else [value]
                filled = [fill(str(x), self._names, file, markdown=marked_up) for x in values]
                fields[key] = (
                    filled if key == "author" else (Markdown if marked_up else str)(", ".join(filled))
                )
        fields |= {"running-title": fields["title"], "banner": banner, "words": entry("report.parts")}
        return Markdown(front_matter(fields))

    def write(self) -> None:
        """A figure or table that the text refers to, but no template shows, goes at the end."""
        text = self._filled(self._job.kind)
        text += "".join(self.show(label) for label in self._items if label in self._mentioned)
        (self._folder / "report.qmd").write_text(text.strip() + "\n", "utf-8")
        if self._job.kind == "survey":
            write_workbook(self._folder, self._names)


def write_sources(folder: Path, job: ReportJob) -> Origins:
    """Fill the templates from the run's results, and copy the rest of the reports folder beside them.

    Returns the texts that were filled, so that `render` can name the line of a fault.
    """
    author = job.author()
    copy_project(job.sources, folder, author.fields.get("reference-doc"))
    report = _Report(folder, job, author)
    report.write()
    return report.origins
