"""Everything that a report is made from, besides its own run folder."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal
from urllib.parse import unquote

from depmlib import _digests
from depmlib._errors import InputError, Problem
from depmlib._params.faults import nearest
from depmlib._params.yaml_text import parse_yaml, read_text

_PICTURE = re.compile(r"\]\(([^\s()]+)\)")
_IMAGES = (".png", ".jpg", ".jpeg")
_FIELDS = ("title", "subtitle", "author", "date", "reference-doc")
#: What a survey's report takes from `stock.md` when its own file does not say.
_INHERITED = ("author", "reference-doc")


@dataclass(frozen=True)
class AuthorText:
    """An author's file: the fields of its front matter, and its Markdown."""

    file: Path
    fields: dict[str, Any]
    body: str = ""
    #: Lines of the file before `body`, so that an error can name the right one.
    offset: int = 0

    def pictures(self) -> dict[str, Path]:
        """The image files that the text shows, by their path as it is written there."""
        found = {path: self.file.parent / unquote(path) for path in _PICTURE.findall(self.body)}
        return {
            path: file for path, file in found.items() if file.suffix.lower() in _IMAGES and file.is_file()
        }


def read_author_file(path: Path) -> AuthorText:
    if not path.is_file():
        return AuthorText(path, {})
    lines = read_text(path).splitlines()
    closing = [i for i, line in enumerate(lines) if line.strip() == "---"][:2]
    if len(closing) < 2 or "".join(lines[: closing[0]]).strip():
        return AuthorText(path, {}, "\n".join(lines))
    fields = (
        parse_yaml("\n".join([""] * (closing[0] + 1) + lines[closing[0] + 1 : closing[1]]), str(path)) or {}
    )
    if not isinstance(fields, dict):
        raise InputError([Problem(str(path), "has no fields between its --- lines", "Write `title: …`.")])
    if unknown := [str(key) for key in fields if key not in _FIELDS]:
        raise InputError(
            Problem(str(path), "is not a field", nearest(key, list(_FIELDS)), value=key) for key in unknown
        )
    if name := fields.get("reference-doc"):
        fields["reference-doc"] = path.parent / str(name)
        if not fields["reference-doc"].is_file():
            remedy = "Give the Word file's path from this file's folder."
            raise InputError(
                [Problem(str(path), "was not found", remedy, column="reference-doc", value=str(name))]
            )
    return AuthorText(path, fields, "\n".join(lines[closing[1] + 1 :]), closing[1] + 1)


@dataclass(frozen=True)
class ReportJob:
    """`author_files` are the stock's and then, for a survey, its own. They need not exist."""

    kind: Literal["survey", "stock"]
    sources: Path
    author_files: tuple[Path, ...]
    context: dict[str, Any]

    def author(self) -> AuthorText:
        *earlier, own = map(read_author_file, self.author_files)
        inherited = {
            key: value for text in earlier for key, value in text.fields.items() if key in _INHERITED
        }
        return AuthorText(own.file, inherited | own.fields, own.body, own.offset)

    def fingerprint(self) -> str:
        author = self.author()
        fields = dict(author.fields)
        files = {name: self.sources / name for name in _digests.files_in(self.sources)}
        files |= {f"picture {path}": file for path, file in author.pictures().items()}
        if reference := fields.pop("reference-doc", None):
            files["reference-doc"] = reference
        hashes = {name: _digests.of_file(path) for name, path in files.items()}
        content = [self.kind, self.context, fields, author.body, hashes]
        return _digests.of_bytes(json.dumps(content, sort_keys=True, default=str).encode())
