"""A language's catalogue, `reports/words/<language>.po`: each English text of the report, translated.

An entry of the words has its dotted key as its context. A template's prose has none. Its logic is in no
catalogue, so that is written once.
"""

import io
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from depmlib._shared.errors import InputError, Problem

#: Translations by context and English text.
Catalogue = dict[tuple[str | None, str], str]
TAG = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|<!--#.*?#-->", re.DOTALL)
#: Only notebooks and assessment files have these, or they are not words.
_NOT_FOR_REPORTS = re.compile(
    r"(workings|notebook|hand_over|notes(?!\.blank|\.cut_short))\..*|.*\.(tex|in_report)"
)
_MARKUP = re.compile(r"\{[#.][^{}]*\}|@[\w-]+|\$\$(?!.*(\\text\{[a-z]|\d\.\d)).*\$\$")
_STANDS_ALONE, _STARTS, _ENDS = ("#", "$$"), ("{%", "- "), "%}"


def one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*", " ", text).strip()


@lru_cache(maxsize=8)
def _parse(path: Path, content: bytes) -> Catalogue:
    from babel.messages.pofile import PoFileError, read_po

    try:
        messages = read_po(io.StringIO(content.decode("utf-8-sig")), abort_invalid=True)
    except (PoFileError, ValueError) as error:
        remedy = "Save it as UTF-8, with each msgid and msgstr in double quotes."
        raise InputError([Problem(str(path), f"is not a valid catalogue ({error})", remedy)]) from None
    return {(x.context, str(x.id)): str(x.string) for x in messages if x.id and x.string and not x.fuzzy}


def read_catalogue(path: Path) -> Catalogue:
    return _parse(path, path.read_bytes())


def reworded(words: Any, change: Callable[[str, str], str], key: str = "") -> Any:
    """A tree of words, with `change(key, text)` in place of each text that a report can show."""
    if _NOT_FOR_REPORTS.fullmatch(key):
        return words
    if isinstance(words, dict):
        # Of a table that stays in its notebook, the workbook has the caption.
        is_unreported = key.startswith("tables.") and "caption" in words and "in_report" not in words
        names = ["caption"] if is_unreported else words
        return words | {x: reworded(words[x], change, f"{key}.{x}" if key else x) for x in names}
    if isinstance(words, str):
        return change(key, words)
    if not key.startswith(("tables.", "columns.")):
        return [change(key, text) for text in words]
    # A list of columns has their names, and one column has its header and its style.
    return words if key.endswith(".columns") else [change(key, words[0]), *words[1:]]


def has_words(text: str) -> bool:
    """Whether an entry of the words needs a translation: it is more than values and symbols.

    >>> has_words("{{ low }} to {{ high }}"), has_words("{{ text }} ({{ region }})"), has_words("W (g)")
    (True, False, False)
    """
    quoted = [x for tag in TAG.findall(text) for _, x in re.findall(r"""(["'])(.*?)\1""", tag)]
    return bool(re.search("[A-Za-z]{2}", " ".join([TAG.sub(" ", text), *quoted])))


class Passage(NamedTuple):
    """The prose of a template's lines from `start` up to `end`, counted from 0."""

    start: int
    end: int
    text: str


def passages(template: str) -> Iterator[Passage]:
    r"""Each heading, list item, and run of lines that no logic interrupts.

    >>> [x.text for x in passages("# Eggs\nOne\nand {{ two }}.\n{% if x %}\nThree.\n{% endif %}")]
    ['# Eggs', 'One and {{ two }}.', 'Three.']
    """
    lines = template.split("\n")
    untagged = TAG.sub(lambda tag: " " + "\n" * tag[0].count("\n"), template).split("\n")
    runs: list[list[int]] = []
    for number, line in enumerate(lines):
        if not re.search("[A-Za-z]{2}", _MARKUP.sub(" ", untagged[number])):
            continue
        before = lines[number - 1].rstrip()
        is_apart = line.startswith(_STANDS_ALONE + _STARTS) or before.startswith(_STANDS_ALONE)
        if runs and runs[-1][1] == number and not is_apart and not before.endswith(_ENDS):
            runs[-1][1] += 1
        else:
            runs.append([number, number + 1])
    return (Passage(start, end, one_line("\n".join(lines[start:end]))) for start, end in runs)


def translated_template(template: str, catalogue: Catalogue) -> str:
    """A passage with no translation stays as it is. A comment pads each, so that lines keep their numbers."""
    lines = template.split("\n")
    for start, end, text in reversed(list(passages(template))):
        if translation := catalogue.get((None, text)):
            indent = lines[start].removesuffix(lines[start].lstrip())
            padding = "<!--#" + "\n" * (end - start - 1) + "#-->" if end - start > 1 else ""
            lines[start:end] = [padding + indent + translation]
    return "\n".join(lines)
