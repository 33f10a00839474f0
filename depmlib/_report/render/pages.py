"""Writes an executed notebook as one HTML page that can be read without Jupyter or a network."""

import html
import json
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from depmlib._report.render.programs import pandoc_path, run, without_colour
from depmlib._shared.errors import RenderError

# Whatever an output holds, the browser runs no script and fetches nothing.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
#: Where a result is recorded. The page moves the name up, so that a link to it lands on the whole cell.
_ANCHOR = re.compile(r'\A<p id="(estimate-[^"<>]*)"')
_FORMATTER = HtmlFormatter(cssclass="source")


class _Markdown(str):
    """A piece of the page that has yet to go through Pandoc."""


def write_notebook_page(notebook: Path, banner: str | None) -> Path:
    """Write <notebook>.html beside the notebook, and return its path."""
    try:
        cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
        pieces = [piece for cell in _in_use(cells) for piece in _cell(cell)]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise RenderError(f"{notebook.name} cannot be read as a notebook: {error}") from error
    converted = iter(_to_html([piece for piece in pieces if isinstance(piece, _Markdown)]))
    body = "\n".join(next(converted) if isinstance(piece, _Markdown) else piece for piece in pieces)
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    bar = f'<div class="banner" role="note">{html.escape(banner)}</div>' if banner else ""
    page = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(notebook.name)}</title>
<style>{style}{_FORMATTER.get_style_defs(".source")}</style>
</head>
<body>{bar}
<main>
<p class="file">{html.escape(notebook.name)}</p>
{body}
</main>
</body>
</html>
"""
    target = notebook.with_suffix(".html")
    target.write_text(page, encoding="utf-8", errors="replace", newline="\n")
    return target


def _is_unused(cell: dict[str, Any]) -> bool:
    return any(output.get("metadata", {}).get("depm") == "unused" for output in cell.get("outputs", ()))


def _in_use(cells: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Without the code that this survey did not need, and the prose that leads up to nothing else."""
    for number, cell in enumerate(cells):
        concerned = [cell]
        if cell["cell_type"] == "markdown":
            concerned = list(takewhile(lambda later: later["cell_type"] == "code", cells[number + 1 :]))
        if not (concerned and all(map(_is_unused, concerned))):
            yield cell


def _cell(cell: dict[str, Any]) -> Iterator[str]:
    source = "".join(cell["source"])
    if "papermill-error-cell-tag" in cell.get("metadata", {}).get("tags", ()):
        yield _text(re.sub(r"<[^>]*>", "", source), "error")
    elif cell["cell_type"] == "markdown":
        yield _Markdown(source)
    elif cell["cell_type"] == "raw":
        yield _text(source)
    elif source.strip():
        outputs = [_output(output) for output in cell["outputs"]]
        anchors = (name for output in outputs for name in _ANCHOR.findall(output))
        yield '<section class="cell">'
        yield "".join(f'<span class="anchor" id="{name}"></span>' for name in anchors)
        yield highlight(source, PythonLexer(), _FORMATTER)
        for output in outputs:
            yield '<div class="output">'
            yield output if isinstance(output, _Markdown) else _ANCHOR.sub("<p", output)
            yield "</div>"
        yield "</section>"


def _output(output: dict[str, Any]) -> str:
    if output["output_type"] == "stream":
        return _text("".join(output["text"]), "stderr" if output["name"] == "stderr" else "text")
    if output["output_type"] == "error":
        return _text("\n".join(output["traceback"]) or f"{output['ename']}: {output['evalue']}", "error")
    data = output["data"]
    plain = "".join(data.get("text/plain", ""))
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            alt = output.get("metadata", {}).get(kind, {}).get("alt") or plain
            picture = html.escape("".join(data[kind]).replace("\n", ""))
            return f'<img alt="{html.escape(alt)}" src="data:{kind};base64,{picture}">'
    if "text/html" in data:
        return "".join(data["text/html"])
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return _Markdown("".join(data[kind]))
    return _text(plain)


def _text(text: str, kind: str = "text") -> str:
    return f'<pre class="{kind}">{html.escape(without_colour(text))}</pre>'


def _to_html(texts: list[_Markdown]) -> list[str]:
    """Convert every piece, each as a document of its own, in one run of Pandoc."""
    script = Path(__file__).with_name("page.lua")
    converted: list[str] = json.loads(run([pandoc_path(), "lua", str(script)], text=json.dumps(texts)))
    return converted
