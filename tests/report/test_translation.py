"""A translation changes files in reports/, and no Python."""

import re
import string

import pytest
import yaml
from report.desk import Desk
from report.render.render_fixture import RENDERERS
from report.test_content import text_of
from report.test_first_page import check, comparison, scaled

from depmlib._report.render.engine import FORMATS

CYRILLIC = str.maketrans(string.ascii_letters, "абцдефгхийклмнопщрстувшжыз" * 2)
#: The report's own tables and phrases, and the parts that the renderers name.
TEMPLATE = """{{ title_block("Отчёт", "", "Модель") }}

# Итог {#sec-a}

{{ B }}, {{ B.interval }}, {{ P0 }}, {{ Z }}, {{ B_larval.cv }}, {{ B_larval.interval }},
{{ compared(1, 2) }}, {{ compared(3, 2) }}, {{ compared(5, 2) }}, {{ compared(2, 2) }},
{{ none | percent }}, {{ called("1981-04") }}, {{ [1, 2] | listed }};
 @sec-a, @fig-history, @tbl-estimates, @eq-a.

$$1 + 1$$ {#eq-a}

::: {.callout-warning}
Текст.
:::

{% for name in ("estimates", "samples", "left-out", "left-out-rows", "checks", "sources", "change", "bridge",
  "differences", "revision") %}
{{ show("tbl-" ~ name) }}
{% endfor %}
{{ show("fig-history") }}
"""


def translated(words):
    """Every letter in Cyrillic, but for what stands between braces."""
    if isinstance(words, dict):
        return {key: translated(value) for key, value in words.items()}
    if isinstance(words, list):
        return [translated(value) for value in words]
    parts = re.split(r"(\{\{.*?\}\}|\{%.*?%\})", words, flags=re.DOTALL)
    return "".join(part if number % 2 else part.translate(CYRILLIC) for number, part in enumerate(parts))


@pytest.mark.parametrize("renderer", RENDERERS)
def test_no_english_is_left_in_a_translated_report(tmp_path, renderer):
    desk = Desk(tmp_path, TEMPLATE)
    for file in desk.reports.glob("words/*.yaml"):
        words = yaml.load(file.read_text("utf-8"), yaml.BaseLoader)
        wanted = {x: words[x] for x in ("report", "units", "quantities", "phrases", "bridge") if x in words}
        file.write_text(yaml.safe_dump(words | translated(wanted)), "utf-8")
    failed = check("Ж", "doubt") | {"message": "Текст."}
    left_out = {"table": "fish", "count": 1, "reason": "нет", "rows": "2"}
    now = desk.results(checks=[failed, failed | {"passed": True}], left_out=[left_out])
    change = comparison(scaled(now, S=2, q=2, B=0.5), now)
    change["differences"][0] |= {"name": "Ж", "before": None, "after": "1"}
    history = [{"survey": str(x), "year": x, "quoted": {"value": 1, "lower": 1, "upper": 1}} for x in (1, 2)]
    revises = {"changed": True, "comparison": change}
    desk.render(FORMATS, renderer, bridge=change, since_previous=change, history=history, revises=revises)
    for kind in FORMATS:
        text = text_of(desk.run / f"report.{kind}")
        assert "Table".translate(CYRILLIC) in text
        assert set(re.findall("[A-Za-z]{2,}", text)) == set()
