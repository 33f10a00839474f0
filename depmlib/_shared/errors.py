"""The errors that the kit raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One fault in an input: where it is, what is wrong and what to do about it.

    A warning has an `id`, which names its doubt under `accept`.
    """

    file: str
    message: str
    remedy: str
    row: int | None = None
    column: str | None = None
    value: str | None = None
    id: str = ""

    def __str__(self) -> str:
        place = self.file if self.row is None else f"{self.file} row {self.row}"
        if self.column is not None:
            place += f", {self.column}"
        fault = self.message if self.value is None else f"{self.value!r} {self.message}"
        return f"{place}: {fault}. {self.remedy}"


class DepmError(Exception):
    """Base of every error that has a cause the user can act on."""


class InputError(DepmError):
    """Parameters or tables that cannot be used. Holds every problem that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class EstimationError(DepmError):
    """Valid data from which a quantity cannot be estimated. `cause` names the reason."""

    def __init__(self, cause: str, explanation: str) -> None:
        self.cause = cause
        super().__init__(cause, explanation)

    def __str__(self) -> str:
        return ": ".join(self.args)


class RenderError(DepmError):
    """A report that could not be made from its sources."""
