"""How a stock's file, a survey's file, a scenario and `--set` are laid over one another."""

from dataclasses import replace

from depmlib._inputs.params.yaml_text import Node, parse_nodes, scalar
from depmlib._shared.errors import InputError, Problem

_UNCERTAINTIES = {"variance", "se", "cv"}


def merge(below: Node | None, above: Node, by_key: bool = False, path: tuple[str, ...] = ()) -> Node:
    """`above` over `below`, key by key. A null removes its key, and a list is replaced whole.

    So is an entry of `given`, unless `by_key`: then only a new kind of uncertainty drops the old one.
    """
    if not isinstance(above.value, dict):
        return above
    entries = dict(below.entries) if below else {}
    in_region = len(path) >= 2 and path[0] == "regions"
    own = path[2:] if in_region else path
    if len(own) == 2 and own[0] == "given":
        if not by_key:
            entries = {}
        elif any(node.value is not None for key, node in above.value.items() if key in _UNCERTAINTIES):
            entries = {key: node for key, node in entries.items() if key not in _UNCERTAINTIES}
    if len(own) == 2 and own[0] == "published" and below and below.text is not None:
        entries = {"value": below}
    for key, node in above.value.items():
        # A region's nulls are kept, to remove keys when it is laid over the survey.
        if node.value is None and not in_region:
            entries.pop(key, None)
        elif key in entries or not _only_removes(node) or (*path, key)[0] == "regions":
            entries[key] = merge(entries.get(key), node, by_key, (*path, key))
    return replace(above, value=entries)


def _only_removes(node: Node) -> bool:
    """Removing a key from a section that is not there must not call for that section's step."""
    return node.value is None or (bool(node.entries) and all(map(_only_removes, node.entries.values())))


def override(setting: str) -> Node:
    """The layer that one `--set key.path=value` stands for.

    >>> override("given.S.value=0.12").plain(), override("eggs.ageing.ignore_stages=[1, 2]").plain()
    ({'given': {'S': {'value': 0.12}}}, {'eggs': {'ageing': {'ignore_stages': [1, 2]}}})
    """
    path, equals, text = setting.partition("=")
    keys, text = [key.strip() for key in path.split(".")], text.strip()
    if not equals or not all(keys) or len(keys) > 20 or not setting.isprintable():
        remedy = "Write it like adults.spawning_fraction=day1."
        raise InputError([Problem("--set", "is not key.path=value", remedy, value=setting)])
    if text.startswith(("[", "{", '"', "'")):
        node = _without_lines(parse_nodes(text, "--set"))
    else:
        node = Node(scalar(text), "--set", text=text)
    for key in reversed(keys):
        node = Node({key: node}, "--set")
    return node


def _without_lines(node: Node) -> Node:
    if isinstance(node.value, list):
        return Node([_without_lines(item) for item in node.value], node.file)
    value = {key: _without_lines(entry) for key, entry in node.entries.items()} or node.value
    return replace(node, value=value, line=None)
