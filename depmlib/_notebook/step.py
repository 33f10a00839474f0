"""One notebook's view of one survey: its settings, its tables and the estimates so far."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from depmlib._inputs.doubts import screen_inputs, screen_results
from depmlib._inputs.params.model import ANY_SIGN, SHARED, Survey
from depmlib._inputs.params.steps import READS, REGIONS, needs_for
from depmlib._inputs.tables.reader import Tables, read_tables
from depmlib._inputs.tables.regions import of_region
from depmlib._notebook.cells import pack, plain, row_ranges, unpack
from depmlib._notebook.output import Output
from depmlib._shared.errors import DepmError
from depmlib._shared.estimate import Estimate
from depmlib._shared.numbers import number, unit_label
from depmlib._shared.quantities import FRACTIONS, QUANTITIES
from depmlib._shared.records import Record, read_json, write_json
from depmlib._shared.words import label, word

#: Columns that the estimators add, by the input column that they come from.
_ORIGINS = {"filled_g": "weight_g", "corrected_g": "weight_g"}


@dataclass
class Earlier:
    """What the notebooks before this one left: their `records`, and the frames that they kept.

    A frame is in `frames` if it was worked out in this process, and else in `folder`.
    """

    records: list[Record] = field(default_factory=list)
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    folder: Path | None = None
    #: In a survey with regions: each part, and what its notebooks left.
    parts: dict[str, tuple[Survey, "Earlier"]] = field(default_factory=dict)

    @property
    def facts(self) -> dict[str, Any]:
        return {key: fact for record in self.records for key, fact in record["facts"].items()}

    def kept(self, name: str) -> pd.DataFrame | None:
        if not any(name in record.get("kept", ()) for record in self.records):
            return None
        if self.folder is None:
            return self.frames[name].copy(deep=False)
        return unpack(read_json(_kept_path(self.folder, name)))


def _kept_path(folder: Path, name: str) -> Path:
    return folder / "steps" / "data" / f"{Path(name).name}.json"


class Step(Output):
    """Made by `open_step`. `settings` has the survey's merged parameters."""

    def __init__(
        self,
        name: str,
        survey: Survey,
        folder: Path | None,
        earlier: Earlier,
        tables: Tables | None = None,
        screening: bool = True,
    ) -> None:
        super().__init__(name, folder, survey.settings.simulated)
        self._survey, self.settings, self._earlier = survey, survey.settings, earlier
        self._supplied, self._screening, self._accepted = tables, screening, survey.settings.accept
        self._record["finished"] = False
        for quantity, entry in self.settings.given.items():
            source = f"given: {entry.source}" if entry.source else "given"
            self._store(quantity, Estimate(*entry.converted(quantity)), source)
            self._record["estimates"][quantity] |= {"lenders": entry.lenders} if entry.lenders else {}

    @cached_property
    def _read(self) -> Tables:
        """With the rows of all regions."""
        name = self._record["step"]
        needs = needs_for(self._survey, [name] if name in READS else None)
        tables = self._supplied or read_tables(self._survey, needs)
        return replace(
            tables, frames={table: frame for table, frame in tables.frames.items() if table in needs}
        )

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """This step's tables, read and checked; for a notebook of your own, all of the survey's."""
        name, tables, region = self._record["step"], self._read, self._survey.region
        frames = {table: frame.copy(deep=False) for table, frame in tables.frames.items()}
        if region not in ("", SHARED):
            frames = of_region(frames, region)
        if name == REGIONS:  # Its parts have screened them.
            return frames
        for dropped in tables.left_out:
            self.leave_out(dropped.table, dropped.rows, dropped.reason)
        if self._screening:
            for check in screen_inputs(name, self._survey, frames, tables.warnings):
                self.check(check)
        return frames

    def leave_out(self, table: str, rows: Sequence[int], reason: str) -> None:
        """Count rows of a table, by their `row` numbers, that an estimate does not use."""
        if count := len(set(rows)):
            entry = {"table": table, "count": count, "reason": reason, "rows": row_ranges(rows)}
            self._put("left_out", entry, "table", "reason")
            self._note("left_out", table=table, count=count, reason=reason)

    def usable(self, table: str, frame: pd.DataFrame, columns: Sequence[str], purpose: str) -> pd.DataFrame:
        """The rows that have all of `columns`. The rest are counted as left out of `purpose`."""
        for column in columns:
            if (blank := frame[column].isna()).any():
                reason = word("notes.blank", column=_ORIGINS.get(column, column), purpose=purpose)
                self.leave_out(table, frame.loc[blank, "row"], reason)
                frame = frame[~blank]
        return frame.copy(deep=False)

    def given(self, name: str) -> Estimate | None:
        """The quantity as the parameters give it, in its own unit, or None."""
        return self.get(name) if name in self.settings.given else None

    def get(self, name: str) -> Estimate | None:
        """The quantity as given, or as this or an earlier notebook recorded it, or None."""
        entry = self._entries.get(name)
        return None if entry is None else Estimate(entry["value"], entry["variance"], entry.get("df"))

    @property
    def _entries(self) -> dict[str, Record]:
        records = (*self._earlier.records, self._record)
        return {name: entry for record in records for name, entry in record["estimates"].items()}

    def given_covariances(self) -> dict[tuple[str, str], float]:
        """`given_covariances`, converted to the quantities' own units."""
        factor = {name: entry.factor(name) for name, entry in self.settings.given.items()}
        return {
            entry.between: entry.value * factor.get(entry.between[0], 1) * factor.get(entry.between[1], 1)
            for entry in self.settings.given_covariances
        }

    def record(
        self, name: str, estimate: Estimate, source: str = "estimated", unit: str = "", **extra: float
    ) -> Estimate:
        """Put an estimate in the results and return the value to go on with: a given one wins.

        `unit` is for a quantity of your own. `extra` adds or replaces fields, such as `lower` and `upper`.
        """
        if (given := self.given(name)) is None:
            entry = self._store(name, estimate, source, unit, **extra)
            entry["notebook"] = self._record["step"]
            self._save()
            shown = {key: entry[key] for key in ("value", "se", "cv")} | {"unit": unit_label(entry["unit"])}
            self._note("recorded", strong=True, anchor=f"estimate-{name}", label=label(name), **shown)
            return estimate
        if estimate != given:
            self.fact(**{f"{name}_replaced": estimate.value, f"{name}_replaced_se": estimate.se})
            self._note("replaced", name=label(name), given=given, own=estimate)
        return given

    def _store(self, name: str, estimate: Estimate, source: str, unit: str = "", **extra: float) -> Record:
        signed = name in ANY_SIGN or estimate.value <= 0
        lower, upper = (estimate.interval() if signed else estimate.lognormal_interval()) or (None, None)
        if upper is not None and name in (*FRACTIONS, "catch_R"):
            upper = max(min(upper, 1.0), estimate.value)
        entry: dict[str, Any] = {"value": estimate.value, "variance": estimate.variance}
        entry |= {"se": estimate.se, "cv": estimate.cv, "lower": lower, "upper": upper}
        entry |= {"unit": QUANTITIES[name].unit if name in QUANTITIES else unit, "source": source}
        entry = dict(plain(entry | ({"df": estimate.df} if estimate.df else {}) | extra))
        if entry["value"] is None:
            raise DepmError(f"{name} is {estimate.value}, which cannot be recorded as a result")
        self._record["estimates"][name] = entry
        return entry

    def record_covariances(self, covariances: dict[tuple[str, str], float]) -> None:
        """Put the covariances that were used in the results."""
        self._record["covariances"] = [
            {"between": list(k), "value": float(v)} for k, v in covariances.items()
        ]
        self._save()

    def keep(self, name: str, frame: pd.DataFrame | None) -> None:
        """Pass a frame, with every digit, to the later notebooks."""
        if frame is None:
            return
        if self._folder:
            write_json(_kept_path(self._folder, name), pack(frame), compact=True)
        else:
            self._earlier.frames[name] = frame.copy(deep=False)
        self._record.setdefault("kept", []).append(name)
        self._save()

    def kept(self, name: str) -> pd.DataFrame | None:
        """A frame that an earlier notebook kept, or None."""
        return self._earlier.kept(name)

    @property
    def facts(self) -> dict[str, Any]:
        """The facts saved so far, by this and earlier notebooks."""
        return self._earlier.facts | dict(self._record["facts"])

    def finish(self, headline: str | None = None) -> pd.DataFrame:
        """Mark the step as done, name its main result, and return its estimates as a table."""
        if self._screening and (name := self._record["step"]) in READS and name != REGIONS:
            for check in screen_results(name, self._survey, self.tables, self._entries, self.facts):
                self.check(check)
        self._record |= {"finished": True, "headline": headline}
        self._save()
        fields = ("value", "se", "cv", "lower", "upper")
        rows = {
            name: {key: number(entry[key], 5) for key in fields} | {x: entry[x] for x in ("unit", "source")}
            for name, entry in self._record["estimates"].items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=[*fields, "unit", "source"])

    def conclude(self, headline: str | None = None) -> None:
        """`finish`, with the estimates shown in words."""
        self.finish(headline)
        if self._folder:
            rows = [
                entry | {"quantity": label(name), "unit": unit_label(entry["unit"])}
                for name, entry in self._record["estimates"].items()
            ]
            self._view("results", pd.DataFrame(rows))
