"""Everything that a report is made from, besides its own run folder."""

import json
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any, Literal

from depmlib._report.author import AuthorText, read_author_file
from depmlib._report.project import agency_document
from depmlib._shared import digests

__all__ = ["ReportJob", "read_author_file"]

#: What a survey's report takes from `stock.md` when its own file does not say.
_INHERITED = ("author", "reference-doc")


@dataclass(frozen=True)
class ReportJob:
    """`author_files` are the stock's and then, for a survey, its own. They need not exist."""

    kind: Literal["survey", "stock"]
    sources: Path
    author_files: tuple[Path, ...]
    context: dict[str, Any]
    #: None if the report is in the language of its words and templates, which `_quarto.yml` names.
    lang: str | None = None

    def _text(self, path: Path) -> AuthorText:
        """The author's text in the report's language: 2024.es-CL.md, or else 2024.es.md, or else 2024.md."""
        tags = (self.lang, self.lang.partition("-")[0]) if self.lang else ()
        texts = (read_author_file(path.with_suffix(f".{tag}.md")) for tag in tags)
        return next((text for text in texts if text.file.is_file()), None) or read_author_file(path)

    def author(self) -> AuthorText:
        *earlier, own = map(self._text, self.author_files)
        fields = {key: value for text in earlier for key, value in text.fields.items() if key in _INHERITED}
        fields |= own.fields
        if fields.get("date") == "last-modified":
            fields["date"] = date.fromtimestamp(own.file.stat().st_mtime).isoformat()
        return replace(own, fields=fields)

    def fingerprint(self) -> str:
        author = self.author()
        fields = dict(author.fields)
        files = {name: self.sources / name for name in digests.files_in(self.sources)}
        files |= {f"picture {number}": file for number, file in enumerate(author.pictures())}
        if reference := fields.pop("reference-doc", None) or agency_document(self.sources):
            files["reference-doc"] = reference
        hashes = {name: digests.of_file(path) for name, path in files.items()}
        content = [self.kind, self.context, fields, [text.body for text in author.texts()], hashes]
        return digests.of_bytes(json.dumps(content, sort_keys=True, default=str).encode())
