"""Signs that an input or a setting is probably wrong."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from depmlib._errors import Problem
from depmlib._findings import Check
from depmlib._params.model import Survey
from depmlib._records import Record

Frames = Mapping[str, pd.DataFrame]


def screen_inputs(step: str, survey: Survey, frames: Frames, warnings: Sequence[Problem]) -> Iterator[Check]:
    """The doubts about a step's tables as they were read, the reader's own `warnings` among them."""
    by_column: dict[str, list[Problem]] = {}
    for warning in warnings:
        name = (
            f"Values of {warning.column} in {warning.file}" if warning.column else f"Layout of {warning.file}"
        )
        by_column.setdefault(name, []).append(warning)
    for name, (first, *rest) in by_column.items():
        more = " depm check lists more like it." if rest else ""
        yield Check(name, False, str(first).removesuffix(first.remedy).strip() + more, first.remedy)


def screen_results(
    step: str, survey: Survey, frames: Frames, estimates: Mapping[str, Record], facts: Record
) -> Iterator[Check]:
    """The doubts about what a step has estimated, or was given."""
    yield from ()
