"""What would be published by mistake, or fail a report, is refused with its line before anything runs."""

import shutil

import pytest
from runner.workbench import depm, write

from depmlib._report.author import read_author_file


def problems(tmp_path, text):
    return list(map(str, read_author_file(write(tmp_path / "2021.md", text)).problems()))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('::: {.content-visible when-profile="internal"}\nSecret\n:::', "when-profile"),
        ("[Secret]{.content-hidden unless-meta=draft}", "unless-meta"),
        ("::: {.content-hidden when-format=pdf when-format=docx}\nSecret\n:::", "when-format is given twice"),
        ("[Secret]{.content-hidden when-format='html:js'}", "html:js"),
        ("```{.r .content-hidden}\nsecret\n```", ".content-hidden cannot be put on code"),
        ("::: {#note .hidden}\nSecret\n:::", ".hidden would not hide"),
        ("::: hidden\nSecret\n:::", "hidden would not hide"),
        ('<span class="small hidden">Secret</span>', "hidden would not hide"),
        ("## Secret {.visually-hidden}", ".visually-hidden"),
        ("It is `{python} B / 2` t.", "`{python} B / 2` is code to execute"),
        ("It is `{r} B` t.", "`{r} B` is code to execute"),
        ("```{python}\nB\n```", "is code to execute"),
        ("::: {.column-margin}\nA note\n:::", ".column-margin needs a margin"),
        ("![Map](a.png){.column-page-right}", ".column-page-right"),
        ("[A note]{.aside}", ".aside"),
        ("![Map](a.png){fig-cap-location=margin}", "fig-cap-location"),
        ("{{< meta title >}}", "the shortcode"),
        ("::: {.callout-note}\nNever closed", "is unclosed"),
    ],
)
def test_each_is_refused_with_its_line(tmp_path, text, named):
    (problem,) = problems(tmp_path, f"---\ntitle: A\n---\n\n{text}\n")
    assert "2021.md line 5: " in problem
    assert named in problem


def test_the_same_words_as_prose_or_as_shown_code_pass(tmp_path):
    text = """The hidden eggs are in `[a]{.hidden}`, a .hidden file, and ``{python} B``.
```markdown
::: {.column-margin when-profile=x}
```
<!--#
[Old]{.aside}
#-->
{% if B %}
::: {.content-hidden when-format="pdf" unless-format="docx"}
{% else %}
::: {.column .hidden-costs}
{% endif %}
:::
{{< pagebreak >}}"""
    assert problems(tmp_path, text) == []


def test_check_and_run_refuse_it_in_an_included_file_too(bench):
    shutil.rmtree(bench.root / "notebooks")
    write(bench.root / "params/anchovy/stock.md", "{{< include _more.md >}}")
    write(bench.root / "params/anchovy/_more.md", "Text.\n\n[Secret]{.hidden}")
    for command in ("check", "run"):
        assert "_more.md line 3: .hidden would not hide its text" in depm(command, code=2)
    assert not bench.out.exists()
