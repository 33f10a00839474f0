"""`depm verify`: check a saved run's hashes, execute it again in a copy, and compare the numbers."""

import shutil
from contextlib import suppress
from pathlib import Path

from depmlib._inputs.params.yaml_text import parse_yaml, read_text
from depmlib._runner.compare.compare import differing, flatten, shown
from depmlib._runner.kernels import processes
from depmlib._runner.kernels.schedule import Task, run_tasks
from depmlib._runner.plan.plan import injected
from depmlib._runner.run.agreement import BETWEEN_RELEASES, Agreement
from depmlib._runner.run.build import save_results
from depmlib._runner.run.corrections import corrections
from depmlib._runner.run.documents import rendered_again
from depmlib._runner.run.edited import notice_of
from depmlib._runner.store.manifest import MANIFEST, PARAMETERS, RESULTS, Saved, open_run
from depmlib._runner.store.names import HAND_OVER
from depmlib._runner.terminal import Terminal
from depmlib._runner.workspace.changes import changes_in
from depmlib._runner.workspace.notebooks import prerequisites, read_notebook, standard_among
from depmlib._shared import digests
from depmlib._shared.errors import DepmError, InputError
from depmlib._shared.records import Record
from depmlib._shared.scratch import scratch

_SHOWN = 20
#: The default of --tolerance. Whoever asks for less gets no allowance for another release.
_USUAL_TOLERANCE = 1e-6


def _parameter_edits(run: Saved) -> str:
    try:
        now = parse_yaml(read_text(run.folder / PARAMETERS), PARAMETERS)
    except InputError:
        return "it can no longer be read"
    edits = differing(flatten(run.manifest.parameters), flatten(now))
    told = [
        f"{key} was {shown(old) or 'not set'} and is {shown(new) or 'not set'}" for key, old, new in edits
    ]
    return "; ".join(told) or "its values are the same"


def _source_differs(run: Saved, notebook: str) -> bool:
    try:
        digest = read_notebook(run.folder / "notebooks" / f"{notebook}.ipynb").digest
    except InputError:
        return True
    return digest != run.manifest.notebooks[notebook]


def _altered_files(run: Saved, terminal: Terminal) -> list[str]:
    """One line for each file that is not as the run left it, unless it was only rendered again."""
    manifest, found = run.manifest, []
    notebooks = {f"notebooks/{name}.ipynb": name for name in manifest.notebooks}
    altered = run.altered(manifest.files | manifest.report_files) + run.altered(manifest.inputs)
    altered += [path for path, name in notebooks.items() if _source_differs(run, name)]
    for name in dict.fromkeys(altered):
        kinds = (("input", manifest.inputs), ("notebook", notebooks), ("report file", manifest.report_files))
        kind = next((kind for kind, files in kinds if name in files), "result")
        if not (run.folder / name).is_file():
            found.append(f"Missing {'parameters' if name == PARAMETERS else kind}: {name}")
        elif name == PARAMETERS:
            found.append(f"Edited parameters: {name} ({_parameter_edits(run)})")
        elif name in notebooks:
            what = "its cells" if _source_differs(run, notebooks[name]) else "its outputs, not its cells"
            found.append(f"Edited notebook: {name} ({what})")
        elif verdict := rendered_again(run, name):
            terminal.say(f"Rendered again by Quarto since the run: {name} ({verdict})", "yellow")
        else:
            found.append(f"Edited {kind}: {name}")
    return found


def _show_versions(run: Saved, terminal: Terminal) -> None:
    differences = list(differing(run.manifest.versions, digests.versions()))
    for name, then, now in differences:
        terminal.say(f"Version differs: {name} was {then or 'not recorded'} and is {now or 'not recorded'}")
    if run.manifest.library != digests.library():
        terminal.say("Version differs: depmlib's code is not the code that made the run")
    elif not differences:
        terminal.say("Versions: the same as in the run.")


def _execute(run: Saved, copy: Path, jobs: int, timeout: float, terminal: Terminal) -> None:
    """Only the inputs and the notebooks are copied, so every result must be made again."""
    from depmlib._runner.kernels.kernel import execute_notebook

    manifest = run.manifest
    names = list(manifest.notebooks)
    paths = {name: f"notebooks/{name}.ipynb" for name in names}
    (copy / "inputs").mkdir()
    for name in (*manifest.inputs, *paths.values(), *[PARAMETERS] * (manifest.survey is not None)):
        if not (run.folder / name).is_file():
            raise DepmError(f"{name} is missing")
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(run.folder / name, copy / name)

    def task(path: Path, after: list[Task]) -> Task:
        parameters = injected(manifest.survey, manifest.scenario, path.stem)
        return Task(lambda: execute_notebook(path, path, parameters, copy, timeout), after)

    tasks: dict[str, Task] = {}
    for name in names:
        tasks[name] = task(copy / paths[name], [tasks[step] for step in prerequisites(name, names)])
    with terminal.progress(len(tasks)) as advance:
        run_tasks(list(tasks.values()), jobs, advance)
    save_results(copy)


def _compare(run: Saved, copy: Path, tolerance: float) -> Agreement:
    other_release = run.manifest.library != digests.library()
    if other_release and tolerance >= _USUAL_TOLERANCE:
        tolerance = max(tolerance, BETWEEN_RELEASES)
    agreement = Agreement(tolerance, other_release)
    made = [*run.manifest.files, *digests.files_in(copy)]
    tables = sorted(
        {x for x in made if (x.lower().endswith(".csv") or x in HAND_OVER)} - {*run.manifest.inputs}
    )
    for name in (RESULTS, *tables):
        agreement.files(name, run.folder / name, copy / name)
    return agreement


def _show_hashes(run: Saved, terminal: Terminal) -> bool:
    """Whether every file is as the run left it."""
    known = run.manifest.files | run.manifest.report_files
    tampered, altered = _altered_files(run, terminal), run.altered(known)
    for line in tampered:
        terminal.say(line, "red")
    if converted := [x for x in known if x not in altered and digests.of_file(run.folder / x) != known[x]]:
        terminal.say(
            f"Only the line ends differ in {len(converted)} file(s), such as {converted[0]}. "
            "That is no edit: Git converts them, unless a .gitattributes file says `* -text`.",
            "yellow",
        )
    if not tampered:
        others = len(altered) + len(converted)
        count = f"the other {len(known) - others}" if others else f"all {len(known)}"
        terminal.say(f"Hashes: {count} files are as the run left them.")
    if added := [name for name in digests.files_in(run.folder) if name not in known and name != MANIFEST]:
        terminal.say(f"Not part of the run, and ignored: {', '.join(added)}")
    return not tampered


def _edits(run: Saved) -> Record | None:
    """The manifest's note of an edited calculation. An earlier release kept none, so the cells are read."""
    folder, notebooks = run.folder / "notebooks", {}
    for step, name in standard_among(run.manifest.notebooks).items():
        with suppress(InputError):
            notebooks[step] = read_notebook(folder / f"{name}.ipynb")
    files = changes_in(notebooks, folder)
    return run.manifest.edits or ({"files": files} if files else None)


def _show_agreement(run: Saved, agreement: Agreement, terminal: Terminal) -> None:
    faults = agreement.faults
    for fault in faults[:_SHOWN] + [f"… and {len(faults) - _SHOWN:,} more"] * (len(faults) > _SHOWN):
        terminal.say(fault, "red")
    for correction in corrections(run, faults) if agreement.other_release else ():
        terminal.say(correction, "yellow")
    outcome = f"{len(faults):,} difference(s)" if faults else "all agree"
    terminal.say(
        f"Compared {agreement.numbers:,} numbers in {agreement.compared} file(s), "
        f"within a relative tolerance of {agreement.tolerance:g}: {outcome}."
    )


def verify(folder: Path, tolerance: float, jobs: int, timeout: float, terminal: Terminal) -> bool:
    run = open_run(folder)
    processes.warm_up()
    manifest = run.manifest
    mark = " (simulated data)" if manifest.parameters.get("simulated") else ""
    name = f"{manifest.stock}/{manifest.survey or 'time series'}/{manifest.scenario}"
    terminal.say(f"Verifying {name}{mark}, made on {manifest.created}.", "bold")
    intact = _show_hashes(run, terminal)
    _show_versions(run, terminal)
    terminal.say(
        f"Now executing this folder's {len(manifest.notebooks)} notebook(s) in a temporary copy. "
        "They are programs, and can do whatever you can do on this computer.",
        "yellow",
    )
    with scratch("verify") as copy:
        try:
            _execute(run, copy, jobs, timeout, terminal)
        except DepmError as error:
            terminal.say(f"NOT VERIFIED: the run could not be executed again: {error}", "bold red")
            return False
        agreement = _compare(run, copy, tolerance)
    if edits := _edits(run):
        terminal.say(notice_of(edits), "bold yellow")
    if agreement.tolerance != tolerance:
        terminal.say(
            f"Another depmlib made the run, so a number may differ by {agreement.tolerance:g} of its "
            "column's largest value, and a limit by that much of its estimate."
        )
    _show_agreement(run, agreement, terminal)
    reasons = [] if intact else ["files were edited after the run"]
    reasons += ["the results differ"] if agreement.faults else []
    if reasons:
        terminal.say(f"NOT VERIFIED: {', and '.join(reasons)}.", "bold red")
        return False
    terminal.say("VERIFIED", "bold green")
    return True
