"""Faults in parameters, each with its file, line, key, value and remedy."""

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.shape import Shape
from depmlib._inputs.params.yaml_text import Node
from depmlib._shared.errors import Problem

ROOT = Shape(Settings)
_NUMBER = "Write it like 1234.5 or 1.2e3, with a decimal point and no separators or units."
_KEYS = ("is not a set of keys", "Write {key: value, …}, or indent the keys on the lines below.")
_LIST = ("is not a list", "Put the items in square brackets, like [a, b].")
#: By the first word of pydantic's error type.
_WORDING = {
    "float": ("is not a number", _NUMBER),
    "finite": ("is not a finite number", _NUMBER),
    "int": ("is not a whole number", "Write it like 3000, with no separators."),
    "bool": ("is not true or false", "Write one of the two."),
    "string": ("is not text", "Put quotes around text that starts with [ or { or holds ': '."),
    "model": _KEYS,
    "dict": _KEYS,
    "list": _LIST,
    "tuple": _LIST,
}


def nearest(word: str, known: Sequence[str]) -> str:
    """A remedy that offers the closest of the known words, or else all of them."""
    folded = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(word.casefold(), folded, n=1):
        return f"Did you mean `{folded[close[0]]}`?"
    return f"Use one of: {', '.join(known)}."


def _problem(node: Node, path: Iterable[str], message: str, remedy: str, show: bool = True) -> Problem:
    key = ".".join(path).replace(".[", "[") or None
    return Problem(node.place, message, remedy, column=key, value=node.text if show else None)


def sift(node: Node, problems: list[Problem], shape: Shape = ROOT, path: tuple[str, ...] = ()) -> Node:
    """The layer without its unknown, doubled or blank keys, which are added to `problems`.

    This comes before merging, which would hide a misspelt key that is null or is replaced later.
    """
    if isinstance(node.value, list):
        items = [sift(x, problems, shape.item, (*path, f"[{i}]")) for i, x in enumerate(node.value, 1)]
        return replace(node, value=items)
    if not isinstance(node.value, dict):
        return node
    known, kept = shape.keys, {}
    for key, entry in node.value.items():
        name, fault = shape.as_key(key), None
        name = str(name).lower() if isinstance(name, int) else key
        if known and key not in known:
            fault = ("unknown key", _NUMBER if key[:1].isdigit() and not entry.text else nearest(key, known))
        elif name in kept:
            fault = (f"the key {name} is given twice", "Keep one.")
        elif entry.value is None and not entry.text:
            fault = ("has no value", "Give one, or write {} for a section's defaults or null to remove it.")
        if fault:
            problems.append(_problem(entry, (*path, key), *fault, show=False))
        else:
            kept[name] = sift(entry, problems, shape.under(key), (*path, key))
    return replace(node, value=kept)


def _follow(root: Node, location: Iterable[str | int]) -> tuple[Node, Shape, list[str]]:
    """The deepest node on an error's path. Parts that name a branch of a union are passed over."""
    node, shape, path = root, ROOT, []
    for part in location:
        if isinstance(node.value, list) and isinstance(part, int) and part < len(node.value):
            node, shape = node.value[part], shape.item
            path.append(f"[{part + 1}]")
        elif key := next((key for key in node.entries if shape.as_key(key) == part), None):
            node, shape = node.entries[key], shape.under(key)
            path.append(key)
    return node, shape, path


def _explain(root: Node, error: ErrorDetails) -> Iterator[Problem]:
    node, shape, path = _follow(root, error["loc"])
    kind, said = error["type"], error["msg"].removeprefix("Value error, ")
    if kind == "value_error":
        for fault in re.split(r"; (?=\w+ (?:is|cannot) )", said) if path == ["given"] else [said]:
            name = fault.partition(" ")[0]
            place, key = (node.entries[name], [*path, name]) if name in node.entries else (node, path)
            message, _, remedy = fault.rstrip(".").partition("; ")
            remedy = f"{remedy[0].upper()}{remedy[1:]}." if remedy else "Correct it."
            yield _problem(place, key, message, remedy, show=False)
        return
    if kind == "missing" and isinstance(name := error["loc"][-1], str):
        message, remedy = f"`{name}` is missing", "Add it."
        if shape.section and (meaning := shape.section.meanings().get(name)):
            remedy = f"Add it: {meaning[0].lower()}{meaning[1:]}"
    elif kind == "missing":
        message, remedy = "has too few items", "Add what is missing."
    elif kind == "literal_error" and shape.choices:
        choices = [str(choice) for choice in shape.choices]
        message, remedy = "is not a choice here", nearest(node.text or "", choices)
    elif kind.partition("_")[0] in _WORDING and kind.endswith(("_type", "_parsing", "_float", "_number")):
        message, remedy = _WORDING[kind.partition("_")[0]]
        if re.fullmatch(r"\d\d?:\d\d", node.text or ""):
            remedy = "Write an hour as a number: 21.5 for 21:30."
        elif shape.keys[:1] == ["value"] and node.text:
            remedy = f"Write {{value: {node.text}}}, or set {'.'.join(path)}.value."
    else:
        message = "is not allowed"
        remedy = re.sub(r"^\w+ should", "It must", said).replace(" after validation", "") + "."
    if error["loc"][-1:] == ("[key]",):
        yield _problem(node, path, f"this key {message}", remedy, show=False)
    else:
        yield _problem(node, path, message, remedy)


def explain(root: Node, error: ValidationError) -> list[Problem]:
    """The model's objections to the merged parameters; one for each value that fits no branch of a union."""
    found: dict[object, Problem] = {}
    for details in error.errors():
        for problem in _explain(root, details):
            several = details["type"] in ("missing", "value_error")
            found.setdefault(problem if several else (problem.file, problem.column), problem)
    return list(found.values())
