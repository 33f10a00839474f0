"""A report that uses every feature, and readers for the documents made from it."""

import shutil
import zipfile
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

from depmlib._report.render.text import code_block, escape, escape_attribute, front_matter
from depmlib._shared.words import entry

needs_quarto = pytest.mark.skipif(not shutil.which("quarto"), reason="Quarto is not on the PATH")
RENDERERS = ["builtin", pytest.param("quarto", marks=needs_quarto)]

REPORTS = Path(__file__).parents[3] / "reports"
WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
HASH = "0123456789abcdef" * 4
AWKWARD = (
    "=1+1 <script>alert(1)</script> {{< include x >}} {{ y }} $a$ b|c #d @key \"e\" 'f' C:\\new `g` "
    "h--i... *j* _k_ [l](m) &amp; ~n~ //o {#tbl-p} {{< meta title >}} %41"
)
AWKWARD_CODE = f"{AWKWARD}\n{{{{< include x >}}}}\n```\n```{{python}}\n:::\n---\n$$\nend"
BIBLIOGRAPHY = """
@article{pair, author = {Ames, Ann and Bell, Bo}, title = {Eggs at sea}, journal = {Test Journal},
  year = 1983, volume = 24, pages = {16--28}}
@techreport{trio, author = {Peña, Cy and Dunn, Di and Eng, Ed}, institution = {Test Institute}, year = 2009,
  title = {A title that is long enough to need a second line in the list of references of the report}}
"""
SUMMARY = """# Summary {.unnumbered #sec-summary}

The biomass is 377,000 t from 1.2 × 10¹³ eggs over 5 km² at 15 °C, with β = −0.5 and χ² = 3
(@fig-curve, @tbl-short, @eq-biomass, @sec-fit). It follows @pair and others [@trio, eq. 3].

::: {.callout-warning}
## One tow drives the result
Look at station 007 again.

- Was it sorted twice?
:::

::: {.callout-note title="A given value"}
The sex ratio was not estimated.
:::

::: {.content-visible when-format="html"}
Only online: [the notebook](notebooks/01.html).
:::

{{< pagebreak >}}
"""
METHODS = r"""# Methods

## The fit {#sec-fit}

With $P_0$ eggs a day, as the "method" of the survey's authors has it (@sec-summary),
$$B = \frac{P_0 A W}{R F S}$$ {#eq-biomass}
where $\hat{\beta} \le \bar{x}$.[^note]

$$
\operatorname{Var}(B) \approx \sum_i \left(\frac{\partial B}{\partial x_i}\right)^2 \operatorname{Var}(x_i)
+ 2 \left[ \frac{\operatorname{Cov}(P, W)}{P W} - \frac{\operatorname{Cov}(P, R)}{P R}
- \frac{\operatorname{Cov}(P, F)}{P F} - \frac{\operatorname{Cov}(P, S)}{P S}
- \frac{\operatorname{Cov}(W, R)}{W R} + \frac{\operatorname{Cov}(F, S)}{F S} \right]
$$ {#eq-wide}

[^note]: A footnote.

![The mortality curve, $P_0 e^{-Zt}$.](figures/curve.png){#fig-curve fig-alt="Eggs fall with age" width=100%}

| Quantity | Value |
|:--|--:|
| $P_0$ | 1,234.5 |
| Z | |

: Estimates, after @pair. {#tbl-short}

{{< include sections/tables.md >}}
"""


def write_report(folder, body, sections=None, **fields):
    """A run folder with the project's styles, one picture and two references."""
    shutil.copytree(REPORTS / "style", folder / "style")
    shutil.copy(REPORTS / "_quarto.yml", folder)
    (folder / "figures").mkdir()
    (folder / "sections").mkdir()
    figure = Figure(figsize=(6.5, 2.5))
    figure.subplots().plot([9, 5, 3, 2])
    figure.savefig(folder / "figures" / "curve.png")
    files = {f"sections/{name}.md": text for name, text in (sections or {}).items()}
    files["report.qmd"] = (
        f"{front_matter({'title': 'Test anchovy, 2021', 'words': entry('report.parts'), **fields})}\n{body}\n"
    )
    files["references.bib"] = BIBLIOGRAPHY
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def write_full_report(folder):
    """Every feature that the kit's reports use."""
    sentence = "A sentence that is long enough to wrap in its cell, and then some more."
    tables = [
        "# Tables\n\n| File | Digest | Remark |\n|:--|:---|:-----|",
        *(f"| row{row}.csv | `{HASH}` | {sentence} |" for row in range(45)),
        "\n: Inputs. {#tbl-long}\n",
        "| Stratum | Temperature | Stations | Production | Mortality | Biomass | Lower | Upper | Digest |",
        "|:---|-:|-:|-:|-:|-:|-:|-:|:------|",
        f"| North | 15.2 | 120 | 1.23 × 10¹³ | 0.25 | 1,377,000 | 1,200,000 | 1,554,000 | {HASH} |",
        "\n: Nine columns. {#tbl-wide}\n",
        code_block(f"eggs:\n  note: {sentence * 3}\n  digest: {HASH * 2}", "yaml"),
        "\n# References {.unnumbered}\n\n::: {#refs}\n:::",
    ]
    return write_report(
        folder,
        "{{< include sections/summary.md >}}\n\n{{< include sections/methods.md >}}",
        {"summary": SUMMARY, "methods": METHODS, "tables": "\n".join(tables)},
        subtitle="Spawning biomass by daily egg production",
        author=["A. N. Author", "Test Institute of the Sea"],
        date="Spring meeting, 2022",
        banner="Simulated data",
        **{"running-title": "Anchovy 2021"},
    )


def write_awkward_report(folder):
    """AWKWARD in every place that can hold a user's text, each time after the name of the place."""
    text = escape(AWKWARD)
    alt = escape_attribute(f"alt {AWKWARD}")
    blocks = [
        f"# heading {text}",
        f"prose {text}",
        text,
        f"| head {text} | b |\n|---|---|\n| cell {text} | 1 |\n\n: table {text} {{#tbl-a}}",
        f'![figure {text}](figures/curve.png){{#fig-a fig-alt="{alt}" width=50%}}',
        f"::: {{.callout-note}}\n## callout {text}\nText.\n:::",
        "{{< pagebreak >}}",
        code_block(f"code {AWKWARD_CODE}", "yaml"),
    ]
    fields = {name: f"{name} {AWKWARD}" for name in ("title", "subtitle", "date", "banner")}
    fields |= {"author": [f"author {AWKWARD}"], "running-title": "Short"}
    return write_report(folder, "\n\n".join(blocks), **fields)


class Page(HTMLParser):
    """The text and the elements of an HTML file."""

    def __init__(self, path):
        super().__init__()
        self.text, self.elements = "", []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def find(self, name):
        return [attributes for tag, attributes in self.elements if tag == name]


def word_parts(path):
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith((".xml", ".rels"))]
        return {name: ElementTree.fromstring(archive.read(name)) for name in names}


def word_text(part):
    return "".join(node.text or "" for node in part.iter(f"{WORD}t"))


def pdf_pages(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def text_of(path):
    """What a document shows, without white space, which each format breaks in its own way."""
    if path.suffix == ".html":
        return squeezed(Page(path).text)
    if path.suffix == ".pdf":
        return squeezed("".join(pdf_pages(path)))
    return squeezed("".join(map(word_text, word_parts(path).values())))


def squeezed(text):
    return "".join(text.split())
