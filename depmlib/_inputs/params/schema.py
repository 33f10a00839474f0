"""The JSON Schema with which an editor completes and checks a parameter file."""

import json
from typing import Any

from depmlib._inputs.params.model import Settings

SCHEMA_FILE = "parameters.schema.json"
#: These are replaced whole. Any other section may be completed by another file.
_WHOLE = ("Given", "GivenCovariance")


def _or_null(schema: dict[str, Any]) -> dict[str, Any]:
    """A null removes a key."""
    notes = {key: schema.pop(key) for key in ("description", "default") if key in schema}
    options = schema["anyOf"] if schema.keys() == {"anyOf"} else [schema]
    return notes | {"anyOf": [*(x for x in options if x != {"type": "null"}), {"type": "null"}]}


def _loosen(schema: dict[str, Any]) -> dict[str, Any]:
    """From what the merged parameters must be to what one file may say."""
    schema = {key: value for key, value in schema.items() if key != "title"}
    if schema.get("type") == "string" and "enum" not in schema:
        schema["type"] = ["string", "number", "boolean"]
    if "anyOf" in schema:
        schema["anyOf"] = [_loosen(option) for option in schema["anyOf"]]
    if "items" in schema:
        schema["items"] = _loosen(schema["items"])
    if "properties" in schema:
        schema["properties"] = {key: _or_null(_loosen(x)) for key, x in schema["properties"].items()}
    if isinstance(entry := schema.get("additionalProperties"), dict):
        schema["additionalProperties"] = _or_null(_loosen(entry))
    if names := schema.get("propertyNames", {}).get("enum"):
        # Editors complete the keys of `properties` only.
        schema["properties"] = dict.fromkeys(names, schema["additionalProperties"])
        schema["additionalProperties"] = False
        del schema["propertyNames"]
    return schema


def schema_text() -> str:
    model = Settings.model_json_schema()
    sections = {name: _loosen(section) for name, section in model.pop("$defs").items()}
    for name in sections.keys() - _WHOLE:
        sections[name].pop("required", None)
    sections["Published"] = {"anyOf": [{"type": "number"}, sections["Published"]]}
    schema = _loosen(model)
    keys = {key: {"$ref": f"#/properties/{key}"} for key in schema["properties"] if key != "scenarios"}
    scenario = {"type": ["object", "null"], "properties": keys, "additionalProperties": False}
    schema["properties"]["scenarios"]["anyOf"][0]["additionalProperties"] = scenario
    heading = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "depm parameter file"}
    return json.dumps(heading | schema | {"$defs": sections}, indent=1, ensure_ascii=False) + "\n"
