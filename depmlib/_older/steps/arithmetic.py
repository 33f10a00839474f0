"""Products of estimates that a notebook writes on one line, and that show the numbers put in."""

import math
from dataclasses import dataclass, field, replace

from depmlib._notebook.pages.common import tex_of
from depmlib._notebook.statistics.delta import Covariances
from depmlib._notebook.step import Step
from depmlib._older.methods.biomass import product_of
from depmlib._shared.estimate import Estimate
from depmlib._shared.numbers import tex
from depmlib._shared.words import Verbatim, label

#: A symbol, its number, and 1 above the line or −1 below it.
_Part = tuple[str, float, int]


@dataclass(frozen=True)
class Term:
    """Estimates multiplied and divided. Its `value` is NaN if the survey lacks one of them.

    It is `constant` times each of `factors` to its power, from which the delta method gives a variance.
    """

    parts: tuple[_Part, ...]
    constant: float = 1.0
    factors: dict[str, Estimate] = field(default_factory=dict)
    powers: dict[str, int] = field(default_factory=dict)
    name: str = ""

    @classmethod
    def of(cls, name: str, estimate: Estimate | None) -> "Term":
        estimate = estimate or Estimate(math.nan)
        return cls(((tex_of(name), estimate.value, 1),), 1.0, {name: estimate}, {name: 1}, name)

    @property
    def value(self) -> float:
        return math.prod(number**side if number else math.nan for _, number, side in self.parts)

    def called(self, name: str, value: float) -> "Term":
        """One symbol for the whole, whose error is still that of its factors."""
        constant = self.constant * value / self.value
        return replace(self, parts=((tex_of(name), value, 1),), constant=constant, name=name)

    def _join(self, other: "Term | float", side: int) -> "Term":
        if not isinstance(other, Term):
            other = Term(((_constant(other), other, 1),), other)
        parts = self.parts + tuple((symbol, number, side * own) for symbol, number, own in other.parts)
        factors = self.factors | other.factors
        powers = {name: self.powers.get(name, 0) + side * other.powers.get(name, 0) for name in factors}
        return Term(parts, self.constant * other.constant**side, factors, powers)

    def __mul__(self, other: "Term | float") -> "Term":
        return self._join(other, 1)

    __rmul__ = __mul__

    def __truediv__(self, other: "Term | float") -> "Term":
        return self._join(other, -1)

    def written(self, numbers: bool) -> Verbatim:
        def side(wanted: int) -> str:
            shown = (
                tex(number, 6) if numbers and symbol != _constant(number) else symbol
                for symbol, number, own in self.parts
                if own == wanted
            )
            return r" \times ".join(shown)

        return Verbatim(rf"\frac{{{side(1)}}}{{{side(-1)}}}" if side(-1) else side(1))

    def __repr__(self) -> str:
        return f"{self.name or 'product'} = {self.value:.6g}"


def _constant(number: float) -> str:
    return "10^{6}" if number == 1e6 else tex(number, 6)


def quantities(survey: Step, *names: str) -> list[Term]:
    """The survey's values of these quantities so far, ready to be multiplied and divided."""
    return [Term.of(name, survey.get(name)) for name in names]


def work_out(survey: Step, name: str, term: Term, covariances: Covariances | None = None) -> Term:
    """Record a product of `quantities` under `name`, with its variance, unless that quantity is given."""
    known, given = term.value > 0, survey.given(name)
    if known:
        options = survey.settings.biomass_options
        off_diagonal = options.covariance_term if name == "B" and options.covariances != "none" else None
        estimate = product_of(term.factors, term.powers, term.constant, covariances, off_diagonal)
        symbols, numbers = term.written(numbers=False), term.written(numbers=True)
        survey.explain(
            "product", name=Verbatim(tex_of(name)), symbols=symbols, numbers=numbers, value=estimate.value
        )
        survey.record(name, estimate, "computed")
    elif given:
        survey.explain("given", name=Verbatim(label(name)), value=given.value)
    else:
        lacking = [tex_of(factor) for factor, estimate in term.factors.items() if not estimate.value > 0]
        survey.explain("no_product", name=Verbatim(label(name)), lacking=Verbatim(", ".join(lacking)))
    return term.called(name, estimate.value) if known and not given else Term.of(name, given)
