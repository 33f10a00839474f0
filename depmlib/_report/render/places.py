"""Finds the file and line that a fault in a report comes from."""

import re
from collections.abc import Iterable, Mapping

#: Files by the name to show, with their text. The author's come first.
Origins = Mapping[str, str]

# What the filter's, and Pandoc's, messages quote from the text.
_QUOTED = re.compile(
    r"The (?:citation|cross-reference|label) (\S+) |The image (.+) is not |The tag (<\w+)|The option (\S+) "
    r"|Could not convert TeX math \s*(.+?)(?:, rendering|$)",
    re.MULTILINE,
)
_MOST_LINES = 4


def place_of(text: str, origins: Origins) -> str | None:
    r"""The first file that has `text`, with its lines.

    >>> place_of("@fig-a", {"a.md": "@fig-ab", "b.md": "See\n@fig-a.\n@fig-a"})
    'b.md lines 2, 3'
    """
    # Pandoc has taken the backslashes out of a path, and the codes for its spaces.
    pattern = r"\\?".join("(?: |%20)" if sign == " " else re.escape(sign) for sign in text)
    pattern += r"(?![\w-]*\w)" if text[-1:].isalnum() else ""
    for name, content in origins.items():
        lines = [str(n) for n, line in enumerate(content.split("\n"), 1) if re.search(pattern, line, re.I)]
        if lines:
            return f"{name} line{'s' * (len(lines) > 1)} {', '.join(lines[:_MOST_LINES])}"
    return None


def placed(faults: Iterable[str], origins: Origins) -> str:
    """The faults, each after its place if the text that it quotes can be found."""
    lines = []
    for fault in faults:
        found = _QUOTED.match(fault)
        place = place_of(found[found.lastindex or 0], origins) if found else None
        lines.append(f"{place}: {fault}" if place else fault)
    return "\n".join(lines)
