"""Writes a run folder's Quarto project: report.qmd, its sections, and the files that style it."""

from datetime import date
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib._inputs.params.model import SHARED
from depmlib._inputs.params.steps import OF_A_STOCK, READS
from depmlib._report.author import AuthorText
from depmlib._report.context import region_contexts, report_context
from depmlib._report.job import ReportJob
from depmlib._report.markdown import item_markdown, label_of
from depmlib._report.own_notebooks import notebook_outputs
from depmlib._report.parts import Part, RegionPart, Templates
from depmlib._report.project import copy_project
from depmlib._report.render.pictures import copy_picture
from depmlib._report.render.places import Origins
from depmlib._report.render.text import Markdown, code_block, escape, front_matter
from depmlib._report.templates import fill
from depmlib._report.workbook import FILE as WORKBOOK
from depmlib._report.workbook import write_workbook
from depmlib._shared.languages import current, file_name, translated
from depmlib._shared.numbers import day
from depmlib._shared.words import entry, word


class _Report(Part):
    """One report being written. Its public methods, but for `write`, are for the templates to call."""

    def __init__(self, folder: Path, job: ReportJob, author: AuthorText) -> None:
        super().__init__(folder, Templates(job.sources), *report_context(folder, job))
        self._kind, self._author, self._lang = job.kind, author, job.lang
        self.names["workbook"] = file_name(WORKBOOK, job.lang, self.names["manifest"].get("parameters", {}))
        self._pictures: dict[Path, str] = {}
        self._seen: list[Any] = []
        self.names["first_time"] = self.first_time
        self._regions = [
            RegionPart(place, self._templates, names, made, number)
            for number, (place, names, made) in enumerate(region_contexts(folder, self.names), 1)
        ]
        for name in (
            "further_results",
            "in_each_region",
            "in_regions_alike",
            "link",
            "page_of",
            "title_block",
        ):
            self.names[name] = getattr(self, name)
        # The author's text is filled first, so a figure that it shows is not shown again elsewhere.
        self.names["discussion"] = Markdown(self._authors(author).strip())

    def _authors(self, author: AuthorText) -> str:
        """An author's text, filled, with its pictures copied and its own files included."""
        self._templates.read[str(author.file)] = "\n" * author.offset + author.body
        text = fill(author.with_pictures(self._picture), self.names, author.file, author.offset)
        lines = ((line, author.included(line)) for line in text.split("\n"))
        return "\n".join(f"{self._authors(other)}\n" if other else line for line, other in lines)

    def _picture(self, file: Path) -> str:
        if file not in self._pictures:
            copy = copy_picture(file, self.folder / "sections" / f"picture-{len(self._pictures) + 1}")
            self._pictures[file] = f"sections/{copy.name}"
        return self._pictures[file]

    def first_time(self, subject: Any) -> bool:
        """Whether no template, of any region, has yet asked about `subject`."""
        self._seen.append(subject)
        return self._seen.count(subject) == 1

    def in_each_region(self, template: str) -> Markdown:
        """Include a template once for each region, filled from that region's results."""
        texts = (part.relabelled(part.filled(template)) for part in self._regions)
        return self._include(Path(template).name, "\n\n".join(texts))

    def in_regions_alike(self, template: str, having: str) -> Markdown:
        """The same for a template with no figures or tables, and the regions `having` this fact.

        Regions in which it comes out the same share one copy, and `alike` names them if there are others.
        """
        groups: dict[str, list[RegionPart]] = {}
        for part in self._regions:
            if having in part.names["facts"]:
                groups.setdefault(part.filled(template), []).append(part)
        texts = []
        for first, *others in groups.values():
            alike = [part.names["region"] or word("report.all_regions") for part in (first, *others)]
            first.names["alike"] = alike if len(groups) > 1 else []
            texts.append(first.relabelled(first.filled(template)))
            first.names["alike"] = []
        return self._include(Path(template).name, "\n\n".join(texts))

    def further_results(self) -> Markdown:
        """What the notebooks saved that no template has shown, and the outputs of the user's own."""
        blocks = []
        ran = self.names["ran"]
        for step in dict.fromkeys([*ran, *self.saved]):
            saved = self.saved.get(step, [])
            labels = [label for label in map(label_of, saved) if label not in self.placed]
            plain = step.partition(".")[0] not in (*READS, *OF_A_STOCK) and not saved and step in ran
            if not labels and not plain:
                continue
            outputs = notebook_outputs(self.folder, step, plain) if step in ran else None
            shown = [self.show(label) for label in labels] + [
                code_block(part) if isinstance(part, str) else item_markdown(part)
                for part in (outputs.parts if outputs else ())
            ]
            if shown:
                blocks += [f"## {escape(translated(outputs.title) if outputs else step)}", *shown]
        return Markdown("\n\n".join(blocks))

    def page_of(self, notebook: str) -> Markdown:
        """A link to an executed notebook's page, by its title."""
        title = notebook_outputs(self.folder, notebook, with_outputs=False).title
        if current.get():
            title = entry("report.notebooks").get(notebook.partition(".")[0], translated(title))
        if (region := notebook.partition(".")[2]) and self._regions:
            title = word(
                "report.in_region",
                text=title,
                region=word("report.all_regions") if region == SHARED else region,
            )
        return self.link(title, "notebooks", f"{notebook}.html")

    @staticmethod
    def link(text: str, *path: str) -> Markdown:
        """A link to a file, by the parts of its path from the run folder."""
        return Markdown(f"[{escape(text)}]({'/'.join(quote(part, safe='') for part in path)})")

    def title_block(self, title: str, subtitle: str, banner: str | None) -> Markdown:
        """The front matter. The author's own fields replace the template's."""
        fields: dict[str, Any] = {
            "title": title,
            "subtitle": subtitle,
            "date": day(self.names["manifest"]["created"]),
        }
        file = self._author.file
        for key, value in self._author.fields.items():
            if key == "date" and value in ("today", "now"):
                fields[key] = day(date.today())
            elif key != "reference-doc" and value is not None:
                marked_up = key in ("title", "subtitle")
                values = value if isinstance(value, list) else [value]
                filled = [fill(str(x), self.names, file, markdown=marked_up) for x in values]
                fields[key] = (
                    filled if key == "author" else (Markdown if marked_up else str)(", ".join(filled))
                )
        fields |= {"running-title": fields["title"], "banner": banner, "words": entry("report.parts")}
        return Markdown(front_matter(fields | {"lang": self._lang}))

    def write(self) -> Origins:
        text = self.filled(self._kind) + self.still_to_show()
        text += "".join(part.relabelled(part.still_to_show()) for part in self._regions)
        (self.folder / "report.qmd").write_text(text.strip() + "\n", "utf-8")
        if self._kind == "survey":
            write_workbook(self.folder, self.names)
        return self._templates.read


def write_sources(folder: Path, job: ReportJob) -> Origins:
    """Fill the templates from the run's results, and copy the rest of the reports folder beside them.

    Returns the texts that were filled, so that `render` can name the line of a fault.
    """
    author = job.author()
    copy_project(job.sources, folder, author.fields.get("reference-doc"))
    return _Report(folder, job, author).write()
