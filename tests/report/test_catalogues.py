"""Each catalogue in reports/words/ follows the English, text for text and placeholder for placeholder."""

import re

import pytest
from inprocess import ROOT

from depmlib._report.templates import fill
from depmlib._runner.plan.languages import english_texts
from depmlib._shared import numbers, words
from depmlib._shared.catalogues import TAG, one_line, read_catalogue, reworded, translated_template
from depmlib._shared.errors import RenderError
from depmlib._shared.languages import speaking

REPORTS = ROOT / "reports"
CATALOGUES = pytest.mark.parametrize("file", sorted(REPORTS.glob("words/*.po")), ids=lambda file: file.name)
QUOTED = re.compile(r"""(["']).*?\1""")
#: What a translation may add, to make words agree or to write a number.
HELPERS = {*words.GRAMMAR, "map", "get", "if", "else", "startswith", "exact", "date"}


def names(text):
    return set(re.findall(r"[A-Za-z_]\w*", QUOTED.sub("", " ".join(TAG.findall(text)))))


def expressions(text):
    """With no quoted words, and no filters of grammar."""
    grammar = rf""" \| (map\("(the|uncapped)"\)|({"|".join(words.GRAMMAR)})\b(\(.*?\))?)"""
    return [QUOTED.sub("", re.sub(grammar, "", x))[2:-2].strip() for x in TAG.findall(text) if x[1] == "{"]


def faults(english, translation):
    def logic(text):
        return [tag for tag in TAG.findall(text) if tag[1] == "%"]

    def labels(text):
        return sorted(re.findall(r"@[\w-]+|\{[#.].*?\}|^#+ |^- |`[^`]+`", TAG.sub("", text)))

    found = ["logic"] * (logic(english) != logic(translation))
    found += ["labels"] * (labels(english) != labels(translation))
    found += [x for x in expressions(english) if not any(x in own for own in expressions(translation))]
    return found + sorted(names(translation) - names(english) - HELPERS)


@CATALOGUES
def test_every_english_text_has_a_translation(file):
    """An English text that was changed has none: correct its msgid, and then its msgstr."""
    catalogue = read_catalogue(file)
    assert [text for text in english_texts(REPORTS) if text[1:] not in catalogue] == []


@CATALOGUES
def test_no_translation_is_of_a_text_that_has_gone(file):
    present = {text[1:] for text in english_texts(REPORTS)}
    reworded(words.words_in(REPORTS), lambda key, text: present.add((key, one_line(text))))
    assert read_catalogue(file).keys() - present == set()


@CATALOGUES
def test_a_translation_has_the_placeholders_and_labels_of_its_english(file):
    found = {english: faults(english, own) for (_, english), own in read_catalogue(file).items()}
    assert {english: x for english, x in found.items() if x} == {}


@pytest.mark.parametrize(
    "translation",
    ["De {{ B }} (@tbl-a).", "De {{ B.cv | percent }} (@tbl-b).", "{{ B.cv | percent }} {{ Z }} (@tbl-a)."],
)
def test_a_wrong_translation_is_found(translation):
    assert faults("Of {{ B.cv | percent }} (@tbl-a).", translation)


@CATALOGUES
def test_every_translation_is_valid_jinja(file):
    from jinja2 import Environment

    parser = Environment(comment_start_string="<!--#", comment_end_string="#-->")
    for text in read_catalogue(file).values():
        assert parser.parse(text).body


def test_a_fault_in_a_translated_template_has_its_own_line():
    template = translated_template("One\nand two.\n\n{{ lost }}", {(None, "One and two."): "Uno y dos."})
    assert fill(template, {"lost": 1}, REPORTS) == "Uno y dos.\n\n1"
    with pytest.raises(RenderError, match="line 4"):
        fill(template, {}, REPORTS)


@pytest.mark.parametrize(
    ("tag", "written"),
    [
        ("es-CL", ["477.000 t", "0,289", "1.200", "1,2 × 10¹³", "−4,5%", r"\text{0,25}", "03-05-2024"]),
        ("es-PE", ["477,000 t", "0.289", "1,200", "1.2 × 10¹³", "−4.5%", "0.25", "3/5/2024"]),
        ("es", ["477.000 t", "0,289", "1.200", "1,2 × 10¹³", "−4,5\xa0%", r"\text{0,25}", "3/5/2024"]),
    ],
)
def test_numbers_and_dates_follow_the_region(tag, written):
    with speaking(words.language(tag, REPORTS)):
        figures = [numbers.amount(477_123, "t"), numbers.number(0.2891), numbers.trimmed(1200.0, 4)]
        figures += [numbers.trimmed(1.2e13, 5), numbers.percent(-0.045), numbers.tex(0.25)]
        assert [*figures, numbers.day("2024-05-03", short=True)] == written
        assert numbers.day("2024-05-03T04:10") == "3 de mayo de 2024"
    assert numbers.amount(477_123, "t") == "477,000 t"


def test_a_constant_in_a_text_is_written_anew_in_each_language():
    for tag, written in ((None, "0.1%"), ("es-CL", "0,1%"), ("es-PE", "0.1%")):
        with speaking(tag and words.language(tag, REPORTS)):
            assert words.word("series.chance", chance=0) == f"< {written}"
            assert fill("{{ 0.001 | percent }}", {}, REPORTS, markdown=False) == written


def test_a_key_that_a_text_tests_is_not_translated():
    language = words.language("es", REPORTS, {"es": {"given": "dado"}})
    with speaking(language):
        assert words.word("checks.area.message", about="given", area=2.0, covered=1.0).startswith(
            "given.A es"
        )


def test_spanish_articles_agree_with_their_nouns():
    with speaking(words.language("es", REPORTS)):
        labels = [words.label(name) for name in ("W", "S", "A_positive")]
        text = fill('{{ x | map("the") | map("of") | listed }}', {"x": labels}, REPORTS)
    assert text == "del peso medio de las hembras, de la fracción desovante y del área de desove"
