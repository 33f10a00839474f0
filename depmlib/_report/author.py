"""An author's own text: its front matter, and the files that it includes and shows."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from depmlib._inputs.params.faults import nearest
from depmlib._inputs.params.yaml_text import parse_yaml, read_text
from depmlib._report.render.faults import INCLUDE, faults_in, unclosed_blocks
from depmlib._shared.errors import InputError, Problem

_FIELDS = ("title", "subtitle", "author", "date", "reference-doc")
#: What is printed of an author besides the name, and of an affiliation.
_DETAILS = ("affiliation", "affiliations", "email", "orcid", "url")
_ADDRESS = ("department", "name", "address", "city", "region", "state", "postal-code", "country", "url")
_IMAGES = (".png", ".jpg", ".jpeg", ".svg", ".pdf", ".gif", ".webp", ".tif", ".tiff", ".bmp")
#: Filling a text takes these out.
_COMMENT = re.compile(r"<!--#.*?#-->", re.DOTALL)
#: Each way to write a picture's path, as what comes before it and the path itself.
_PICTURES = (
    re.compile(r"""(!\[(?:[^][]|\[[^][]*\])*\]\( *)(<[^>\n]+>|(?:[^()\n]|\([^()\n]*\))+?)(?= *\)| +["'])"""),
    re.compile(r"""^( {0,3}\[[^]^]+\]: *)(<[^>\n]+>|.+?)(?= *$| +["'])""", re.MULTILINE),
    re.compile(r"""(<img\b[^>]*?\bsrc=["'])([^"'\n]+)""", re.IGNORECASE),
)


@dataclass(frozen=True)
class AuthorText:
    """An author's file: the fields of its front matter, and its Markdown."""

    file: Path
    fields: dict[str, Any]
    body: str = ""
    #: Lines of the file before `body`, so that an error can name the right one.
    offset: int = 0
    #: The texts through which this one is included, from the outermost.
    parents: tuple[Path, ...] = field(default=(), repr=False)

    def _beside(self, written: str) -> Path | None:
        """The file at a path from the main text, as Quarto takes it, or else from this one."""
        path = written.strip("<>").replace("\\ ", " ").replace("\\", "/")
        for text in (*self.parents[:1], self.file):
            for file in (text.parent / path, text.parent / unquote(path)):
                if os.path.isfile(file):  # noqa: PTH113 (Path.is_file raises on a path that is too long)
                    return file
        return None

    def included(self, line: str) -> "AuthorText | None":
        """The text that a line includes, if that is a file of the author's."""
        found = INCLUDE.fullmatch(line)
        if not found or not (file := self._beside(found[found.lastindex or 0])):
            return None
        parents = (*self.parents, self.file)
        if any(file.samefile(parent) for parent in parents):
            place = f"{self.file} line {self.body.splitlines().index(line) + self.offset + 1}"
            raise InputError([Problem(place, f"{file.name} includes itself", "Remove the line.")])
        return AuthorText(file, {}, "\n".join(read_text(file).splitlines()), 0, parents)

    def with_pictures(self, path_for: Callable[[Path], str]) -> str:
        """The body, with another path for each picture that is a file of the author's."""

        def replaced(found: re.Match[str]) -> str:
            file = self._beside(found[2])
            return found[1] + (path_for(file) if file and file.suffix.lower() in _IMAGES else found[2])

        text = self.body
        for pattern in _PICTURES:
            text = pattern.sub(replaced, text)
        return text

    def texts(self) -> Iterator["AuthorText"]:
        """This text, and all that it includes."""
        yield self
        for text in filter(None, map(self.included, self.body.splitlines())):
            yield from text.texts()

    def problems(self) -> Iterator[Problem]:
        """What no report may hold, in this text and those that it includes. It needs no results."""
        for text in self.texts():
            lines = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text.body).split("\n")
            # A block may be opened in each branch of an {% if %}, or closed in another file.
            is_whole = text is self and "{%" not in text.body and not any(map(INCLUDE.fullmatch, lines))
            for fault in (*faults_in(lines), *(unclosed_blocks(lines) if is_whole else ())):
                yield Problem(f"{text.file} line {text.offset + fault.line + 1}", fault.message, fault.remedy)

    def pictures(self) -> list[Path]:
        """The image files that this text, and those that it includes, show."""
        found: dict[Path, str] = {}
        for text in self.texts():
            text.with_pictures(lambda file: found.setdefault(file, ""))
        return list(found)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _in_order(value: Any, keys: tuple[str, ...]) -> list[Any]:
    """The values of a mapping, which may have no other keys than these."""
    if not isinstance(value, dict):
        return [value]
    if unknown := [key for key in value if key not in keys]:
        raise KeyError(unknown[0], keys)
    return [entry for key in keys for entry in _listed(value.get(key))]


def _byline(author: Any) -> str:
    """An author as Quarto's front matter gives one, in a line.

    >>> _byline({"name": "A. Author", "affiliation": {"name": "Sea Institute", "city": "Vigo"}})
    'A. Author (Sea Institute, Vigo)'
    """
    name, *details = _in_order(author, ("name", *_DETAILS)) or [""]
    name = " ".join(map(str, _in_order(name, ("literal", "given", "family"))))
    about = "; ".join(", ".join(map(str, _in_order(detail, _ADDRESS))) for detail in details)
    return f"{name} ({about})" if about else name


def _fields(path: Path, lines: list[str]) -> dict[str, Any]:
    def problem(key: str, message: str, remedy: str, value: str) -> Problem:
        found = (n for n, line in enumerate(lines, 1) if re.search(rf"\b{re.escape(key)}\W?\s*:", line))
        return Problem(f"{path} line {next(found, 1)}", message, remedy, value=value)

    fields = parse_yaml("\n".join(lines), str(path)) or {}
    if not isinstance(fields, dict):
        raise InputError([Problem(str(path), "has no fields between its --- lines", "Write `title: …`.")])
    if "authors" in fields and "author" not in fields:
        fields["author"] = fields.pop("authors")
    if unknown := [key for key in fields if key not in _FIELDS]:
        raise InputError(problem(key, "is not a field", nearest(key, _FIELDS), key) for key in unknown)
    for key, value in fields.items():
        if key != "author" and any(isinstance(entry, dict | list) for entry in _listed(value)):
            raise InputError([problem(key, "is not text", "Put its value in quotation marks.", key)])
    if "author" in fields:
        try:
            fields["author"] = [_byline(author) for author in _listed(fields["author"])]
        except KeyError as error:
            key, known = error.args
            raise InputError([problem(key, "would not be printed", nearest(key, known), key)]) from None
    if name := fields.get("reference-doc"):
        fields["reference-doc"] = path.parent / str(name).replace("\\", "/")
        if not fields["reference-doc"].is_file():
            remedy = "Give the Word file's path from this file's folder."
            raise InputError([problem("reference-doc", "was not found", remedy, str(name))])
    return fields


def read_author_file(path: Path) -> AuthorText:
    """The text in `path`, a .md file, or in the .qmd file of the same name. Neither need exist."""
    files = [file for file in (path, path.with_suffix(".qmd")) if file.is_file()]
    if not files:
        return AuthorText(path, {})
    if len(files) > 1:
        remedy = "Join the two, or remove one."
        raise InputError([Problem(str(files[1]), f"is a second text, beside {path.name}", remedy)])
    path, lines = files[0], read_text(files[0]).splitlines()
    rules = [i for i, line in enumerate(lines) if line.strip() == "---"][:2]
    if len(rules) < 2 or "".join(lines[: rules[0]]).strip():
        return AuthorText(path, {}, "\n".join(lines))
    first, last = rules
    fields = _fields(path, [""] * (first + 1) + lines[first + 1 : last])
    return AuthorText(path, fields, "\n".join(lines[last + 1 :]), last + 1)
