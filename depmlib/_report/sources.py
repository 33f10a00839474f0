"""Writes a run folder's Quarto project: report.qmd, its sections, and the files that style it."""

import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib._digests import files_in
from depmlib._errors import RenderError
from depmlib._params.steps import READS, SERIES
from depmlib._params.yaml_text import read_text
from depmlib._records import Record, read_records
from depmlib._render.text import code_block, escape, front_matter
from depmlib._report.context import report_context
from depmlib._report.job import ReportJob
from depmlib._report.markdown import Markdown, item_markdown, label_of
from depmlib._report.own_notebooks import notebook_outputs
from depmlib._report.templates import fill


class _Report:
    """One report being written. Its public methods are the functions that the templates call."""

    def __init__(self, folder: Path, job: ReportJob) -> None:
        self._folder, self._job, self._author = folder, job, job.author()
        self._names, made_here = report_context(folder, job)
        self._saved = {record["step"]: record["items"] for record in read_records(folder)}
        self._items: dict[str, Record] = {}
        for item in [*made_here, *(item for items in self._saved.values() for item in items)]:
            if self._items.setdefault(label_of(item), item) is not item:
                raise RenderError(
                    f"two {item['kind']}s are named {item['name']!r}; rename the one in your notebook"
                )
        self._placed: set[str] = set()
        functions = (self.section, self.show, self.has, self.further_results, self.link, self.title_block)
        self._names |= {function.__name__: function for function in functions}
        # The author's text is filled first, so a figure that it shows is not shown again elsewhere.
        self._names["discussion"] = self._discussion()

    def _discussion(self) -> Markdown:
        author = self._author
        text = fill(author.body, self._names, author.file, author.offset).strip()
        for number, (path, file) in enumerate(author.pictures().items(), 1):
            copy = f"sections/picture-{number}{file.suffix.lower()}"
            shutil.copyfile(file, self._folder / copy)
            text = text.replace(f"]({path})", f"]({copy})")
        return Markdown(text)

    def _include(self, name: str, text: str) -> Markdown:
        if not text.strip():
            return Markdown()
        (self._folder / "sections" / f"{name}.md").write_text(text.strip() + "\n", "utf-8")
        return Markdown(f"\n{{{{< include sections/{name}.md >}}}}\n")

    def _filled(self, template: str) -> str:
        path = self._job.sources / f"{template}.qmd"
        if not path.is_file():
            raise RenderError(f"{path} is missing; `depm init` in the workspace writes it again")
        text = fill(read_text(path).replace("\r\n", "\n"), self._names, path)
        return re.sub(r"\n{3,}", "\n\n", text)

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
        for key, value in self._author.fields.items():
            if key != "reference-doc" and value is not None:
                values = value if isinstance(value, list) else [value]
                filled = [fill(str(x), self._names, self._author.file, markdown=False) for x in values]
                fields[key] = filled if key == "author" else ", ".join(filled)
        return Markdown(front_matter(fields | {"running-title": fields["title"], "banner": banner}))

    def write(self) -> None:
        (self._folder / "report.qmd").write_text(self._filled(self._job.kind).strip() + "\n", "utf-8")
        if reference := self._author.fields.get("reference-doc"):
            shutil.copyfile(reference, self._folder / "style" / "reference.docx")


def write_sources(folder: Path, job: ReportJob) -> None:
    """Fill the templates from the run's results, and copy the rest of the reports folder beside them."""
    for name in ("sections", "style"):
        (folder / name).mkdir(exist_ok=True)
    for name in files_in(job.sources):
        if not name.endswith(".qmd"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(job.sources / name, folder / name)
    _Report(folder, job).write()
