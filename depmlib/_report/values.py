"""Results as the report's prose quotes them."""

from typing import Any
from urllib.parse import quote

from depmlib._shared.change import chance_below
from depmlib._shared.languages import translated
from depmlib._shared.numbers import amount, number, percent, unknown
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record, quoted_figure
from depmlib._shared.words import label, symbol, word

PAGES = "notebooks/{}.html"


class Amount(float):
    """A number that prints with its unit."""

    unit: str

    def __new__(cls, value: float, unit: str = "") -> "Amount":
        self = super().__new__(cls, value)
        self.unit = unit
        return self

    def __str__(self) -> str:
        return amount(float(self), self.unit)


class Result:
    """One estimate. `{{ B }}` prints its value and unit; `B.cv`, `B.lower` and so on are its fields.

    `cell` links to the notebook cell that computed it, on the page that `pages` gives with {} for its step.
    """

    def __init__(self, name: str, entry: Record, pages: str = PAGES) -> None:
        self.name, self.label, self.symbol = name, label(name), symbol(name)
        notebook = entry.get("notebook")
        self.cell = notebook and f"{quote(notebook.join(pages.rsplit('{}', 1)))}#estimate-{quote(name)}"
        self.unit, self.source = entry["unit"], entry["source"]
        self.given = self.source.startswith("given")
        self.lenders = {survey: Amount(x, self.unit) for survey, x in entry.get("lenders", {}).items()}
        #: What the parameters say of where a fixed input comes from.
        self.note = translated(self.source.partition(": ")[2]) if self.given and not self.lenders else ""
        #: Where it comes from: "own", or else one of the keys of `report.basis` in the words.
        self.basis = "other_years" if self.lenders else "fixed" if self.given else "own"
        self.value = Amount(entry["value"], self.unit)
        self.cv, self.variance, self.df = entry["cv"], entry["variance"], entry.get("df")
        self.se, self.lower, self.upper, self.median, self.iqr = (
            None if entry.get(field) is None else Amount(entry[field], self.unit)
            for field in ("se", "lower", "upper", "median", "iqr")
        )

    @property
    def lender_names(self) -> tuple[str, ...]:
        return tuple(self.lenders)

    @property
    def quantile(self) -> float:
        """The standard errors on each side of its 95% interval."""
        from scipy.special import stdtrit

        return float(stdtrit(self.df, 0.975)) if self.df else 1.96

    @property
    def interval(self) -> str:
        return unknown() if self.lower is None else span(self.lower, self.upper, self.unit)

    def __str__(self) -> str:
        return str(self.value)


class Quoted(Result):
    """The biomass that is handed on, with the CV and interval of its `method`: "jackknife" or "delta"."""

    def __init__(self, figure: Record, entry: Record, pages: str = PAGES) -> None:
        se = None if figure["cv"] is None else figure["cv"] * figure["value"]
        errors = {"se": se, "variance": None if se is None else se**2}
        super().__init__(figure["quantity"], entry | figure | errors, pages)
        self.method, self.jackknife_failed = figure["method"], bool(figure.get("jackknife_failed"))
        self._figure = figure

    def chance_below(self, limit: float) -> float | None:
        """The probability that the biomass is under so many tonnes, if its precision is known."""
        return chance_below(self._figure, limit)


def quoted_of(results: Record, pages: str = PAGES) -> Quoted | None:
    figure = quoted_figure(results)
    return Quoted(figure, results["estimates"][figure["quantity"]], pages) if figure else None


def verdict(check: Record) -> str:
    """One of passed, accepted, doubt and caveat."""
    if check["passed"]:
        return "passed"
    return "accepted" if check.get("accepted") else str(check.get("kind", "doubt"))


def results_of(results: Record, pages: str = PAGES) -> dict[str, Result]:
    """The estimates by name: the kit's quantities in their usual order, then the user's own."""
    names = [name for name in QUANTITIES if name in results["estimates"]] + list(results["estimates"])
    estimates = {name: Result(name, results["estimates"][name], pages) for name in names}
    if results["facts"].get("Z_shrunk") and "Z" in estimates:
        estimates["Z"].basis = "shrunk"
    return estimates


def _worded(check: Record) -> Record:
    return check | {x: translated(check[x]) for x in ("name", "message", "advice", "accepted") if x in check}


def findings_of(results: Record, pages: str = PAGES) -> dict[str, Any]:
    """One survey's results: each estimate by its own name, and all of them as `results`."""
    estimates, checks = results_of(results, pages), [_worded(check) for check in results["checks"]]
    return estimates | {
        "results": estimates,
        "headline": estimates.get(results["headline"]),
        "quoted": quoted_of(results, pages),
        "facts": results["facts"],
        "checks": checks,
        "failed": [check for check in checks if not check["passed"]],
        "doubts": [check for check in checks if verdict(check) == "doubt"],
        "caveats": [check for check in checks if verdict(check) == "caveat"],
        "accepted": [check for check in checks if verdict(check) == "accepted"],
    }


def called(survey: str) -> str:
    """A survey's name in a sentence.

    >>> called("2023"), called("1981-04")
    ('2023', 'the 1981-04 survey')
    """
    return word("report.survey", name=survey, is_year=len(survey) == 4 and survey.isdigit())


def span(lower: float, upper: float | None, unit: str = "") -> str:
    """An interval in words.

    >>> span(229_800, 617_500, "t")
    '230,000 to 618,000 t'
    """
    return word("report.span", lower=amount(lower, unit, named=False), upper=amount(upper, unit))


def compared(new: float, old: float) -> str:
    """How one figure stands to another, in words that are followed by the other.

    >>> compared(110, 100), compared(50, 100), compared(100, 100), compared(350, 100)
    ('10% higher than', '50% lower than', 'the same as', '3.5 times')
    """
    size = percent(abs(new / old - 1)) if old > 0 and new >= 0 else ""
    if new == old:
        return word("report.compared.same")
    if size and new / old >= 2:
        return word("report.compared.times", ratio=number(new / old, 2))
    key = "nearly" if size == percent(0) else "higher" if new > old else "lower"
    return word(f"report.compared.{key}", size=size)
