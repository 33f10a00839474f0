"""index.html: one page that links every run in an output folder."""

from contextlib import suppress
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib._runner.run.edited import notice_of
from depmlib._runner.run.headline import Headline, headlines
from depmlib._runner.run.series import outdating, series_order
from depmlib._runner.run.wording import texts_of
from depmlib._runner.store import folders
from depmlib._runner.store.edits import keep_files
from depmlib._runner.store.manifest import RESULTS, Saved, holds, runs_in
from depmlib._runner.store.names import DOCUMENTS, FAILED, HAND_OVER, READY, beside
from depmlib._runner.store.standing import Standing, standing_of
from depmlib._runner.store.versions import versions_of
from depmlib._shared import digests, words
from depmlib._shared.languages import Language, is_english, speaking, tags_in, translated
from depmlib._shared.numbers import amount, day
from depmlib._shared.records import Record, doubts_in

_LINKED = (*DOCUMENTS, "weekly.csv", *HAND_OVER)
_COLUMNS = ("survey", "estimate", "cv", "interval", "published", "files")
#: A survey measures these itself, even where its parameters give them.
_AREAS = ("A", "A_positive")
_PAGE = """<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
{body}
</body>
</html>
"""


def _text(key: str, /, **values: Any) -> str:
    return escape(words.word(f"index.{key}", **values))


def _links(run: Saved, out: Path) -> str:
    manifest, folder = run.manifest, run.folder.relative_to(out).as_posix()
    names = [name for name in _LINKED if name in manifest.files or name in manifest.report_files]
    links = {
        name: _text("files." + name.replace(".", "_")) for name in names + [RESULTS] * bool(manifest.survey)
    }
    for tag, files in run.in_further_languages(*DOCUMENTS).items():
        links |= {name: f"{links[name.replace(f'.{tag}.', '.')]} ({tag})" for name in files}
    return " ".join(f'<a href="{quote(f"{folder}/{name}")}">{text}</a>' for name, text in links.items())


def _scenario(run: Saved) -> str:
    return "" if run.folder.name == "base" else f" <small>{escape(run.folder.name)}</small>"


def _mark(key: str, shown: object) -> str:
    return f" <mark>{_text(key)}</mark>" if shown else ""


def _attempts(run: Saved) -> str:
    return _mark("failed", beside(run.folder, FAILED).exists()) + _mark(
        "waiting", beside(run.folder, READY).exists()
    )


def _headline(run: Saved) -> Headline:
    results = run.sound_results if run.manifest.survey else None
    return next(iter(headlines(results, run.manifest.parameters) if results else ()), Headline())


def _versions(run: Saved, out: Path) -> str:
    """Newest first."""
    lines = []
    for old in reversed(versions_of(run.folder)):
        created, figure = old.manifest.created, _headline(old)
        told = f"{escape(figure.value)}, {_text('columns.cv')} {escape(figure.cv)}" if figure.value else ""
        lines.append(
            f"<li>{_text('made', date=day(created), time=created[11:19])}: {told} {_links(old, out)}</li>"
        )
    summary = f"<summary>{_text('versions', count=len(lines))}</summary>"
    return f"<details>{summary}<ul>{''.join(lines)}</ul></details>" if lines else ""


def _command(run: Saved) -> str:
    return f"<code>{escape(run.manifest.command)}</code>"


def _outdated(run: Saved) -> str:
    if not (surveys := outdating(run)):
        return ""
    return f"<p>{_mark('outdated', True)} {_text('outdated_by', surveys=surveys)} {_command(run)}</p>"


def _edited(run: Saved) -> str:
    edits = run.manifest.edits
    return f"{_mark('edited', True)} {escape(notice_of(edits))}" if edits else ""


def _staleness(run: Saved, standing: Standing) -> str:
    """Why the figure may not be the one that the parameter files now give."""
    if standing.has_no_file(run.folder.parent.name):
        return f"{_mark('orphan', True)} {_text('orphan_why')}"
    if lost := standing.lost_lenders(run):
        return f"{_mark('stale', True)} {_text('lost_lenders', surveys=lost)} {_command(run)}"
    return f"{_mark('stale', True)} {_text('stale_why')} {_command(run)}" if standing.is_stale(run) else ""


def _not_its_own(parameters: Record) -> list[str]:
    """A sentence for each value from elsewhere.

    A survey with no tables is given its own published values, so only those with a `source` count there.
    """
    parts = {"": parameters} | parameters.get("regions", {})
    sampled = any(part.get(step) is not None for part in parts.values() for step in ("eggs", "adults"))
    sentences = []
    for region, part in parts.items():
        for name, given in (part.get("given") or {}).items():
            if not isinstance(given, dict) or (name in _AREAS and not given.get("source")):
                continue
            about = {"quantity": words.label(name), "region": region}
            if lenders := given.get("lenders"):
                sentences.append(_text("borrowed", **about, surveys=list(lenders)))
            elif sampled or given.get("source"):
                sentences.append(_text("given", **about, source=(given.get("source") or "").rstrip(".")))
    if len(years := list(parameters.get("reference_years") or ())) > 1:
        sentences.append(_text("shrunk", surveys=years))
    return sentences


def _notes(run: Saved) -> list[str]:
    parameters = run.manifest.parameters
    notes = [
        f"<b>{escape(x['name'])}.</b> {escape(x['message'])}" for x in translated(doubts_in(run.results))
    ]
    notes.append(_edited(run))
    notes += [_text("jackknife_failed")] * _headline(run).jackknife_failed
    if sentences := _not_its_own(parameters):
        notes.append(" ".join([_text("footnote"), *sentences]))
    printed = parameters.get("published", {})
    notes += [
        escape(translated(entry.get("note") or "")) for name, entry in printed.items() if name.startswith("B")
    ]
    if (earlier := run.manifest.revises) and earlier["quoted"]:
        figure = amount(earlier["quoted"]["value"], "t")
        notes.append(_text("revises", figure=figure, date=day(earlier["created"])))
    return notes


def _cells(run: Saved, out: Path) -> str:
    figure = _headline(run)
    value = escape(figure.value)
    if value and _not_its_own(run.manifest.parameters):
        value += f" <sup>{_text('footnote')}</sup>"
    cells = [f'<td class="estimate">{value} <small>{escape(figure.quantity)}</small></td>']
    for name in ("cv", "interval", "published"):
        label, text = _text(f"columns.{name}"), escape(getattr(figure, name))
        cells.append(f'<td class="{name}" data-label="{label}">{text}</td>')
    return "".join([*cells, f"<td>{_links(run, out)}</td>"])


def _rows(run: Saved, out: Path, standing: Standing) -> str:
    title = escape(run.folder.parent.name) + _scenario(run) + _attempts(run)
    cells, notes = f'<td colspan="5">{_mark("damaged", True)}</td>', ""
    if results := run.sound_results:
        cells = _cells(run, out)
        paragraphs = filter(None, [_staleness(run, standing), *_notes(run)])
        notes = "".join(f"<p>{note}</p>" for note in paragraphs) + _outdated(run)
        if doubts := doubts_in(results):
            title += f' <mark class="doubt">{_text("doubts", count=len(doubts))}</mark>'
    notes += _versions(run, out)
    below = f'<tr class="notes"><td colspan="6">{notes}</td></tr>' if notes else ""
    return f"<tbody><tr><th>{title}</th>{cells}</tr>{below}</tbody>"


def _order(run: Saved) -> tuple[Any, ...]:
    survey = series_order(run.manifest.parameters.get("year"), run.folder.parent.name)
    return run.folder.parents[1].name, survey, run.folder.name != "base", run.folder.name


def _stock(name: str, runs: list[Saved], out: Path) -> str:
    surveys = [run for run in runs if run.manifest.survey is not None]
    titled = [run for run in surveys if run.folder.name == "base"] or runs
    title = escape(str(translated(titled[-1].manifest.parameters.get("stock") or name)))
    simulated = any(run.manifest.parameters.get("simulated") for run in runs)
    lines = [f"<h2>{title}{_mark('simulated', simulated)}</h2>"]
    for run in (run for run in runs if run.manifest.survey is None):
        line = f"<p>{_text('series')}{_scenario(run)}: {_links(run, out)}{_attempts(run)}</p>"
        line += f"<p>{_edited(run)}</p>" if run.manifest.edits else ""
        lines.append(line + _outdated(run) + _versions(run, out))
    head = "".join(f'<th class="{name}">{_text(f"columns.{name}")}</th>' for name in _COLUMNS)
    standing = standing_of(out / name)
    rows = (_rows(run, out, standing) for run in surveys)
    return "\n".join([*lines, f"<table><thead><tr>{head}</tr></thead>", *rows, "</table>"])


def _is_as_written(index: Path, note: Path) -> bool:
    """`note` has the hash of the page that was last written. The first release kept none."""
    if note.is_file():
        return holds(index, note.read_text("ascii", "replace"))
    return b"<h1>Egg production assessments</h1>" in index.read_bytes()


def _language(runs: list[Saved], reports: Path) -> Language | None:
    """The first language of the reports, if they agree on it. The first run's region writes the numbers."""
    tags = [(tags_in(run.manifest.parameters) or ["en"])[0] for run in runs]
    if len({tag.partition("-")[0] for tag in tags}) != 1 or is_english(tags[0]):
        return None
    language = words.language(tags[0], reports)
    for run, tag in zip(runs, tags, strict=True):
        with suppress(OSError, ValueError, KeyError):  # The page says that the run is damaged.
            language.known.update(texts_of(run, tag))
    return language


def _page(runs: list[Saved], out: Path) -> str:
    stocks = groupby(runs, key=lambda run: run.folder.parents[1].name)
    body = "\n".join(_stock(name, list(group), out) for name, group in stocks) or f"<p>{_text('empty')}</p>"
    style = Path(__file__).with_suffix(".css").read_text("utf-8")
    return _PAGE.format(language=_text("language"), title=_text("title"), style=style, body=body)


def write_index(out: Path, reports: Path) -> tuple[Path, Path | None]:
    """The page, and where an index.html of someone else's was kept."""
    runs = sorted((run for stock in out.iterdir() for run in runs_in(stock)), key=_order)
    with speaking(_language(runs, reports)):
        page = _page(runs, out)
    index, note, kept = out / "index.html", out / folders.OWN_FOLDER / "index.sha256", None
    if index.is_file() and not _is_as_written(index, note):
        kept = keep_files(index, out, [index.name])
    folders.write_whole(index, page.encode(errors="replace"))
    folders.write_whole(note, digests.of_file(index).encode())
    return index, kept
