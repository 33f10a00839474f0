"""A strict YAML reader that remembers where each value stands and how it was spelt.

Scalars follow YAML 1.2, so `no`, `22:00` and `2021-02-03` are text and `1e12` is a number.
"""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from depmlib._shared.errors import InputError, Problem

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_ALIASES = 200
MAX_VALUES = 100_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_REAL = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_TAGS = (None, "!", "tag:yaml.org,2002:str")


@dataclass(frozen=True)
class Node:
    """A mapping (text to nodes), a list of nodes or a scalar. `text` is a scalar as it was typed."""

    value: Any
    file: str
    line: int | None = None
    text: str | None = None

    @property
    def place(self) -> str:
        return self.file if self.line is None else f"{self.file} line {self.line}"

    @property
    def entries(self) -> dict[str, "Node"]:
        """A mapping's entries; nothing for a list or a scalar."""
        return self.value if isinstance(self.value, dict) else {}

    def plain(self) -> Any:
        """Ordinary data. A number stays text if it has leading zeros, as codes do."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.text if re.match(r"0[0-9]", self.text or "") else self.value


def scalar(text: str) -> Any:
    """What an unquoted word means.

    >>> [scalar(text) for text in ("1e12", "010", "no", "22:00", "True", "null")]
    [1000000000000.0, 10, 'no', '22:00', True, None]
    """
    if _INTEGER.fullmatch(text):
        return int(text)
    if _REAL.fullmatch(text):
        return float(text)
    return _WORDS.get(text.lower(), text)


class _Builder:
    """Turns the parser's events into nodes, and stops at once at any limit."""

    def __init__(self, events: Iterator[Any], file: str) -> None:
        self.events, self.file = events, file
        self.problems: list[Problem] = []
        #: Each anchor's node, with the number of values and of levels that it holds.
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.aliases = self.values = self.deepest = 0

    def fault(self, event: Any, message: str, remedy: str) -> Problem:
        return Problem(f"{self.file} line {event.start_mark.line + 1}", message, remedy)

    def count(self, event: Any, values: int, depth: int) -> None:
        self.values += values
        self.deepest = max(self.deepest, depth)
        for found, limit, what in (
            (depth, MAX_DEPTH, "levels of nesting"),
            (self.aliases, MAX_ALIASES, "aliases"),
            (self.values, MAX_VALUES, "values"),
        ):
            if found > limit:
                raise InputError([self.fault(event, f"more than {limit:,} {what}", "Simplify the file.")])

    def node(self, event: Any, depth: int) -> Node:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                remedy = "Define the anchor above, or quote text that starts with *."
                raise InputError([self.fault(event, f"*{event.anchor} refers to nothing", remedy)])
            node, values, levels = self.anchors[event.anchor]
            self.aliases += 1
            self.count(event, values, depth + levels)
            return node
        before, deepest, self.deepest = self.values, self.deepest, depth
        self.count(event, 1, depth)
        if event.tag not in _TAGS:
            remedy = "Remove it, or quote text that starts with !."
            self.problems.append(self.fault(event, f"the tag {event.tag} is not allowed", remedy))
        line = event.start_mark.line + 1
        if isinstance(event, yaml.ScalarEvent):
            literal = event.style or event.tag
            node = Node(event.value if literal else scalar(event.value), self.file, line, event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node([self.node(item, depth + 1) for item in self.members()], self.file, line)
        else:
            node = Node(self.mapping(depth + 1), self.file, line)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.values - before, self.deepest - depth)
        self.deepest = max(deepest, self.deepest)
        return node

    def members(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        inherited: dict[str, Node] = {}
        for event in self.members():
            key, value = self.node(event, depth), self.node(next(self.events), depth)
            if key.text is None:
                remedy = "Put quotes around text that starts with { or [."
                self.problems.append(self.fault(event, "a key must be a word or a number", remedy))
            elif key.text == "<<" and value.text is None:
                for parent in value.value if isinstance(value.value, list) else [value]:
                    inherited = parent.entries | inherited
            elif key.text in entries:
                message = f"the key {key.text!r} is given twice (first on line {entries[key.text].line})"
                self.problems.append(self.fault(event, message, "Keep one, or join the two."))
            else:
                entries[key.text] = replace(value, line=key.line)
        return inherited | entries


def parse_nodes(text: str, file: str) -> Node:
    """The one document in `text`. An empty one is a null."""
    if len(text) > MAX_BYTES:
        raise InputError([_too_large(file)])
    text = text.removeprefix("\ufeff")
    if odd := yaml.reader.Reader.NON_PRINTABLE.search(text):
        place = f"{file} line {text.count(chr(10), 0, odd.start()) + 1}"
        raise InputError([Problem(place, "is a control character", "Remove it.", value=odd[0])])
    builder = _Builder(yaml.parse(text, _LOADER), file)
    documents = []
    try:
        for event in builder.events:
            if isinstance(event, yaml.NodeEvent) and (node := builder.node(event, 0)).text != "":
                documents.append(node)
    except yaml.MarkedYAMLError as error:
        place = f"{file} line {error.problem_mark.line + 1}" if error.problem_mark else file
        began = f" {error.context} from line {error.context_mark.line + 1}" if error.context_mark else ""
        remedy = "Indent with spaces, close every bracket and quote, and quote text that holds ': '."
        lines = text.splitlines()[: error.problem_mark.line + 1] if error.problem_mark else []
        for number, line in list(enumerate(lines, 1))[-2:]:
            if odd := re.search(r"^ *(\t|\xa0)|[:-]\xa0", line):
                kind = "tab" if odd[0].endswith("\t") else "no-break space"
                remedy = f"Replace the {kind} on line {number} with ordinary spaces."
        builder.problems.append(Problem(place, f"not valid YAML: {error.problem}{began}", remedy))
    if len(documents) > 1:
        builder.problems.append(Problem(documents[1].place, "a second document", "Remove the --- above."))
    if builder.problems:
        raise InputError(builder.problems)
    return documents[0] if documents else Node(None, file, text="")


def parse_yaml(text: str, file: str) -> Any:
    """`text` as ordinary data, with every key as text. Raises `InputError`."""
    return parse_nodes(text, file).plain()


def _too_large(file: str) -> Problem:
    return Problem(file, f"larger than {MAX_BYTES:,} bytes", "Keep tables in the `data` folder.")


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0), "utf-8")


def read_text(path: Path) -> str:
    """A small file in UTF-8, UTF-16 or UTF-32."""
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        problem = Problem(str(path), f"cannot be read ({error.strerror})", "Check the path.")
        raise InputError([problem]) from None
    if len(data) > MAX_BYTES:
        raise InputError([_too_large(str(path))])
    try:
        return data.decode(_encoding(data)).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        place = f"{path} line {data.count(10, 0, error.start) + 1}"
        message = f"the byte 0x{data[error.start]:02X} is not {error.encoding.upper()} text"
        raise InputError([Problem(place, message, "Save the file with the encoding UTF-8.")]) from None
