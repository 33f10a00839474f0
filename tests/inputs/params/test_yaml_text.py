"""The strict YAML reader."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from depmlib._inputs.params.yaml_text import MAX_BYTES, parse_yaml, read_text
from depmlib._runner.plan.plan import to_yaml
from depmlib._shared.errors import InputError

seeded = settings(derandomize=True, max_examples=150, deadline=None)
BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 10)}]\n" for i in range(1, 10)
)
DEEP_BY_ALIAS = "a0: &a0 [x]\n" + "".join(f"a{i}: &a{i} [*a{i - 1}]\n" for i in range(1, 30))


def test_scalars_avoid_the_traps_of_yaml_1_1():
    text = "[1e12, 23.97e12, -.5, 2021, no, n, on, 007, 22:00, 2021-02-03, 1_000, 0x10, '12', TRUE, ~]"
    assert parse_yaml(text, "f") == [
        1e12, 23.97e12, -0.5, 2021, "no", "n", "on", "007", "22:00", "2021-02-03", "1_000", "0x10", "12",
        True, None,
    ]  # fmt: skip


def test_anchors_and_merge_keys():
    assert parse_yaml("a: &x {b: 1, c: 2}\nd: {c: 3, <<: *x}", "f")["d"] == {"b": 1, "c": 3}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "f line 3: the key 'a' is given twice (first on line 1)"),
        ("a:\n\tb: 1", "Replace the tab on line 2"),
        ("a:\xa01\nb: 2", "Replace the no-break space on line 1"),
        ("a: 1\nb: c: d", "f line 2: not valid YAML"),
        ("a: [1, 2\nb: 3", "from line 1"),
        ("a: !!python/object/apply:os.getcwd []", "is not allowed"),
        ("a: &x [*x]", "*x refers to nothing"),
        ("a: {{ B }}", "a key must be a word"),
        ("a: 1\n---\nb: 2", "f line 3: a second document"),
        ("a: 1\nb: \x1b", "f line 2: '\\x1b' is a control character"),
        pytest.param("[" * 30 + "]" * 30, "more than 20 levels", id="deep"),
        pytest.param(DEEP_BY_ALIAS, "more than 20 levels", id="deep by alias"),
        pytest.param(BOMB, "more than 100,000 values", id="bomb"),
        pytest.param("a: &x 1\nb: [" + "*x, " * 201 + "]", "more than 200 aliases", id="aliases"),
        pytest.param("#" * (MAX_BYTES + 1), "larger than 1,000,000 bytes", id="large"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError) as caught:
        parse_yaml(text, "f")
    assert message in str(caught.value)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    (tmp_path / "f").write_text("source: Pájaro\nyear: 2021\n", encoding, newline=newline)
    assert parse_yaml(read_text(tmp_path / "f"), "f") == {"source": "Pájaro", "year": 2021}


def test_a_code_page_is_not_guessed(tmp_path):
    (tmp_path / "f").write_text("year: 2021\nsource: Pájaro\n", "cp1252")
    with pytest.raises(InputError, match="line 2: the byte 0xE1 is not UTF-8"):
        read_text(tmp_path / "f")


TEXT = st.text(max_size=8) | st.sampled_from(["1e12", "007", "nUll", "no", "90.30", "", " a", "a: b"])
DATA = st.recursive(
    TEXT | st.booleans() | st.integers(-(10**9), 10**9) | st.floats(allow_nan=False, allow_infinity=False),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=8,
)


@seeded
@given(DATA)
def test_resolved_parameters_read_back_as_they_were_written(data):
    found = parse_yaml(to_yaml({"key": data}).decode(), "f")
    assert json.dumps(found) == json.dumps({"key": data})


@seeded
@given(st.text("ab1e.:-,[]{}&*!|>'\"#<?%\\Uu0dF \n\t", max_size=30))
def test_any_text_is_read_or_refused_with_a_remedy(text):
    try:
        json.dumps(parse_yaml(text, "f"))
    except InputError as error:
        assert all(problem.file.startswith("f") and problem.remedy for problem in error.problems)
