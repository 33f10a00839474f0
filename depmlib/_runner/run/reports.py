"""Rendering a run's report, if anything that it shows has changed."""

import json
import re
import shutil
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from depmlib._inputs.params.editions import EDITION
from depmlib._report.author import read_author_file
from depmlib._report.job import ReportJob
from depmlib._report.render.engine import FORMATS, Renderer, choose_renderer, render
from depmlib._runner.plan.discover import Stock
from depmlib._runner.plan.languages import untranslated
from depmlib._runner.plan.plan import Plan
from depmlib._runner.run.build import Build
from depmlib._runner.run.context import Context
from depmlib._runner.run.wording import language_of
from depmlib._runner.store import folders
from depmlib._runner.store.manifest import MANIFEST, Manifest, Saved
from depmlib._runner.store.names import DOCUMENTS
from depmlib._runner.workspace.notebooks import standard_among
from depmlib._runner.workspace.templates import outdated_templates
from depmlib._shared import digests
from depmlib._shared.errors import InputError, Problem, RenderError
from depmlib._shared.languages import file_name, is_english, speaking, tags_in
from depmlib._shared.records import read_json
from depmlib._shared.scratch import scratch
from depmlib._shared.sources import packaged, sources_for
from depmlib._shared.words import word

_FRONT_MATTER = re.compile(r"---\n.*?\n---\n", re.DOTALL)


def _installation() -> list[Any] | None:
    """What changes when Quarto is installed again."""
    if (found := shutil.which("quarto")) is None:
        return None
    path = Path(found).resolve()
    status = path.stat()
    return [digests.of_json(str(path)), status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def find_renderer(choice: str, out: Path, force: bool) -> Renderer:
    """Quarto takes a while to say its version, so the last answer stands until the program changes."""
    if choice != "builtin" and not force and (installation := _installation()):
        with suppress(OSError, ValueError, KeyError, TypeError):
            known = read_json(out / folders.OWN_FOLDER / "quarto.json")
            if known["installation"] == installation and not Renderer(**known["renderer"]).too_old:
                return Renderer(**known["renderer"])
    return choose_renderer(choice)


def remember_renderer(renderer: Renderer, out: Path) -> None:
    if renderer.name == "quarto":
        record = {"installation": _installation(), "renderer": asdict(renderer)}
        folders.write_whole(out / folders.OWN_FOLDER / "quarto.json", json.dumps(record).encode())


def author_problems(stock: Stock) -> list[Problem]:
    """Faults in the author's files, found before anything is executed."""
    problems: list[Problem] = []
    names = ["stock", *(file.stem for file in stock.asked)]
    in_languages = (
        x.stem for x in sorted(stock.folder.glob("*.*.*md")) if x.stem.rpartition(".")[0] in names
    )
    for name in (*names, *in_languages):
        try:
            problems += read_author_file(stock.folder / f"{name}.md").problems()
        except InputError as error:
            problems += error.problems
    return problems


def template_problems(plan: Plan) -> list[Problem]:
    return outdated_templates(sources_for(plan.stock).reports, plan.survey.settings) if plan.survey else []


def translation_warnings(plans: list[Plan]) -> list[str]:
    """What would be left in English."""
    plans = [plan for plan in plans if not all(map(is_english, tags_in(plan.parameters)))]
    asked = {(sources_for(plan.stock).reports, tag) for plan in plans for tag in tags_in(plan.parameters)}
    warnings = [warning for reports, tag in sorted(asked) if (warning := untranslated(reports, tag))]
    older = {
        f"{step}.ipynb": None
        for plan in plans
        for step, name in standard_among(plan.notebooks).items()
        if plan.notebooks[name].edition < EDITION
    }
    if older:
        warnings.append(
            f"notebooks of an earlier release ({', '.join(older)}) leave some tables and figures in English. "
            "Bring the workspace up to date with `depm init --update DIR`."
        )
    return warnings


def _job(build: Build, context: dict[str, Any], lang: str | None) -> ReportJob:
    stock, survey = build.plan.stock, build.plan.name
    authors = (stock / "stock.md", *([stock / f"{survey}.md"] if survey else []))
    return ReportJob("survey" if survey else "stock", sources_for(stock).reports, authors, context, lang)


def _draw_bridges(build: Build, folder: Path, names: dict[str, Any], simulated: bool) -> None:
    """A series has a bridge from the base for each of its surveys."""
    bridges = {build.plan.name: names["bridge"]} if build.plan.name else names["bridge"] or {}
    for figure, comparisons in (("bridge", bridges), ("change", {"": names["since_previous"]})):
        if split := {name: found for name, found in comparisons.items() if found and found["terms"]}:
            from depmlib._runner.compare.waterfall import draw_bridge

            draw_bridge(split, folder / "figures" / f"{figure}.png", simulated)


def _insist_on_edits(folder: Path, manifest: Manifest) -> None:
    """A report whose templates leave them out gets the kit's notice first, and its appendix last."""
    from depmlib._report.templates import fill, in_language

    def unless_shown(name: str) -> str:
        if (folder / "sections" / f"{name}.md").is_file():
            return ""
        template = packaged().reports / "shared" / f"{name}.qmd"
        text = in_language(template.read_text("utf-8"))
        return f"\n{fill(text, {'manifest': manifest.model_dump()}, template)}\n"

    report = folder / "report.qmd"
    text = report.read_text("utf-8")
    start = found.end() if (found := _FRONT_MATTER.match(text)) else 0
    report.write_text(
        text[:start] + unless_shown("edits") + text[start:] + unless_shown("edits-appendix"), "utf-8"
    )


def _write_report(build: Build, folder: Path, job: ReportJob, renderer: Renderer) -> None:
    from depmlib._report.sources import write_sources

    assert build.run is not None
    manifest = build.run.manifest
    _draw_bridges(build, folder, job.context, bool(manifest.parameters.get("simulated")))
    origins = write_sources(folder, job)
    if manifest.edits:
        _insist_on_edits(folder, manifest)
    render(folder, manifest.formats, renderer, origins)


def _write_further_report(build: Build, job: ReportJob, renderer: Renderer) -> None:
    """A run folder is the Quarto project of its first language, so another is made in a copy."""
    assert build.run is not None
    manifest = build.run.manifest
    with scratch("language") as copy:
        for name in (*manifest.files, MANIFEST):
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(build.staging / name, copy / name)
        _write_report(build, copy, job, renderer)
        for name in (x for x in DOCUMENTS if (copy / x).is_file()):
            shutil.copyfile(copy / name, build.staging / file_name(name, job.lang, manifest.parameters))


def make_report(
    build: Build, gather: Callable[[Saved], Context], formats: Sequence[str], renderer: Renderer
) -> None:
    """`gather` finds what the report says of other runs."""
    assert build.run is not None
    manifest, name, jobs = build.run.manifest, str(renderer), []
    tags: list[str | None] = [*tags_in(manifest.parameters)]
    for tag in tags or [None]:
        language = language_of(build.run, tag, sources_for(build.plan.stock).reports)
        with speaking(language):
            context = gather(build.run)
        jobs.append((language, _job(build, context.names, tag)))
    fingerprint = digests.of_json(
        build.plan.fingerprint,
        build.plan.command,
        *(job.fingerprint() for _, job in jobs),
        context.quotes,
        name,
        digests.library(rendering=True),
    )
    if manifest.rendering_fingerprint == fingerprint:
        if set(formats) <= set(manifest.formats) and not build.run.altered(manifest.report_files):
            return
        formats = [*formats, *manifest.formats]

    from depmlib._report.render.pages import write_notebook_page

    manifest, folder = build.restage().manifest, build.staging
    manifest.command, manifest.renderer, manifest.rendering_fingerprint = (
        build.plan.command,
        name,
        fingerprint,
    )
    manifest.formats, manifest.report_files = [suffix for suffix in FORMATS if suffix in formats], {}
    manifest.quotes = context.quotes
    manifest.write(folder)
    simulated = bool(manifest.parameters.get("simulated"))
    notebooks = [folder / "notebooks" / f"{notebook}.ipynb" for notebook in manifest.notebooks]
    banner = word("report.page_banner") if simulated else None
    # The report only links to the pages, so they are written meanwhile.
    with ThreadPoolExecutor(1) as pool:
        pages = [pool.submit(write_notebook_page, x, banner) for x in notebooks]
        (language, job), *others = jobs
        with speaking(language):
            _write_report(build, folder, job, renderer)
        for language, job in others:
            with speaking(language):
                _write_further_report(build, job, renderer)
        for page in pages:
            page.result()
    files = digests.of_folder(folder)
    if changed := [path for path, digest in manifest.files.items() if files.get(path) != digest]:
        raise RenderError(f"the report would replace {', '.join(changed)}; save it under another name")
    manifest.report_files = {x: files[x] for x in files if x not in manifest.files and x != MANIFEST}
    manifest.write(folder)
    build.rendered = True
