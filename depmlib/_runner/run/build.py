"""One run folder on its way from a plan to its place in the output folder."""

import shutil
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from depmlib._runner.compare.compare import compare_runs
from depmlib._runner.kernels import processes
from depmlib._runner.plan.plan import Plan, injected
from depmlib._runner.run.edited import Loader, edits_of
from depmlib._runner.store import folders
from depmlib._runner.store.held import HeldError, remove
from depmlib._runner.store.manifest import (
    DOUBTS,
    MANIFEST,
    PARAMETERS,
    RESULTS,
    Manifest,
    Saved,
    find_run,
    trusted_run,
)
from depmlib._runner.store.names import FAILED, READY, STAGING, beside
from depmlib._runner.store.quotes import figure_of
from depmlib._runner.store.versions import differ
from depmlib._shared import digests
from depmlib._shared.errors import DepmError
from depmlib._shared.records import Record, collect_results, quoted_figure, read_json, write_json


def _results_in(folder: Path) -> Record:
    results = collect_results(folder)
    if (folder / DOUBTS).is_file():
        results["checks"] += read_json(folder / DOUBTS)["checks"]
    return results


def save_results(folder: Path) -> None:
    try:
        write_json(folder / RESULTS, _results_in(folder))
    except (ValueError, KeyError, TypeError) as error:
        raise DepmError(f"a notebook left a record in steps/ that cannot be read: {error!r}") from None


def _revision(old: Saved | None, new: Saved) -> Record | None:
    """A run with the same headline as the one that it replaces still revises what that one did."""
    if old is None or new.manifest.survey is None:
        return None
    if not differ(old.manifest, new.manifest):
        return old.manifest.revises
    if not old.sound_results:
        return None
    if figure_of(old.results) == figure_of(new.results):
        return old.manifest.revises
    earlier = {"created": old.manifest.created, "quoted": quoted_figure(old.results), "changed": True}
    return earlier | {"comparison": compare_runs(old, new)}


@dataclass(eq=False)
class Build:
    """`run` is the saved run while that is up to date, and else the staged one once it has executed."""

    plan: Plan
    folder: Path
    run: Saved | None = None
    executing: bool = False
    rendered: bool = False
    errors: list[str] = field(default_factory=list)
    #: Whether `run` was finished by an earlier command, which could not put it in place.
    resumed: bool = False
    #: The checks that were made, even if the run then failed.
    checks: list[Record] = field(default_factory=list)
    #: Where these were kept: a failed run, a finished one that must wait, and files that someone had edited.
    failure: Path | None = None
    waiting: Path | None = None
    kept: list[Path] = field(default_factory=list)
    #: The earlier run, if it was kept as a version.
    replaced: Saved | None = None
    #: What becomes of the staging folder after an error: `FAILED`, `READY`, or None to remove it.
    ending: str | None = FAILED

    @property
    def staging(self) -> Path:
        return beside(self.folder, STAGING)

    @property
    def label(self) -> str:
        scenario = "" if self.plan.scenario == "base" else f" ({self.plan.scenario})"
        return f"{self.plan.stock.name}/{self.plan.name or 'time series'}{scenario}"

    def attempt(self, step: Callable[[], None]) -> None:
        """Take a step unless an earlier one failed. A failure stops this build and no other."""
        if self.errors:
            return
        try:
            step()
        except DepmError as error:
            self.ending = READY if isinstance(error, HeldError) else FAILED
            self.errors.append(str(error))
        except OSError as error:
            self.ending = None
            self.errors.append(
                f"{error.filename2 or error.filename or self.folder}: {error.strerror or error}"
            )
        except Exception as error:
            # A fault of the kit's own: the other surveys still go on, and the traceback is kept.
            self.errors.append(f"{type(error).__name__}: {error} (traceback.txt has the details)")
            with suppress(OSError):
                (self.staging / "traceback.txt").write_text(traceback.format_exc(), "utf-8")
        if processes.stopping.is_set():
            raise processes.Stopped

    def start(self, force: bool) -> None:
        """Take the saved run if it is whole and up to date, or else lay out a new one's inputs."""
        for folder in () if force else (beside(self.folder, READY), self.folder):
            saved = trusted_run(folder)
            if saved and saved.manifest.execution_fingerprint == self.plan.fingerprint:
                self.resumed = folder != self.folder
                self._hold(saved)
                return
        self.executing = True
        processes.warm_up()
        folders.new_staging(self.folder)
        for name, source in self.plan.inputs.items():
            (self.staging / name).parent.mkdir(parents=True, exist_ok=True)
            if isinstance(source, bytes):
                (self.staging / name).write_bytes(source)
                continue
            shutil.copyfile(source, self.staging / name)
            if digests.of_file(self.staging / name) != self.plan.hashes[name]:
                raise DepmError(f"{source} changed after it was checked. Run again.")
        for name, notebook in self.plan.notebooks.items():
            (self.staging / "notebooks" / f"{name}.ipynb").write_bytes(notebook.content)

    def execute(self, notebook: str, timeout: float) -> None:
        if self.executing:
            from depmlib._runner.kernels.kernel import execute_notebook

            path = self.staging / "notebooks" / f"{notebook}.ipynb"
            execute_notebook(
                path, path, injected(self.plan.name, self.plan.scenario, notebook), self.staging, timeout
            )

    def collect(self, load: Loader) -> None:
        """Write the results and, now that no notebook will write again, the manifest."""
        if not self.executing:
            return
        plan = self.plan
        save_results(self.staging)
        files = digests.of_folder(self.staging)
        if changed := [name for name, digest in plan.hashes.items() if files.get(name) != digest]:
            raise DepmError(f"a notebook changed {', '.join(changed)}, so the run could not be repeated")
        files.pop(MANIFEST, None)
        manifest = Manifest(
            stock=plan.stock.name,
            survey=plan.name,
            scenario=plan.scenario,
            created=datetime.now(UTC).isoformat(timespec="seconds"),
            command=plan.command,
            inputs={name: digest for name, digest in plan.hashes.items() if name != PARAMETERS},
            notebooks={name: notebook.digest for name, notebook in plan.notebooks.items()},
            versions=digests.versions(),
            library=digests.library(),
            seed=plan.seed,
            parameters=plan.parameters,
            files=files,
            execution_fingerprint=plan.fingerprint,
            edits=edits_of(plan, read_json(self.staging / RESULTS), load),
        )
        manifest.revises = _revision(find_run(self.folder), Saved(self.staging, manifest))
        manifest.write(self.staging)
        self._hold(Saved(self.staging, manifest))

    def _hold(self, run: Saved) -> None:
        """Other builds read the results while this one's folder moves, so they are read first."""
        _ = run.results
        self.run = run

    def restage(self) -> Saved:
        """The run in the staging folder, ready for a new report. A saved one is copied without its old."""
        assert self.run is not None
        if not self.executing:
            folders.new_staging(self.folder)
            for name in self.run.manifest.files:
                (self.staging / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(self.run.folder / name, self.staging / name)
            self._hold(Saved(self.staging, self.run.manifest.model_copy()))
        return self.run

    def publish(self) -> None:
        assert self.run is not None
        if processes.stopping.is_set():
            raise processes.Stopped
        if self.run.folder != self.folder:
            self.replaced, kept = folders.publish(self.folder, self.run)
            self.kept += kept
            self.run.folder = self.folder
        for ending in (FAILED, READY):
            self.kept += folders.discard(self.folder, ending)

    def finish(self) -> None:
        self.attempt(self.publish)
        with suppress(OSError, ValueError, KeyError, TypeError):
            self.checks = (self.run.results if self.run else _results_in(self.staging))["checks"]
        if self.errors and self.staging.is_dir():
            with suppress(OSError):
                self.kept += folders.discard(self.folder, self.ending) if self.ending else []
                kept = folders.set_aside(self.folder, self.ending) if self.ending else None
                self.failure = kept if self.ending == FAILED else None
            remove(self.staging)
        if self.ending == READY and beside(self.folder, READY).is_dir():
            self.waiting = beside(self.folder, READY)
