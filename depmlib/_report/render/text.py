"""Puts arbitrary text into a report's Markdown so that it shows as typed, under both renderers."""

import re
from collections.abc import Mapping
from typing import Any

# Neither XML nor a PDF font has a place for these. Tabs and line ends are dealt with separately.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A full stop or hyphen inside a word means nothing to Markdown, and is left alone for readable sources.
_MARKUP = re.compile(r"""[!"#$%&'()*+:<=>@\[\\\]^_`{|}~]|(?<![^\W_])[.-]|[.-](?![^\W_])""")
# Quarto acts on shortcodes, fences and div markers even inside a code block.
_LIVE_IN_CODE = re.compile(r"\{\{|```|:::|\$\$|^\s*---", re.MULTILINE)
# Quarto would parse a date, and print "Invalid Date" for free text.
_RENAMED = {"date": "date-text"}


class Markdown(str):
    """Text that is already Markdown, and must not be escaped."""


def escape(text: str) -> str:
    r"""Inline Markdown that shows `text` literally, on one line.

    >>> print(escape("A|B costs $5\n@home"))
    A\|B costs \$5 \@home
    """
    return _MARKUP.sub(r"\\\g<0>", _one_line(text))


def escape_attribute(text: str) -> str:
    """What goes between the double quotes of an attribute such as `fig-alt`.

    >>> escape_attribute('the "positive" area')
    'the &#34;positive&#34; area'
    """
    return re.sub(r"""["&\\{}<>`$|]""", lambda found: f"&#{ord(found[0])};", _one_line(text))


def code_block(text: str, language: str = "") -> str:
    """A fenced block that shows `text` literally, line by line."""
    text = _UNPRINTABLE.sub("\ufffd", re.sub(r"\r\n?", "\n", text)).strip("\n")
    language = re.sub(r"\W", "", language) or "text"
    if not _LIVE_IN_CODE.search(text):
        return f"```{language}\n{text}\n```"
    encoded = re.sub(r"[%{`:$-]", lambda found: f"%{ord(found[0]):02X}", text)
    return f"```{{.{language} .percent-encoded}}\n{encoded}\n```"


def front_matter(fields: Mapping[str, Any]) -> str:
    """The YAML block that opens report.qmd, of texts, lists and mappings. Empty values are left out."""
    lines = [f"{_RENAMED.get(key, key)}: {_yaml(value)}" for key, value in fields.items() if value]
    return "\n".join(["---", *lines, "---", ""])


def _yaml(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_yaml, value))}]"
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key}: {_yaml(entry)}' for key, entry in value.items())}}}"
    text = _inline(value) if isinstance(value, Markdown) else escape(str(value))
    # Quarto looks for shortcodes in metadata after the escapes are gone. An empty span parts the braces.
    markdown = re.sub(r"(\\[{}])(?=\1)", r"\1[]{}", text)
    return "'" + markdown.replace("'", "''") + "'"


def _inline(markdown: str) -> str:
    """An empty span keeps a start such as "1. " from opening a list. Metadata has no shortcodes."""
    return "[]{}" + _one_line(markdown).replace("{{<", r"\{\{\<").replace(">}}", r"\>\}\}")


def _one_line(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", re.sub(r"[ \t\n\r\v\f\x85\u2028\u2029]+", " ", text).strip(" "))
