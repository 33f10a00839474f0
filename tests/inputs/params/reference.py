"""The parts of docs/ that follow from the model. After changing it, run this file to bring them in step."""

import json
from pathlib import Path

from depmlib._inputs.params.faults import ROOT
from depmlib._inputs.params.schema import SCHEMA_FILE, schema_text
from depmlib._shared.quantities import QUANTITIES, SUMMARIES
from depmlib._shared.words import label

DOCS = Path(__file__).parents[3] / "docs"
MARK = "<!-- tests/inputs/params/reference.py writes the rest of this page from the model. -->\n"
_TYPES = {"string": "text", "integer": "whole number", "boolean": "true or false", "array": "list"}
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤"}


def _values(schema):
    schema = schema.get("anyOf", [schema])[0]
    if choices := schema.get("enum") or ("const" in schema and [schema["const"]]):
        return ", ".join(f"`{choice}`" for choice in choices)
    if items := schema.get("items") or schema.get("prefixItems", [{}])[0]:
        return f"list of {_values(items)}" if "enum" in items else "list"
    if schema.get("type", "object") == "object":
        return "keys"
    bounds = [f"{sign} {schema[key]:g}" for key, sign in _BOUNDS.items() if key in schema]
    return f"{_TYPES.get(schema['type'], schema['type'])} {', '.join(bounds)}".strip()


def _inner(shape, path):
    """The section under a key, if there is one, and what it is called."""
    for inner, name in ((shape, path), (shape.under("any"), f"{path}.<name>"), (shape.item, f"{path}[]")):
        if inner.section:
            return inner, name
    return None


def _section(shape, path):
    model, prefix = shape.section, f"{path}." if path else ""
    lines = [f"### {f'`{path}`' if path else 'Top level'}\n", f"{model.__doc__.splitlines()[0]}\n"]
    lines += ["| Key | Values | Default | Meaning |", "|---|---|---|---|"]
    properties = model.model_json_schema()["properties"]
    for key, field in model.model_fields.items():
        default = properties[key].get("default")
        default = "" if default is None else f"`{json.dumps(default).strip(chr(34))}`"
        default = "required" if field.is_required() else default
        meaning = " ".join(properties[key]["description"].split())
        lines.append(f"| `{key}` | {_values(properties[key])} | {default} | {meaning} |")
    lines.append("")
    for key in model.model_fields:
        # docs/tables.md has the keys of a table.
        if key != "tables" and (found := _inner(shape.under(key), prefix + key)):
            lines += _section(*found)
    return lines


def _quantities():
    lines = ["## Quantities\n", "| Name | Meaning | Unit | Other units in `given` |", "|---|---|---|---|"]
    for name, quantity in QUANTITIES.items():
        others = ", ".join(f"`{unit}`" for unit in quantity.other_units)
        others = "cannot be given" if name in SUMMARIES else others
        lines.append(f"| `{name}` | {label(name)} | {quantity.unit and f'`{quantity.unit}`'} | {others} |")
    return lines


def expected():
    """What each file should hold."""
    page = DOCS / "parameters.md"
    opening = page.read_text("utf-8").partition(MARK)[0]
    reference = "\n".join(["", "## Keys\n", *_section(ROOT, ""), *_quantities(), ""])
    return {page: opening + MARK + reference, DOCS / SCHEMA_FILE: schema_text()}


if __name__ == "__main__":
    for path, text in expected().items():
        path.write_text(text, "utf-8", newline="\n")
