"""Saved figures and tables as Quarto Markdown."""

import re
from collections.abc import Sequence

from depmlib._report.render.text import Markdown, escape, escape_attribute
from depmlib._shared.records import Record

#: Characters beyond which a column's text is expected to wrap.
_WIDEST = 45
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(t|g|km²|°C)(?!\w))")


def literal(text: str) -> str:
    """Markdown that shows `text` as typed, and never breaks a line inside a power of ten or before a unit."""
    text = text.replace(" × 10", "\u00a0×\u00a010")
    return escape(_BEFORE_UNIT.sub("\u00a0", text))


def traced(text: str, cell: str | None) -> Markdown:
    """`text`, which in HTML is a link to the notebook `cell` if there is one."""
    return Markdown(f'[{literal(text)}]{{cell="{cell}"}}' if cell else literal(text))


def label_of(item: Record) -> str:
    return f"{'fig' if item['kind'] == 'figure' else 'tbl'}-{item['name']}"


def _width(header: str, cells: list[str]) -> int:
    """A header may wrap at its spaces, but short cells should not."""
    longest_word = max(map(len, header.split()), default=0)
    return (
        max(
            3,
            longest_word + 1,
            len(header) // 2,
            min(max(map(len, cells), default=0), _WIDEST),
            *(len(c) for c in cells if " " not in c and len(c) <= 64),
        )
        + 2
    )


def item_markdown(item: Record) -> str:
    caption, label = escape(item["caption"]), label_of(item)
    if item["kind"] == "figure":
        return (
            f'![{caption}]({item["file"]}){{#{label} fig-alt="{escape_attribute(item["alt"])}" width=100%}}\n'
        )
    widths = [_width(header, [row[i] for row in item["rows"]]) for i, header in enumerate(item["header"])]
    rule = [
        "-" * w + ":" if right else ":" + "-" * w for w, right in zip(widths, item["numeric"], strict=True)
    ]
    rows = ([traced(text, getattr(text, "cell", None)) for text in row] for row in item["rows"])
    lines: list[Sequence[str]] = [list(map(escape, item["header"])), rule, *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines) + f"\n: {caption} {{#{label}}}\n"
