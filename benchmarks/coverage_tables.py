"""The coverage study's tables, from one row for each analysis of each survey."""

import numpy as np
import pandas as pd

ANALYSES = {"recommended": "Stage method", "papers": "The papers'"}
CHANGES = {"recommended": "Own values", "common S": "The same given S"}


def markdown(rows: list[dict[str, str]], text_columns: int) -> str:
    rule = ["---" if i < text_columns else "--:" for i in range(len(rows[0]))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (list(rows[0]), rule, *(x.values() for x in rows)))


def bias(ratios: pd.Series) -> str:
    return f"{100 * (ratios.mean() - 1):+.1f} ± {100 * ratios.sem():.1f}".replace("-", "−")


def rmse(ratios: pd.Series) -> float:
    return float(100 * np.sqrt(((ratios - 1) ** 2).mean()))


def coverage(surveys: pd.DataFrame) -> float:
    """The percentage of intervals that hold the truth. A survey with no interval is a miss."""
    return float(100 * ((surveys["lower"] <= 1) & (surveys["upper"] >= 1)).mean())


def _accuracy(study: pd.DataFrame) -> list[dict[str, str]]:
    rows = []
    for setting, surveys in study.groupby("setting", sort=False):
        papers = rmse(surveys.loc[surveys["analysis"] == "papers", "P0"])
        for analysis, name in ANALYSES.items():
            if len(some := surveys[surveys["analysis"] == analysis]):
                error = rmse(some["P0"])
                gain = f" ({error / papers - 1:+.0%})" if analysis != "papers" and papers > 0 else ""
                rows.append(
                    {
                        "Setting": str(setting),
                        "Method": name,
                        "Surveys": f"{len(some):,}",
                        "No result": str(some["value"].isna().sum()),
                        "Bias of quoted B": bias(some["value"]),
                        "Uncorrected": bias(some["B"]),
                        "RMSE of P0": f"{error:.0f}{gain}".replace("-", "−"),
                        "Coverage": f"{coverage(some):.1f}",
                        "Too low": f"{100 * (some['upper'] < 1).mean():.1f}",
                        "Upper / lower limit": f"{(some['upper'] / some['lower']).median():.1f}",
                    }
                )
    return rows


def _changes(study: pd.DataFrame) -> list[dict[str, str]]:
    tested = study[study["analysis"].isin(CHANGES)].dropna(subset="changed")
    return [
        {"Setting": setting, "Both surveys have": CHANGES[analysis], "Pairs": f"{len(pairs):,}"}
        | {"False alarms": f"{100 * pairs['changed'].mean():.1f}"}
        for (setting, analysis), pairs in tested.groupby(["setting", "analysis"], sort=False)
    ]


def _raised(surveys: pd.DataFrame) -> dict[str, str]:
    doubts = surveys["doubts"].dropna()
    counts = doubts[doubts != "none"].str.split().explode().value_counts()
    return {
        "Surveys": str(len(doubts)),
        "With a doubt": f"{100 * (doubts != 'none').mean():.1f}",
        "Doubts": ", ".join(f"{name} {count}" for name, count in counts.items()),
    }


def _doubts(study: pd.DataFrame) -> list[dict[str, str]]:
    screened = study[study["analysis"].isin(ANALYSES)].dropna(subset="doubts")
    return [
        {"Setting": setting, "Method": ANALYSES[analysis]} | _raised(surveys)
        for (setting, analysis), surveys in screened.groupby(["setting", "analysis"], sort=False)
    ]


def _faults(study: pd.DataFrame) -> list[dict[str, str]]:
    """Each is set against the same seas without the fault, which takes out the error that they share."""
    sound = study[study["analysis"] == "recommended"].set_index("seed")["P0"]
    rows = []
    for fault, surveys in study[~study["analysis"].isin([*ANALYSES, *CHANGES])].groupby(
        "analysis", sort=False
    ):
        without = surveys["seed"].map(sound)
        change = 1 + (surveys["P0"] - without) / without.mean()
        rows.append({"Fault": str(fault), "Change in P0": bias(change)} | _raised(surveys))
    return rows


def tables(study: pd.DataFrame) -> str:
    parts = {
        "Bias, error and coverage, in percent": (_accuracy(study), 2),
        "The test of a change between two surveys": (_changes(study), 2),
        "Doubts about good surveys": (_doubts(study), 2),
        "What breaks the recommended method": (_faults(study), 1),
    }
    return "\n\n".join(f"{title}\n\n{markdown(*table)}" for title, table in parts.items() if table[0])
