"""What the templates can call on: a whole report's figures and tables, or those of one region."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib._inputs.params.yaml_text import read_text
from depmlib._report.markdown import item_markdown, label_of
from depmlib._report.render.text import Markdown
from depmlib._report.saved import Value, read_table, saved_items
from depmlib._report.templates import fill, in_language
from depmlib._shared.errors import RenderError
from depmlib._shared.records import Record
from depmlib._shared.words import word

_LABEL = re.compile(r"(?<!\\)([@#])((fig|tbl|eq|sec)-[\w-]*\w)")


class Templates:
    """The .qmd files of a reports folder. `read` has the text of each that was used."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.read: dict[str, str] = {}

    def filled(self, template: str, names: dict[str, Any]) -> str:
        path = self._folder / f"{template}.qmd"
        if not path.is_file():
            raise RenderError(f"{path} is missing; `depm init --update` in the workspace writes it again")
        text = self.read[str(path)] = read_text(path).replace("\r\n", "\n")
        return re.sub(r"\n{3,}", "\n\n", fill(in_language(text), names, path))


class Part:
    """The notebooks' items in `folder`, and those that the report `made`. `names` are for the templates."""

    def __init__(self, folder: Path, templates: Templates, names: dict[str, Any], made: list[Record]) -> None:
        self.folder, self._templates = folder, templates
        self.saved = saved_items(folder)
        own: dict[str, Record] = {}
        for item in (item for items in self.saved.values() for item in items):
            if own.setdefault(label_of(item), item) is not item:
                kind, name = item["kind"], item["name"]
                raise RenderError(f"two {kind}s are named {name!r}; rename the one in your notebook")
        # A notebook's own table or figure stands in place of the report's of that name.
        self.items = {label_of(item): item for item in made} | own
        self.placed: set[str] = set()
        self._mentioned: set[str] = set()
        self.names = names | {
            name: getattr(self, name) for name in ("section", "show", "has", "rows", "the_rest")
        }

    def _include(self, name: str, text: str) -> Markdown:
        if not text.strip():
            return Markdown()
        (self.folder / "sections" / f"{name}.md").write_text(text.strip() + "\n", "utf-8")
        return Markdown(f"\n{{{{< include sections/{name}.md >}}}}\n")

    def filled(self, template: str) -> str:
        text = self._templates.filled(template, self.names)
        self._mentioned.update(found[2] for found in _LABEL.finditer(text))
        return text

    def section(self, template: str) -> Markdown:
        """Include another template of the reports folder, unless it comes out empty."""
        return self._include(Path(template).name, self.filled(template))

    def has(self, label: str) -> bool:
        """Whether the run has this figure or table."""
        return label in self.items

    def show(self, label: str) -> Markdown:
        """Include a figure or table, such as "fig-map". It appears once, where it is first shown."""
        if label not in self.items:
            raise LookupError(f"this run has no {label}; it has {', '.join(self.items)}")
        if label in self.placed:
            return Markdown()
        self.placed.add(label)
        return self._include(label, item_markdown(self.items[label]))

    def rows(self, name: str, *columns: str) -> list[dict[str, Value]]:
        """The rows of tables/<name>.csv that have all of these columns; none if there is no such table."""
        file = self.folder / "tables" / f"{name}.csv"
        header, lines = read_table(file) if file.is_file() else ([], [])
        found = (dict(zip(header, line, strict=True)) for line in lines)
        return [row for row in found if all(row.get(column) is not None for column in columns)]

    def the_rest(self, but: Collection[str] = ()) -> Markdown:
        """The figures and tables that the notebooks saved, and that are not yet shown."""
        labels = (label_of(item) for items in self.saved.values() for item in items)
        return Markdown("\n".join(self.show(label) for label in labels if label not in but))

    def still_to_show(self) -> str:
        """The figures and tables that the text refers to, but that no template has shown."""
        return "".join(self.show(label) for label in self.items if label in self._mentioned)


class RegionPart(Part):
    """A region fills the same templates as a whole survey, so its `number` is added to its labels."""

    def __init__(
        self, folder: Path, templates: Templates, names: dict[str, Any], made: list[Record], number: int
    ) -> None:
        super().__init__(folder, templates, names, made)
        self.number = number
        for label, item in self.items.items():
            caption = word("report.region_caption", region=names["region"], caption=item["caption"])
            file = quote(f"{folder.parent.name}/{folder.name}/{item.get('file')}")
            self.items[label] = item | {"caption": caption, "file": file}

    def _include(self, name: str, text: str) -> Markdown:
        return Markdown(f"\n{text.strip()}\n" if text.strip() else "")

    def relabelled(self, text: str) -> str:
        def own(found: re.Match[str]) -> str:
            is_own = found[2] in self.items or found[3] in ("eq", "sec")
            return f"{found[0]}-region-{self.number}" if is_own else found[0]

        return _LABEL.sub(own, text)
