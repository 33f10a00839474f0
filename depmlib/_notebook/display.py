"""Text, workings and tables as a notebook's outputs. A user's text is shown as typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd
from IPython.display import display

from depmlib._notebook.cells import cell_text
from depmlib._shared.languages import translated

Columns = Mapping[str, Any]
_NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'
#: A longer table scrolls within its own box.
ROWS_IN_VIEW = 14


def say(text: str, strong: bool = False, anchor: str = "") -> None:
    """Show text whatever markup it holds. `anchor` is a name by which a report can link to it."""
    body = f"<strong>{escape(text)}</strong>" if strong else escape(text)
    place = f' id="{escape(anchor)}"' if anchor else ""
    display({"text/plain": text, "text/html": f"<p{place} {_NO_MATHS}>{body}</p>"}, raw=True)


def show_markdown(text: str) -> None:
    display({"text/plain": text, "text/markdown": text}, raw=True)


@dataclass(frozen=True)
class Printed:
    """A table as text. `numeric` says which columns are set to the right."""

    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]


def _texts(column: pd.Series, style: str | None) -> list[str]:
    """A long column has few distinct values, and each is written once."""
    if column.dtype == object:
        return [cell_text(value, style) for value in column]
    places, distinct = pd.factorize(column, use_na_sentinel=False)
    texts = [cell_text(value, style) for value in distinct.tolist()]
    return [texts[place] for place in places]


def printed(table: pd.DataFrame, columns: Columns | None, most: int) -> Printed:
    """The first rows of the picked columns, each with its header or (header, style).

    A picked column that is absent or empty is left out.
    """
    header, cells, numeric = [], [], []
    for column, look in (columns or {column: str(column) for column in table}).items():
        if column in table and (columns is None or table[column].replace("", None).notna().any()):
            title, style = (look, None) if isinstance(look, str) else look
            header.append(translated(title))
            cells.append(_texts(table[column].head(most), style))
            numeric.append(table[column].infer_objects().dtype.kind in "iuf")
    return Printed(header, [list(row) for row in zip(*cells, strict=True)], numeric)


def _row(cells: Sequence[str], tag: str, styles: Sequence[str]) -> str:
    inner = (f"<{tag}{style}>{escape(text)}</{tag}>" for text, style in zip(cells, styles, strict=True))
    return f"<tr>{''.join(inner)}</tr>"


def show_table(table: Printed, caption: str) -> None:
    left = ["" if right else ' style="text-align:left"' for right in table.numeric]
    top = [f' style="position:sticky;top:0;text-align:{"right" if x else "left"}"' for x in table.numeric]
    box = ' style="max-height:24em;overflow:auto"' if len(table.rows) > ROWS_IN_VIEW else ""
    body = "".join(_row(row, "td", left) for row in table.rows)
    html = (
        f"<div {_NO_MATHS}><p><em>{escape(caption)}</em></p><div{box}>"
        f'<table class="dataframe"><thead>{_row(table.header, "th", top)}</thead><tbody>{body}</tbody>'
        "</table></div></div>"
    )
    display({"text/plain": caption, "text/html": html}, raw=True)
