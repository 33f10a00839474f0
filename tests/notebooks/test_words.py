"""The words of the notebooks and reports, in reports/words/."""

from collections import Counter

import pytest
import yaml
from inprocess import ROOT

from depmlib import InputError
from depmlib._shared import words


def test_no_entry_is_in_two_files():
    """The later file would replace the earlier one's words in silence."""
    keys = Counter(
        f"{section}.{key}"
        for path in (ROOT / "reports/words").glob("*.yaml")
        for section, entries in yaml.load(path.read_bytes(), yaml.BaseLoader).items()
        for key in entries
    )
    assert [key for key, files in keys.items() if files > 1] == []


def test_a_workspace_replaces_some_words_and_keeps_the_rest(tmp_path):
    (tmp_path / "words").mkdir()
    (tmp_path / "words/es.yaml").write_text("quantities: {Z: {label: Mortalidad}}", "utf-8")
    (tmp_path / "words/quantities.yaml").write_bytes((ROOT / "reports/words/quantities.yaml").read_bytes())
    with words.using(tmp_path):
        assert (words.label("Z"), words.symbol("Z"), words.label("A")) == (
            "Mortalidad",
            "Z",
            "Area",
        )
    assert words.label("Z") == "Egg mortality"


def test_a_placeholder_that_is_not_known_is_named(tmp_path):
    (tmp_path / "words").mkdir()
    (tmp_path / "words/own.yaml").write_text("checks: {trawls: {name: '{{ cuont }}'}}", "utf-8")
    with words.using(tmp_path), pytest.raises(InputError, match=r"checks.trawls.name: 'cuont'.*use: count"):
        words.word("checks.trawls.name", count=3)


def test_a_name_in_a_working_is_not_read_as_markup():
    text = words.working("classes.numbers", B=1.0, name="*a* $b$ `<i>", per_gram=1.0, number=1.0)
    assert "`*a* $b$ <i>`" in text
