"""Each figure of the five papers that can be recomputed from what they print.

`python tests/published.py output` prints the tables of docs/validation.md from a run of the examples.
"""

import json
import math
import sys
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import depmlib as depm
from depmlib import Estimate
from depmlib._notebook.statistics.line import Line
from depmlib._shared.numbers import number, percent


class Figure(NamedTuple):
    name: str
    printed: float
    recomputed: float
    #: The relative difference that rounding explains; None for an erratum, which must exceed 1%.
    tolerance: float | None


def _results(out, survey):
    return json.loads((out / survey / "base" / "results.json").read_text("utf-8"))["estimates"]


def picquelle_hewitt(out):
    survey = _results(out, "california-anchovy/1982")
    share = 24_190 / 59_229
    P0 = depm.whole_area_production(Estimate(7.40, 1.25), share, 992, "jessen")
    yield Figure("1982 P0 (eggs/0.05 m²/day), eq. 4", 3.023, P0.value, 0.001)
    yield Figure("1982 Var(P0), eq. 5", 0.5119, P0.variance, 0.005)
    yield Figure("1982 total production (eggs/day)", 12.30e12, survey["P_total"]["value"], 0.001)
    yield Figure("1982 q (eggs/g/day)", 32.53, survey["q"]["value"], 0.004)
    yield Figure("1982 CV of biomass", 0.257, survey["B"]["cv"], 0.005)
    yield Figure("1982 Var(B) in the text (t²)", 9.45e9, survey["B"]["variance"], 0.015)
    yield Figure("1982 Var(B) in Table 1 (t²)", 945e9, survey["B"]["variance"], None)
    yield Figure("1982 β, refitted from Table 2", 1.7085, survey["beta"]["value"], 0.001)
    sizes = pd.read_csv(out / "california-anchovy/1982/base/tables/larval-sizes.csv")
    yield Figure("1982 production at 2.5 mm (larvae/m²/day)", 20.82, sizes["production"].iloc[0], 0.001)
    table_3 = {
        "1980": (792e3, 0.293, 1533e3),
        "1981-02": (577e3, 0.684, 3126e3),
        "1981-04": (339e3, 1.0, 2746e3),
        "1982": (378e3, 0.631, 1866e3),
    }
    for name, (B, survival, larval) in table_3.items():
        found = _results(out, f"california-anchovy/{name}")
        yield Figure(f"{name} biomass (t)", B, found["B"]["value"], 0.004)
        yield Figure(f"{name} survival to hatch", survival, found["survival_to_hatch"]["value"], 0.002)
        tolerance = None if name == "1982" else 0.001
        yield Figure(f"{name} larval census equivalent (t)", larval, found["B_larval"]["value"], tolerance)
    table = pd.read_csv(out / "california-anchovy/_series/base/tables/census-adjustment.csv")
    adjusted = table.set_index(["common_survival", "survey"])["adjusted"]
    table_4 = {0.3: (1574, 1117, 763, 886), 0.65: (3573, 2417, 1654, 1922), 1.0: (5498, 3719, 2544, 2957)}
    for common, row in table_4.items():
        for name, printed in zip(table_3, row, strict=True):
            tolerance = None if name == "1982" or (name, common) == ("1980", 0.3) else 0.002
            yield Figure(
                f"Table 4, {name} at survival {common:g} (t)",
                printed * 1e3,
                adjusted[common, name],
                tolerance,
            )


#: Table 4, by stratum: P0, area, W, R, S and the acoustic biomass.
_STRATA = {
    1984: [(511, 72_223, 14.95, 0.509, None, 903), (133, 34_103, 17.94, 0.493, None, 68)],
    1985: [(392, 55_133, 13.68, 0.485, 0.181, 717), (256, 51_575, 15.89, 0.469, 0.205, 264)],
    1986: [
        (1082, 28_568, 13.53, 0.573, 0.101, 369),
        (884, 13_777, 10.51, 0.528, 0.108, 842),
        (155, 67_496, 12.85, 0.583, 0.064, 425),
    ],
}
#: Table 5's P0, W, R, S and F, then Table 6's slope and intercept.
_SURVEYS = {
    1984: (389.4, 15.12, 0.508, None, 7953, 759.31, -3295.0),
    1985: (326.5, 14.20, 0.481, 0.186, 7991, 942.60, -5102.0),
    1986: (487.6, 11.70, 0.553, 0.095, 5627, 782.79, -3332.9),
}


def armstrong(out):
    for year, (P0, W, R, S, F, slope, intercept) in _SURVEYS.items():
        strata = pd.DataFrame(
            _STRATA[year], columns=["P0", "area_km2", "W", "R", "S", "acoustic"], dtype=float
        )
        density = strata["acoustic"] / strata["area_km2"]
        transects = pd.DataFrame({"stratum": strata.index, "length_km": 1.0, "acoustic_density": density})
        means = depm.adults_by_transect(strata, transects, strata, "WRS" if S else "WR")
        means["P0"] = depm.ratio_estimate(strata["P0"], strata["area_km2"])
        for name, printed in {"P0": P0, "W": W, "R": R, "S": S}.items():
            if printed:
                yield Figure(
                    f"{year} {name}, from Table 4's strata", printed, means[name].estimate.value, 0.01
                )
        line = Line(intercept, slope, 1, 0, 0, 0, 0)
        yield Figure(f"{year} F, from Table 6's line", F, line.predict(W / 1.0224), 0.003)
    for year, B, variance, cv in ((1985, 614e3, 0.1621, 0.41), (1986, 2006e3, 0.1200, 0.35)):
        found = _results(out, f"benguela-anchovy/{year}")["B_corrected"]
        yield Figure(f"{year} corrected biomass (t)", B, found["value"], 0.003)
        yield Figure(f"{year} CV² of biomass", variance, found["cv"] ** 2, 0.002)
        yield Figure(f"{year} CV of biomass", cv, found["cv"], None if year == 1985 else 0.015)


def pajaro(out):
    table_4 = {1993: 804_864, 1994: 494_474, 1995: 1_175_870, 1996: 2_342_715}
    table_4 |= {1999: 1_818_663, 2001: 1_414_862, 2002: 2_973_851, 2003: 1_866_802}
    for year, printed in table_4.items():
        found = _results(out, f"argentine-anchovy/{year}")["B"]["value"]
        yield Figure(f"{year} traditional estimate (t)", printed, found, None if year == 1996 else 0.04)


def lenarz(_):
    for species, B, C, mode, printed, tolerance in (
        ("hake", 0.48, 0.21, 3.0, 2.3, 0.022),
        ("jack mackerel", 1.18, -0.11, 3.0, 1.5, 0.034),
        ("sardine", 0.21, 0.20, 4.75, 3.4, None),
    ):
        yield Figure(f"Summed catch, {species}", printed, depm.summed_catch(B, C, mode), tolerance)
    yield Figure("Hake, night loss for each mm", 0.38, 1 - math.exp(-0.48), 0.014)
    lengths = [3.0 + x for x in range(6)]
    exact = pd.DataFrame(
        [[math.exp(-rate * (s - 3)) for s in lengths] for rate in (1.18, 1.07)], columns=lengths
    )
    curve = depm.fit_catch_curve(exact, pd.Series(["night", "day"]), 3, 8, replicates=10)
    yield Figure("Jack mackerel, rate without C", 1.12, curve.B_pooled.value, 0.005)


PAPERS = {
    "Picquelle and Hewitt (1983)": picquelle_hewitt,
    "Armstrong et al. (1988)": armstrong,
    "Pájaro, Hansen and Leonarduzzi": pajaro,
    "Lenarz": lenarz,
}


def table(out, paper):
    lines = ["| Figure | Printed | Recomputed | Difference |", "|---|--:|--:|--:|"]
    for figure in PAPERS[paper](out):
        printed = number(figure.printed) if figure.printed >= 1e8 else f"{figure.printed:,.10g}"
        difference = percent(round(figure.recomputed / figure.printed - 1, 6), signed=True)
        mark = "" if figure.tolerance else " †"
        lines.append(f"| {figure.name}{mark} | {printed} | {number(figure.recomputed, 4)} | {difference} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print("\n\n".join(f"## {paper}\n\n{table(Path(sys.argv[1]), paper)}" for paper in PAPERS))
