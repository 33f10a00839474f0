"""Rendering a run's report, if anything that it shows has changed."""

import json
import re
import shutil
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from depmlib._report.author import read_author_file
from depmlib._report.job import ReportJob
from depmlib._report.render.engine import FORMATS, Renderer, choose_renderer, render
from depmlib._runner.plan.discover import Stock
from depmlib._runner.plan.plan import Plan
from depmlib._runner.run.build import Build
from depmlib._runner.run.context import Context
from depmlib._runner.store import folders
from depmlib._runner.store.manifest import MANIFEST, Manifest
from depmlib._runner.workspace.templates import outdated_templates
from depmlib._shared import digests
from depmlib._shared.errors import InputError, Problem, RenderError
from depmlib._shared.records import read_json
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
    for name in ("stock", *(file.stem for file in stock.asked)):
        try:
            problems += read_author_file(stock.folder / f"{name}.md").problems()
        except InputError as error:
            problems += error.problems
    return problems


def template_problems(plan: Plan) -> list[Problem]:
    return outdated_templates(sources_for(plan.stock).reports, plan.survey.settings) if plan.survey else []


def _job(build: Build, context: dict[str, Any]) -> ReportJob:
    stock, survey = build.plan.stock, build.plan.name
    authors = (stock / "stock.md", *([stock / f"{survey}.md"] if survey else []))
    return ReportJob("survey" if survey else "stock", sources_for(stock).reports, authors, context)


def _draw_bridges(build: Build, names: dict[str, Any], simulated: bool) -> None:
    """A series has a bridge from the base for each of its surveys."""
    bridges = {build.plan.name: names["bridge"]} if build.plan.name else names["bridge"] or {}
    for figure, comparisons in (("bridge", bridges), ("change", {"": names["since_previous"]})):
        if split := {name: found for name, found in comparisons.items() if found and found["terms"]}:
            from depmlib._runner.compare.waterfall import draw_bridge

            draw_bridge(split, build.staging / "figures" / f"{figure}.png", simulated)


def _insist_on_edits(folder: Path, manifest: Manifest) -> None:
    """A report whose templates leave them out gets the kit's notice first, and its appendix last."""
    from depmlib._report.templates import fill

    def unless_shown(name: str) -> str:
        if (folder / "sections" / f"{name}.md").is_file():
            return ""
        template = packaged().reports / "shared" / f"{name}.qmd"
        return f"\n{fill(template.read_text('utf-8'), {'manifest': manifest.model_dump()}, template)}\n"

    report = folder / "report.qmd"
    text = report.read_text("utf-8")
    start = found.end() if (found := _FRONT_MATTER.match(text)) else 0
    report.write_text(
        text[:start] + unless_shown("edits") + text[start:] + unless_shown("edits-appendix"), "utf-8"
    )


def make_report(build: Build, context: Context, formats: Sequence[str], renderer: Renderer) -> None:
    assert build.run is not None
    manifest, job, name = build.run.manifest, _job(build, context.names), str(renderer)
    fingerprint = digests.of_json(
        build.plan.fingerprint,
        build.plan.command,
        job.fingerprint(),
        context.quotes,
        name,
        digests.library(rendering=True),
    )
    if manifest.rendering_fingerprint == fingerprint:
        if set(formats) <= set(manifest.formats) and not build.run.altered(manifest.report_files):
            return
        formats = [*formats, *manifest.formats]

    from depmlib._report.render.pages import write_notebook_page
    from depmlib._report.sources import write_sources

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
    _draw_bridges(build, context.names, simulated)
    notebooks = [folder / "notebooks" / f"{notebook}.ipynb" for notebook in manifest.notebooks]
    banner = word("report.page_banner") if simulated else None
    # The report only links to the pages, so they are written meanwhile.
    with ThreadPoolExecutor(1) as pool:
        pages = [pool.submit(write_notebook_page, x, banner) for x in notebooks]
        origins = write_sources(folder, job)
        if manifest.edits:
            _insist_on_edits(folder, manifest)
        render(folder, manifest.formats, renderer, origins)
        for page in pages:
            page.result()
    files = digests.of_folder(folder)
    if changed := [path for path, digest in manifest.files.items() if files.get(path) != digest]:
        raise RenderError(f"the report would replace {', '.join(changed)}; save it under another name")
    manifest.report_files = {x: files[x] for x in files if x not in manifest.files and x != MANIFEST}
    manifest.write(folder)
    build.rendered = True
