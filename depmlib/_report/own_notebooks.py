"""What a user's own notebook shows in the report when it saves nothing by name: its plain outputs."""

import base64
import re
from dataclasses import dataclass
from pathlib import Path

from depmlib._shared.records import Record, read_json
from depmlib._shared.words import word

_MAX_LINES = 60


@dataclass(frozen=True)
class Outputs:
    """A notebook's `title`, and its outputs in order: printed text, or figures as a notebook saves them."""

    title: str
    parts: list[str | Record]


def notebook_outputs(folder: Path, name: str, with_outputs: bool) -> Outputs:
    cells = read_json(folder / "notebooks" / f"{name}.ipynb")["cells"]
    prose = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    title = found[1].strip() if (found := re.search(r"^#+ +(.+)", prose, re.MULTILINE)) else name
    parts: list[str | Record] = []
    for output in (output for cell in cells if with_outputs for output in cell.get("outputs", ())):
        data = output.get("data", {})
        if "image/png" in data:
            label = f"{re.sub(r'[^a-z0-9]+', '-', name.lower()).strip('-')}-output-{len(parts) + 1}"
            file = f"sections/{label}.png"
            (folder / file).write_bytes(base64.b64decode("".join(data["image/png"])))
            caption = word("report.own_figure", notebook=title)
            parts.append({"kind": "figure", "name": label, "file": file, "caption": caption, "alt": caption})
        elif output.get("name") != "stderr":
            lines = "".join(
                output.get("text") or data.get("text/markdown") or data.get("text/plain", "")
            ).splitlines()
            more = (
                [word("report.more_lines", count=len(lines) - _MAX_LINES)] if len(lines) > _MAX_LINES else []
            )
            if text := "\n".join(lines[:_MAX_LINES] + more).strip("\n"):
                parts.append(text)
    return Outputs(title, parts)
