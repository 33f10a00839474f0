"""Signs that an input or a setting is probably wrong. docs/doubts.md lists them.

Only doubts that fail are recorded. Planning calls `across` on every run, so whatever needs pandas is
imported when a step asks for it.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from depmlib._inputs.doubts.common import as_typed
from depmlib._inputs.doubts.years import across, of_lenders
from depmlib._inputs.params.model import SHARED, Survey
from depmlib._inputs.params.steps import ADULTS, EGGS, WEEKLY, steps_for
from depmlib._shared.errors import Problem
from depmlib._shared.findings import Check
from depmlib._shared.records import Record

if TYPE_CHECKING:
    from depmlib._inputs.doubts.tables import Frames

__all__ = ["across", "of_lenders", "screen_inputs", "screen_results"]


def screen_inputs(
    step: str, survey: Survey, frames: "Frames", warnings: Sequence[Problem]
) -> Iterator[Check]:
    """The doubts about a step's tables as they were read. The first step also has those of the settings."""
    from depmlib._inputs.doubts import (
        ages,
        areas,
        blanks,
        clock,
        counts,
        gaps,
        given,
        places,
        reading,
        repeats,
        scores,
        weights,
    )
    from depmlib._inputs.doubts import settings as options

    settings = survey.settings
    yield from reading.doubts(warnings)
    if step == steps_for(survey)[0]:
        yield from options.doubts(settings)
        yield from given.doubts(as_typed(survey))
    yield from clock.dates(settings, frames)
    kinds = {
        EGGS: (places, areas, counts, ages, clock),
        ADULTS: (scores, weights),
        WEEKLY: (places, scores, weights),
    }
    for kind in (blanks, repeats, *kinds.get(step, ())):
        yield from kind.doubts(settings, frames)
    # The rows of all regions together have a gap wherever the stock has left one.
    if step == EGGS and survey.region != SHARED:
        yield from gaps.doubts(settings, frames)


def screen_results(
    step: str, survey: Survey, frames: "Frames", estimates: Mapping[str, Record], facts: Record
) -> Iterator[Check]:
    """The doubts about what a step has estimated, or was given."""
    from depmlib._inputs.doubts import plausible, replaced

    yield from plausible.doubts(survey.settings, estimates, facts, bool(survey.region))
    yield from replaced.doubts(survey, frames, estimates, facts)
