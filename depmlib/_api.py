"""What today's notebooks import. It is loaded on first use, so that `depm --help` stays quick."""

from collections.abc import Sequence

from depmlib._inputs.params.editions import EDITION
from depmlib._notebook import geometry, opening, pages, resampling
from depmlib._notebook.series import open_series
from depmlib._notebook.step import Step
from depmlib._shared.errors import DepmError, EstimationError, InputError
from depmlib._shared.estimate import Estimate
from depmlib._shared.sources import LINKED

__all__ = [
    "DepmError",
    "Estimate",
    "EstimationError",
    "InputError",
    "geometry",
    "open_series",
    "open_step",
    "pages",
    "resampling",
]


def open_step(
    name: str,
    survey_file: str,
    scenario: str = "base",
    run_folder: str = "",
    overrides: Sequence[str] | str = (),
    region: str = "",
    *,
    edition: int = 1,
) -> Step:
    """Start a notebook's work on a survey. `name` is the notebook's file name without `.ipynb`.

    Each of `overrides` is a `key.path=value`, as after `--set`. In a survey with regions, the egg, adult and
    biomass notebooks work on one `region`. With no `run_folder`, results go to
    `output/_notebooks/`, where no other notebook reads them. `edition` says which of the kit's settings
    a standard notebook knows, so that an older copy refuses a newer one.
    """
    step = opening.open_step(name, survey_file, scenario, run_folder, overrides, region, edition)
    if edition < EDITION and name in LINKED:
        from depmlib._older.resampled import note_resampled

        step.before_finishing = note_resampled
    return step
