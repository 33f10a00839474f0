"""The biomass and its delta-method CV as a spreadsheet's own formulas, beside the reported values."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from depmlib._inputs.params.sections import Biomass
from depmlib._report.sheets import Cell, Sheet
from depmlib._shared.numbers import unit_label, unknown
from depmlib._shared.quantities import GRAMS_PER_TONNE, M2_PER_KM2, SIGNS
from depmlib._shared.records import Record
from depmlib._shared.words import entry, label, symbol, word

_TONNES, _SHARE = "#,##0.0", "0.000000"


@dataclass(frozen=True)
class Block:
    """The rows of one calculation: each factor's, covariance's and result's. Values are in column B."""

    factors: dict[str, int]
    pairs: dict[frozenset[str], int]
    results: dict[str, int]


def _formula(text: str, style: str = _SHARE) -> Cell:
    return Cell(f"={text}", style, is_formula=True)


def _input(value: float | None) -> Cell:
    return Cell(unknown() if value is None else value, is_input=True)


def _if_known(text: str) -> str:
    """An SE that is unknown is text, and arithmetic on text is an error."""
    return 'IFERROR({},"{}")'.format(text, unknown().replace('"', '""'))


def _factors(
    sheet: Sheet, names: list[str], estimates: Mapping[str, Record], above: Mapping[str, int]
) -> dict[str, int]:
    sheet.add(entry("workbook.factors"), bold=True)
    rows = {}
    for name in names:
        x, row = estimates[name], sheet.row + 1
        cells = [_input(x["value"]), unit_label(x["unit"]), _input(x["se"]), SIGNS.get(name, 1)]
        if name in above:
            cells[0], cells[2] = (_formula(f"{column}{above[name]}", "General") for column in "BD")
        squared = _formula(_if_known(f"(D{row}/B{row})^2"))
        rows[name] = sheet.add([f"{label(name)} ({symbol(name)})", *cells, squared])
    return rows


def _covariances(
    sheet: Sheet, rows: Mapping[str, int], used: list[Record], term: float | None
) -> tuple[dict[frozenset[str], int], str]:
    """Returns each one's row, and the cell with the sum of the normalised covariances off the diagonal."""
    pairs = [x for x in used if set(x["between"]) <= rows.keys()] if term is None else []
    sheet.add()
    first = sheet.add(entry("workbook.pairs"), bold=True) + 1 if pairs else 0
    for pair in pairs:
        (one, other), row = pair["between"], sheet.row + 1
        a, b = rows[one], rows[other]
        name = word("workbook.pair", first=symbol(one), second=symbol(other))
        sheet.add([name, _input(pair["value"]), None, None, None, _formula(f"B{row}*E{a}*E{b}/(B{a}*B{b})")])
    total = _formula(f"2*SUM(F{first}:F{sheet.row})") if pairs else _input(term or 0.0)
    last = sheet.add([word("workbook.covariance_term"), None, None, None, None, total])
    return {frozenset(pair["between"]): row for row, pair in enumerate(pairs, first)}, f"F{last}"


def outcome(sheet: Sheet, name: str, text: str, unit: str, reported: float | None) -> int:
    """A row with a formula, the value that the report has, and their difference."""
    row, style = sheet.row + 1, _TONNES if unit else _SHARE
    cells = [
        _formula(text, style),
        unit_label(unit),
        Cell(unknown() if reported is None else reported, style),
    ]
    return sheet.add([name, *cells, _formula(f'IFERROR(B{row}-D{row},"")', style)])


def biomass_block(sheet: Sheet, results: Record, options: Biomass, above: Mapping[str, int]) -> Block:
    """B = Π factor^exponent, CV² = Σ CV² + the covariances, and the bias. A given result is an input.

    A factor that regions have in common is an input once, in the row that `above` has for it.
    """
    estimates, names = results["estimates"], results["facts"]["factors"]
    given = [
        x for x in ("B", "B_bias", "B_corrected") if estimates.get(x, {}).get("source", "")[:5] == "given"
    ]
    rows = _factors(sheet, [*names, *given], estimates, above)
    term = None if options.covariances == "none" else options.covariance_term
    pairs, between = _covariances(sheet, rows, results["covariances"], term)
    sheet.add()
    sheet.add(entry("workbook.outcome"), bold=True)

    def result(name: str, text: str) -> int:
        return outcome(
            sheet, label(name), f"B{rows[name]}" if name in given else text, "t", estimates[name]["value"]
        )

    units = f"{'*' + str(int(M2_PER_KM2)) if 'A' in names else ''}/{GRAMS_PER_TONNE:.0f}"
    found = {"B": result("B", "*".join(f"B{rows[x]}^E{rows[x]}" for x in names) + units)}
    squares = f"F{rows['B']}" if "B" in given else "+".join([*(f"F{rows[x]}" for x in names), between])
    found["cv"] = outcome(sheet, word("workbook.cv"), _if_known(f"SQRT({squares})"), "", estimates["B"]["cv"])
    se = _if_known(f"B{found['B']}*B{found['cv']}")
    found["se"] = outcome(sheet, word("workbook.se"), se, "t", estimates["B"]["se"])
    if "B_bias" in estimates:
        divisors = "+".join(f"F{rows[x]}" for x in names if SIGNS[x] < 0)
        found["B_bias"] = result("B_bias", f"B{found['B']}*({divisors}+{between}/2)")
    if "B_corrected" in estimates:
        found["B_corrected"] = result("B_corrected", f"B{found['B']}-B{found.get('B_bias')}")
    return Block(rows, pairs, found)


def _common_errors(sheet: Sheet, results: Record, blocks: Mapping[str, Block]) -> list[str]:
    """Returns the cells of what the regions' common errors, and their covariances, add to the variance."""
    errors, last = results["facts"]["common_errors"], get_column_letter(len(blocks) + 1)
    added, rows = get_column_letter(len(blocks) + 2), {}
    if errors:
        sheet.add([word("workbook.common"), *blocks, word("workbook.adds")], bold=True)
    for error, tonnes in errors.items():
        cells = []
        for region, block in blocks.items():
            B, row = f"B{block.results['B']}", block.factors.get(error)
            if region not in tonnes or tonnes[region] is None:
                cells.append(Cell(0 if region not in tonnes else unknown()))
            elif row:
                cells.append(_formula(f"{B}*E{row}*D{row}/B{row}", _TONNES))
            else:  # It acts through another factor, as Z does through P0, by a share that the fit found.
                share = tonnes[region] / results["regions"][region]["estimates"]["B"]["value"]
                cells.append(_formula(f"{B}*{share!r}", _TONNES))
        name = word("workbook.curve", term=error.split()[-1]) if error.startswith("curve") else label(error)
        rows[error] = span = f"B{sheet.row + 1}:{last}{sheet.row + 1}"
        sheet.add([name, *cells, _formula(f"SUM({span})^2-SUMSQ({span})", _TONNES)])
    first = sheet.row - len(rows) + 1
    for one, other in itertools.combinations(rows, 2):
        for block in (block for block in blocks.values() if frozenset((one, other)) in block.pairs):
            a, b, x, y = rows[one], rows[other], block.factors[one], block.factors[other]
            correlation = f"B{block.pairs[frozenset((one, other))]}/(D{x}*D{y})"
            term = _formula(f"2*{correlation}*(SUM({a})*SUM({b})-SUMPRODUCT({a},{b}))", _TONNES)
            name = word("workbook.pair", first=symbol(one), second=symbol(other))
            sheet.add([name, *[None] * len(blocks), term])
            break
    return [f"{added}{row}" for row in range(first, sheet.row + 1)]


def regions_block(sheet: Sheet, results: Record, options: Mapping[str, Biomass]) -> None:
    """Each region that has eggs, and their total, whose variance has their common errors."""
    blocks, above, common = {}, dict[str, int](), results["facts"]["common_errors"]
    for name, found in results["regions"].items():
        if "factors" in found["facts"]:
            sheet.add([word("workbook.region", region=name)], bold=True)
            shared = {x: row for x, row in above.items() if name in common[x]}
            blocks[name] = block = biomass_block(sheet, found, options[name], shared)
            above = {x: row for x, row in block.factors.items() if name in common.get(x, ())} | above
            sheet.add()
    sheet.add([word("workbook.total")], bold=True)
    added, estimates = _common_errors(sheet, results, blocks), results["estimates"]
    sheet.add(entry("workbook.outcome"), bold=True)

    def total(name: str) -> int:
        parts = "+".join(f"B{block.results[name]}" for block in blocks.values())
        return outcome(sheet, label(name), parts, "t", estimates[name]["value"])

    B, variance = total("B"), "+".join([*(f"B{block.results['se']}^2" for block in blocks.values()), *added])
    se = outcome(sheet, word("workbook.se"), _if_known(f"SQRT({variance})"), "t", estimates["B"]["se"])
    outcome(sheet, word("workbook.cv"), _if_known(f"B{se}/B{B}"), "", estimates["B"]["cv"])
    if "B_bias" in estimates:
        bias = total("B_bias")
        if "B_corrected" in estimates:
            outcome(sheet, label("B_corrected"), f"B{B}-B{bias}", "t", estimates["B_corrected"]["value"])
