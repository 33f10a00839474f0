"""What a text may not hold, because a renderer would pass over it, or the two would treat it differently."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

INCLUDE = re.compile(r"""\s*\{\{<\s*include\s+(?:"([^"]+)"|'([^']+)'|(\S+))\s*>\}\}\s*""")
PAGE_BREAK = re.compile(r"\{\{<\s*pagebreak\s*>\}\}\s*")
_FENCE = re.compile(r"\s*(`{3,}(?=[^`]*$)|~{3,})(.*)")
_EXECUTABLE = re.compile(r"\s*\{[A-Za-z]\w*(?:[ ,].*)?\}\s*")
_INLINE_CODE = re.compile(r"`\{(?:python|r|julia|ojs)\}\s.*`")
_DIV = re.compile(r":{3,}\s*(.*?)[\s:]*")
_LITERAL = re.compile(r"\\.|(`+).+?\1|<!--.*?-->")


def _class(names: str) -> str:
    """The pattern of a class: in braces, alone after :::, or in a `class` attribute."""
    places = (r"(?<=[{\s])(?=\.[^{]*\})", r"^\s*:{3,}\s*", r"""\bclass=["']?(?:[\w-]+ )*""")
    return rf"(?:{'|'.join(places)})(?P<text>\.?(?:{names}))(?![\w-])"


_HIDE = "To leave text out, put it in a ::: {.content-hidden} block."
_NO_MARGIN = "{} needs a margin, and the report's pages have one column"
_EXECUTES = "{} is code to execute, and a report executes none"
#: By pattern, the message that quotes its `text`, and the remedy.
_REFUSED = {
    r"(?P<text>\{\{<.*?(?:>\}\}|$))": (
        "the shortcode {} cannot be resolved",
        "Only include and pagebreak can be used, each on a line of its own.",
    ),
    r"\b(?P<text>(?:when|unless)-(?!format)\w+)\s*=": (
        "the condition {} is not supported: only when-format and unless-format are",
        _HIDE,
    ),
    r"\b(?P<text>(?:when|unless)-format)\s*=[^}]*\b(?P=text)\s*=": (
        "{} is given twice, and only one would count",
        "Give each format a block of its own.",
    ),
    r"""-format\s*=\s*["']?(?P<text>html:js)""": ("the format {} is not known here", "Write html."),
    _class("hidden|visually-hidden|d-none"): ("{} would not hide its text", _HIDE),
    _class("aside|margin-caption|column-(?:margin|page|screen|body-outset)[a-z-]*"): (
        _NO_MARGIN,
        "Remove it, or use a footnote.",
    ),
    r"""\b(?P<text>(?:[a-z]+-)?cap-location)\s*=\s*["']?margin""": (_NO_MARGIN, "Remove it."),
}
_CONDITION = re.compile(_class("content-hidden|content-visible"))


class Fault(NamedTuple):
    """`line` counts from 0, and `text` is what the message quotes from it."""

    line: int
    text: str
    message: str
    remedy: str


def outside_code(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The numbered lines that are not inside a code block. The fence that opens one is among them."""
    fence = ""
    for number, line in enumerate(lines):
        marker = _FENCE.fullmatch(line)
        if not fence:
            fence = marker[1] if marker else ""
            yield number, line
        elif marker and marker[1].startswith(fence) and not marker[2].strip():
            fence = ""


def _in_line(line: str) -> Iterator[tuple[str, str, str]]:
    """Each faulty text, with its message and remedy."""
    if marker := _FENCE.fullmatch(line):
        if _EXECUTABLE.fullmatch(marker[2]):
            yield line.strip(), _EXECUTES, "Move it to a notebook, or remove the braces to show it."
        if condition := _CONDITION.search(marker[2]):
            yield condition["text"], "{} cannot be put on code", "Put the code in a ::: block that has it."
    for literal in _LITERAL.finditer(line):
        if _INLINE_CODE.fullmatch(literal[0]):
            yield literal[0], _EXECUTES, "Quote a result by its name, as in {{ B }}."
    prose = marker[2] if marker else _LITERAL.sub("_", line)
    for pattern, (message, remedy) in _REFUSED.items():
        if found := re.search(pattern, prose):
            yield found["text"], message, remedy


def faults_in(lines: Sequence[str]) -> Iterator[Fault]:
    """Those that a line shows by itself.

    >>> [fault.text for fault in faults_in(["[a]{.hidden}", "`[a]{.hidden}`", "::: column-margin"])]
    ['.hidden', 'column-margin']
    """
    for number, line in outside_code(lines):
        if not (PAGE_BREAK.fullmatch(line) or INCLUDE.fullmatch(line)):
            for text, message, remedy in _in_line(line):
                yield Fault(number, text, message.format(text), remedy)


def unclosed_blocks(lines: Sequence[str]) -> list[Fault]:
    """The innermost first."""
    opened: list[Fault] = []
    for number, line in outside_code(lines):
        if (div := _DIV.fullmatch(line)) and div[1]:
            text = line.strip()
            opened.append(Fault(number, text, f"the block {text} is unclosed", "End it with a line of :::."))
        elif div and opened:
            opened.pop()
    return opened[::-1]
