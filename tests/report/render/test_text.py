"""Escaped text comes back from Pandoc's parser exactly as it went in."""

import json
import string
import subprocess
import sys

from hypothesis import given, settings
from hypothesis import strategies as st

from depmlib._report.render.programs import pandoc_path, run
from depmlib._report.render.text import escape, escape_attribute, front_matter

PIECES = [*string.punctuation, *"aI1 \nñ×’", "--", "...", "{{<", ">}}", "e.g. ", "&amp;", "<b>", "1. "]
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=12).map("".join).filter(str.strip)


def shown(inlines):
    assert all(item["t"] in ("Str", "Space") or item["c"] == [["", [], []], []] for item in inlines)
    return "".join(item.get("c", " ") for item in inlines if item["t"] != "Span")


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.lists(texts, min_size=25, max_size=25))
def test_any_text_survives_in_prose_attributes_and_metadata(batch):
    blocks = [front_matter({"author": batch})]
    blocks += [f'{escape(text)}\n\n[x]{{alt="{escape_attribute(text)}"}}' for text in batch]
    document = json.loads(run([pandoc_path(), "--to=json"], text="\n\n".join(blocks)))
    expected = [" ".join(text.split()) for text in batch]
    assert [shown(block["c"]) for block in document["blocks"][::2]] == expected
    assert [block["c"][0]["c"][0][2][0][1] for block in document["blocks"][1::2]] == expected
    assert [shown(author["c"]) for author in document["meta"]["author"]["c"]] == expected


def test_control_characters_are_replaced():
    assert escape("a\x00b\x1b") == "a\ufffdb\ufffd"


def test_empty_fields_are_left_out():
    assert front_matter({"title": 2021, "banner": None, "author": []}) == "---\ntitle: '2021'\n---\n"


def test_choosing_a_renderer_imports_nothing_heavy():
    script = (
        "import sys, depmlib._report.render.text, depmlib._report.render.engine as engine;"
        "engine.choose_renderer('builtin');"
        "print(sorted({'typst', 'pypandoc', 'pandas', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60).strip() == "[]"
