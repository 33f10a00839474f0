"""The biomass and its delta-method CV as a spreadsheet's own formulas, beside the reported values."""

import itertools
import math
import operator
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce

from depmlib._inputs.params.sections import Biomass
from depmlib._report.sheets import Formula, Sheet
from depmlib._report.tables import named, source_in_words
from depmlib._report.values import Result, results_of
from depmlib._shared.numbers import unit_label
from depmlib._shared.quantities import ADULT_PARAMETERS, GRAMS_PER_TONNE, M2_PER_KM2, SIGNS
from depmlib._shared.records import Record
from depmlib._shared.words import entry, label, symbol, word

#: The columns of a factor's row, and of a result's, after its name.
_VALUE, _UNIT, _SE, _EXPONENT, _CV_SQUARED, _SOURCE = range(1, 7)
_REPORTED, _DIFFERENCE, _REMARK = range(3, 6)
_TONNES, _SHARE, _SHADE, _RED = "#,##0.0", "0.000000", "#FFF4D6", "#B00020"
_STYLES = {"t": _TONNES, "eggs/day": "0.00000E+00"}
#: A notebook's derivatives are numerical, so its CV and bias may be a little off the formulas'.
_AGREEMENT = 1e-4
_BIOMASSES = ("B", "B_bias", "B_corrected")


@dataclass(frozen=True)
class Factor:
    """The cells of a factor's row."""

    value: Formula
    se: Formula
    exponent: Formula
    cv_squared: Formula


@dataclass(frozen=True)
class Block:
    """The cells of one biomass's calculation."""

    factors: dict[str, Factor]
    covariances: dict[frozenset[str], Formula]
    results: dict[str, Formula]


def _sum(terms: Iterable[Formula]) -> Formula:
    return reduce(operator.add, list(terms) or [Formula("0", 0.0)])


def _product(factors: Iterable[Formula]) -> Formula:
    """A survey that is known only by its biomass has no factors."""
    return reduce(operator.mul, list(factors) or [Formula("1", 1.0)])


def estimates_of(results: Record, shared: Collection[str] = ()) -> dict[str, Result]:
    """What was estimated once for all regions reaches each of them as a given value, but is not one."""
    estimates = results_of(results)
    for name in estimates.keys() & shared:
        estimates[name].basis = "shared"
    return estimates


def _factor(sheet: Sheet, result: Result, above: Factor | None) -> Factor:
    """A factor that regions have in common is an input once, in the row `above`."""
    sheet.add([named(result), None, unit_label(result.unit)])
    if above:
        value, se = sheet.put(_VALUE, above.value), sheet.put(_SE, above.se)
    else:
        value = sheet.put(_VALUE, result.value, bg_color=_SHADE)
        se = sheet.put(_SE, result.se, bg_color=_SHADE)
    exponent = sheet.put(_EXPONENT, SIGNS.get(result.name, 1))
    cv_squared = sheet.put(_CV_SQUARED, (se / value) ** 2, num_format=_SHARE)
    sheet.put(_SOURCE, source_in_words(result), indent=1)
    return Factor(value, se, exponent, cv_squared)


def _factors(
    sheet: Sheet, names: list[str], estimates: Mapping[str, Result], above: Mapping[str, Factor]
) -> dict[str, Factor]:
    """Under them stands any other value that was not estimated from the survey's tables, such as Z."""
    sheet.add(entry("workbook.factors"), bold=True)
    sheet.put(_SOURCE, word("workbook.source"), bold=True, indent=1)
    factors = {name: _factor(sheet, estimates[name], above.get(name)) for name in names}
    for name, result in estimates.items():
        if name not in names and result.basis not in ("own", "shared"):
            note = word("workbook.not_estimated", name=named(result), value=str(result))
            sheet.add([f"{note} {source_in_words(result)}"], italic=True)
    return factors


def _covariances(
    sheet: Sheet, factors: Mapping[str, Factor], used: list[Record], fixed_sum: float | None
) -> tuple[dict[frozenset[str], Formula], Formula]:
    """Returns each one's cell, and the sum of the normalised covariances off the diagonal."""
    pairs = [x for x in used if set(x["between"]) <= factors.keys()] if fixed_sum is None else []
    sheet.add()
    if pairs:
        sheet.add(entry("workbook.pairs"), bold=True)
    covariances, normalised = {}, []
    for pair in pairs:
        first, second = pair["between"]
        a, b = factors[first], factors[second]
        sheet.add([word("workbook.pair", first=symbol(first), second=symbol(second))])
        covariance = sheet.put(_VALUE, pair["value"], bg_color=_SHADE)
        covariances[frozenset((first, second))] = covariance
        formula = covariance * a.exponent * b.exponent / (a.value * b.value)
        normalised.append(sheet.put(_CV_SQUARED, formula, num_format=_SHARE))
    sheet.add([word("workbook.covariance_term")])
    if pairs:
        return covariances, sheet.put(_CV_SQUARED, _sum(normalised) * 2, num_format=_SHARE)
    return covariances, sheet.put(_CV_SQUARED, fixed_sum or 0.0, bg_color=_SHADE)


def _agree(computed: float, reported: float) -> bool:
    both_unknown = math.isnan(computed) and math.isnan(reported)
    return both_unknown or math.isclose(computed, reported, rel_tol=_AGREEMENT, abs_tol=1e-9)


def _outcome(sheet: Sheet, name: str, formula: Formula, unit: str, recorded: float | None) -> Formula:
    """A row with a formula, the value that the notebook recorded, and a warning if they are not the same."""
    style = _STYLES.get(unit, _SHARE)
    sheet.add([name, None, unit_label(unit)])
    computed = sheet.put(_VALUE, formula, num_format=style)
    reported = sheet.put(_REPORTED, recorded, num_format=style)
    sheet.put(_DIFFERENCE, computed - reported, num_format=style)
    if not _agree(computed.value, reported.value):
        sheet.put(_REMARK, word("workbook.not_the_notebooks"), bold=True, font_color=_RED, indent=1)
    return computed


def _result(sheet: Sheet, result: Result, formula: Formula) -> Formula:
    return _outcome(sheet, result.label, formula, result.unit, result.value)


def _production_and_fecundity(
    sheet: Sheet, estimates: Mapping[str, Result], factors: Mapping[str, Factor]
) -> None:
    """P_total and q, where they are computed from the factors."""
    value = {name: factor.value for name, factor in factors.items()}
    if "P_total" in estimates and value.keys() >= {"P0", "A"}:
        _result(sheet, estimates["P_total"], value["P0"] * value["A"] * M2_PER_KM2)
    if "q" in estimates and value.keys() >= {*ADULT_PARAMETERS}:
        _result(sheet, estimates["q"], value["R"] * value["F"] * value["S"] / value["W"])


def _estimation_error(factor: Factor, result: Result) -> Formula:
    """The squared CV that biases B. Of a mean of k other years that is s²/k, without their spread."""
    return factor.cv_squared / (len(result.lenders) + 1) if result.lenders else factor.cv_squared


def biomass_block(
    sheet: Sheet, results: Record, options: Biomass, above: Mapping[str, Factor], shared: Collection[str] = ()
) -> Block:
    """B = Π factor^exponent, CV² = Σ CV² + the covariances, and the bias. A given result is an input."""
    estimates, names = estimates_of(results, shared), results["facts"]["factors"]
    given = [name for name in _BIOMASSES if name in estimates and estimates[name].given]
    rows = _factors(sheet, [*names, *given], estimates, above)
    fixed_sum = None if options.covariances == "none" else options.covariance_term
    covariances, off_diagonal = _covariances(sheet, rows, results["covariances"], fixed_sum)
    sheet.add()
    sheet.add(entry("workbook.outcome"), bold=True)
    _production_and_fecundity(sheet, estimates, rows)

    def biomass(name: str, formula: Formula) -> Formula:
        return _result(sheet, estimates[name], rows[name].value if name in given else formula)

    grams = _product(rows[name].value ** rows[name].exponent for name in names)
    if "A" in names:
        grams *= M2_PER_KM2
    B = biomass("B", grams / GRAMS_PER_TONNE)
    cv_squared = _sum(rows[name].cv_squared for name in names) + off_diagonal
    if "B" in given:
        cv_squared = rows["B"].cv_squared
    cv = _outcome(sheet, word("workbook.cv"), cv_squared.sqrt(), "", estimates["B"].cv)
    cells = {"B": B, "se": _outcome(sheet, word("workbook.se"), B * cv, "t", estimates["B"].se)}
    of_divisors = _sum(_estimation_error(rows[x], estimates[x]) for x in names if SIGNS[x] < 0)
    bias = B * (of_divisors + off_diagonal / 2)
    if "B_bias" in estimates:
        bias = cells["B_bias"] = biomass("B_bias", bias)
    if "B_corrected" in estimates:
        biomass("B_corrected", B - bias)
    return Block(rows, covariances, cells)


def _between_regions(first: list[Formula], second: list[Formula]) -> Formula:
    """The sum of the products of one region's cell in the first row and another region's in the second."""
    return _sum(first) * _sum(second) - _sum(a * b for a, b in zip(first, second, strict=True))


def _common_error(sheet: Sheet, error: str, results: Record, blocks: Mapping[str, Block]) -> list[Formula]:
    """A row of the tonnes by which one SE of this error moves each region's biomass."""
    is_curve = error.startswith("curve")
    sheet.add([word("workbook.curve", term=error.split()[-1]) if is_curve else label(error)])
    recorded, cells = results["facts"]["common_errors"][error], []
    for column, (region, block) in enumerate(blocks.items(), _VALUE):
        B, factor = block.results["B"], block.factors.get(error)
        tonnes = recorded.get(region, 0)
        if tonnes != 0 and factor:
            tonnes = B * factor.exponent * factor.se / factor.value
        elif tonnes:  # It acts through another factor, as Z does through P0, by a share that the fit found.
            tonnes = B * (tonnes / results["regions"][region]["estimates"]["B"]["value"])
        cells.append(sheet.put(column, tonnes, num_format=_TONNES))
    return cells


def _common_errors(sheet: Sheet, results: Record, blocks: Mapping[str, Block]) -> list[Formula]:
    """Returns the cells of what the regions' common errors, and their covariances, add to the variance."""
    errors, last_column = results["facts"]["common_errors"], len(blocks) + 1
    if errors:
        sheet.add([word("workbook.common"), *blocks, word("workbook.adds")], bold=True)
    rows, added = {}, []
    for error in errors:
        row = rows[error] = _common_error(sheet, error, results, blocks)
        added.append(sheet.put(last_column, _between_regions(row, row), num_format=_TONNES))
    for first, second in itertools.combinations(rows, 2):
        pair = frozenset((first, second))
        if block := next((block for block in blocks.values() if pair in block.covariances), None):
            correlation = block.covariances[pair] / (block.factors[first].se * block.factors[second].se)
            term = correlation * 2 * _between_regions(rows[first], rows[second])
            sheet.add([word("workbook.pair", first=symbol(first), second=symbol(second))])
            added.append(sheet.put(last_column, term, num_format=_TONNES))
    return added


def regions_block(
    sheet: Sheet, results: Record, options: Mapping[str, Biomass], shared: Collection[str]
) -> None:
    """Each region that has eggs, and their total, whose variance has their common errors."""
    blocks: dict[str, Block] = {}
    first_rows: dict[str, Factor] = {}
    for region, own_results in results["regions"].items():
        if "factors" not in own_results["facts"]:
            continue
        errors = results["facts"]["common_errors"]
        common = [name for name, tonnes in errors.items() if tonnes.get(region, 0) != 0]
        above = {name: first_rows[name] for name in common if name in first_rows}
        sheet.add([word("workbook.region", region=region)], bold=True)
        block = blocks[region] = biomass_block(sheet, own_results, options[region], above, shared)
        first_rows = {name: row for name, row in block.factors.items() if name in common} | first_rows
        sheet.add()
    sheet.add([word("workbook.total")], bold=True)
    added, estimates = _common_errors(sheet, results, blocks), results_of(results)
    sheet.add(entry("workbook.outcome"), bold=True)

    def total(name: str) -> Formula:
        return _result(sheet, estimates[name], _sum(block.results[name] for block in blocks.values()))

    B = total("B")
    variance = _sum([*(block.results["se"] ** 2 for block in blocks.values()), *added])
    se = _outcome(sheet, word("workbook.se"), variance.sqrt(), "t", estimates["B"].se)
    _outcome(sheet, word("workbook.cv"), se / B, "", estimates["B"].cv)
    if "B_bias" in estimates:
        bias = total("B_bias")
        if "B_corrected" in estimates:
            _result(sheet, estimates["B_corrected"], B - bias)
