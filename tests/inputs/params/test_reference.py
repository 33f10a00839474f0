"""The schema and the reference stay in step with the model."""

import json

import pytest
from inputs.params.reference import DOCS, expected
from jsonschema import Draft202012Validator

from depmlib._inputs.params.schema import schema_text
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.params.yaml_text import parse_yaml

ROOT = DOCS.parent
SCHEMA = json.loads(schema_text())


def faults(text):
    return [error.message for error in Draft202012Validator(SCHEMA).iter_errors(parse_yaml(text, "file"))]


def test_the_docs_are_what_the_model_gives():
    for path, text in expected().items():
        assert path.read_text("utf-8") == text, "Run: python tests/inputs/params/reference.py"
    tables = (DOCS / "tables.md").read_text("utf-8")
    assert [key for key in TableSource.model_fields if f"`{key}`" not in tables] == []


def test_every_example_file_fits_the_schema():
    Draft202012Validator.check_schema(SCHEMA)
    files = [*ROOT.glob("params/*/*.yaml"), *ROOT.glob("depmlib/_runner/workspace/template/params/*/*.yaml")]
    assert len(files) > 20
    assert {file: found for file in files if (found := faults(file.read_text("utf-8")))} == {}


@pytest.mark.parametrize(
    "text",
    [
        "eggs: {ageing: {spawning_hour: 21}}",
        "{adults: null, given: {S: null}, data: 2022, published: {B: 1e6}}",
        "scenarios: {a: {larval_census: {hatch_days: 3}}, b: null}",
        "tables: {fish: {codes: {mature: {true: [2, 3]}}, missing: -9}}",
    ],
)
def test_a_partial_file_fits(text):
    assert faults(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "egs: {}",
        "eggs: {method: 3}",
        "given: {X: {value: 1}}",
        "given: {S: {cv: 1}}",
        "scenarios: {a: {adults: {metod: trawl}}}",
        "scenarios: {a: {scenarios: {}}}",
    ],
)
def test_a_wrong_file_does_not(text):
    assert faults(text)
