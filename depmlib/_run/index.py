"""index.html: one page that links every run in an output folder."""

from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib import _digests
from depmlib._run.series import series_order
from depmlib._run.summary import failed_checks, headline
from depmlib._store import folders
from depmlib._store.manifest import RESULTS, Saved, find_run
from depmlib._store.names import ENDINGS, FAILED

_FORMATS = {"html": "Report", "pdf": "PDF", "docx": "Word"}
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Egg production assessments</title>
<style>
body { font: 1rem/1.5 system-ui, sans-serif; color: #1b1f23; max-width: 62rem; margin: auto; padding: 1rem; }
h1 { font-size: 1.7rem; } h2 { font-size: 1.25rem; margin: 2.2rem 0 .3rem; }
h2, td, th, p { overflow-wrap: anywhere; } p { margin: .3rem 0; }
a { color: #0063a0; margin-right: .6em; white-space: nowrap; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; margin-top: .6rem; }
th, td { text-align: left; vertical-align: top; padding: .4rem .6rem; border-bottom: 1px solid #d8dee4; }
thead th { border-bottom: 2px solid #57606a; font-size: .85rem; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
small { color: #57606a; font-weight: normal; }
mark { background: #fbe9c6; color: #5c3c00; border-radius: .3em; padding: 0 .4em; font-size: .8rem; }
@media (max-width: 42rem) {
  thead { display: none; } tr { display: block; border-bottom: 1px solid #d8dee4; padding: .4rem 0; }
  th, td { display: inline-block; border: 0; padding: 0 .8rem 0 0; } td:empty { display: none; }
  th, td:last-child { display: block; } td[data-label]::before { content: attr(data-label) " "; }
}
</style>
</head>
<body>
<h1>Egg production assessments</h1>
<!-- stocks -->
</body>
</html>
"""
_HEAD = (
    '<table><thead><tr><th style="width:24%">Survey</th><th class="number" style="width:24%">Estimate</th>'
    '<th class="number" style="width:10%">CV</th><th class="number" style="width:14%">Published</th>'
    "<th>Files</th></tr></thead>"
)


def _links(run: Saved, out: Path) -> str:
    files = {f"report.{x}": label for x, label in _FORMATS.items() if x in run.manifest.formats}
    files |= {name: "CSV" for name in ("time_series.csv", "weekly.csv") if name in run.manifest.files}
    files |= {RESULTS: "JSON"} if run.manifest.survey else {}
    folder = run.folder.relative_to(out).as_posix()
    return " ".join(f'<a href="{quote(f"{folder}/{name}")}">{label}</a>' for name, label in files.items())


def _scenario(run: Saved) -> str:
    return "" if run.folder.name == "base" else f" <small>{escape(run.folder.name)}</small>"


def _mark(text: str, shown: object) -> str:
    return f" <mark>{text}</mark>" if shown else ""


def _row(run: Saved, out: Path) -> str:
    title = escape(run.folder.parent.name) + _scenario(run)
    title += _mark("the last attempt failed", folders.beside(run.folder, FAILED).exists())
    results = run.folder / RESULTS
    if not results.is_file() or _digests.of_file(results) != run.manifest.files.get(RESULTS):
        return f'<tr><th>{title}</th><td colspan="4"><mark>damaged or edited: run it again</mark></td></tr>'
    figure, failed = headline(run), len(failed_checks(run))
    title += _mark(f"{failed} failed check{'s' * (failed > 1)}", failed)
    cells = [f'<td class="number"><small>{escape(figure.quantity)}</small> {escape(figure.value)}</td>']
    for label, text in (("CV", figure.cv), ("published", figure.published)):
        cells.append(f'<td class="number" data-label="{label}">{escape(text)}</td>')
    return f"<tr><th>{title}</th>{''.join(cells)}<td>{_links(run, out)}</td></tr>"


def _order(run: Saved) -> tuple[Any, ...]:
    survey = series_order(run.manifest.parameters.get("year"), run.folder.parent.name)
    return run.folder.parents[1].name, survey, run.folder.name != "base", run.folder.name


def _stock(name: str, runs: list[Saved], out: Path) -> str:
    surveys = [run for run in runs if run.manifest.survey is not None]
    titled = [run for run in surveys if run.folder.name == "base"] or runs
    title = escape(str(titled[-1].manifest.parameters.get("stock") or name))
    simulated = any(run.manifest.parameters.get("simulated") for run in runs)
    lines = [f"<h2>{title}{_mark('Simulated data', simulated)}</h2>"]
    for run in (run for run in runs if run.manifest.survey is None):
        failed = _mark("the last attempt failed", folders.beside(run.folder, FAILED).exists())
        lines.append(f"<p>Time series{_scenario(run)}: {_links(run, out)}{failed}</p>")
    return "\n".join([*lines, _HEAD, *(_row(run, out) for run in surveys), "</table>"])


def write_index(out: Path) -> Path:
    found = (find_run(path) for path in out.glob("*/*/*") if not path.name.endswith(ENDINGS))
    runs = sorted((run for run in found if run), key=_order)
    stocks = groupby(runs, key=lambda run: run.folder.parents[1].name)
    body = (
        "\n".join(_stock(name, list(group), out) for name, group in stocks) or "<p>No run has finished.</p>"
    )
    folders.write_whole(out / "index.html", _PAGE.replace("<!-- stocks -->", body).encode(errors="replace"))
    return out / "index.html"
