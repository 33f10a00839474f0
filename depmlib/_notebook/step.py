"""One notebook's view of one survey: its settings, its tables and the estimates so far."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from depmlib._inputs.columns.schema import COLUMNS, TABLES
from depmlib._inputs.doubts import screen_inputs, screen_results
from depmlib._inputs.params.editions import EDITION, refuse_other_editions
from depmlib._inputs.params.model import ANY_SIGN, SHARED, Survey
from depmlib._inputs.params.steps import READS, REGIONS, needs_for
from depmlib._inputs.tables.reader import Tables, read_tables
from depmlib._inputs.tables.regions import has_regions, of_region
from depmlib._notebook.cells import pack, plain, row_ranges, unpack
from depmlib._notebook.output import Output
from depmlib._shared.errors import DepmError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.numbers import number, unit_label
from depmlib._shared.quantities import FRACTIONS, QUANTITIES
from depmlib._shared.records import Record, read_json, write_json
from depmlib._shared.sources import LINKED, Sources, packaged
from depmlib._shared.words import label, phrase, word

#: Columns that the estimators add, by the input column that they come from.
_ORIGINS = {"filled_g": "weight_g", "corrected_g": "weight_g"}
#: The type of a column that a table lacks, by its kind.
_BLANK_TYPES = {"number": float, "stage": float, "flag": "boolean", "time": "datetime64[us]"}
#: Two calculations of one value agree this closely.
SAME = 1e-5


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
    def all_records(self) -> list[Record]:
        """With those of the parts."""
        return [*self.records, *(record for _, part in self.parts.values() for record in part.records)]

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
        sources: Sources | None = None,
        edition: int = EDITION,
    ) -> None:
        super().__init__(name, folder, survey.settings.simulated)
        self.subject, self.settings, self.earlier = survey, survey.settings, earlier
        self._supplied, self.screening, self._accepted = tables, screening, survey.settings.accept
        self.region, self.edition = survey.region, edition
        self.sources = sources or packaged()
        self.is_standard = name in READS
        self.marks_cells = self.is_standard and edition >= EDITION
        self.before_finishing: Callable[[Step], None] | None = None
        self.saved |= {"finished": False, "edition": edition}
        if name in LINKED:
            refuse_other_editions(name, edition, earlier.all_records)
        for quantity, entry in self.settings.given.items():
            source = f"given: {entry.source}" if entry.source else "given"
            self._store(quantity, Estimate(*entry.converted(quantity)), source)
            self.saved["estimates"][quantity] |= {"lenders": entry.lenders} if entry.lenders else {}

    @cached_property
    def all_tables(self) -> Tables:
        """With the rows of all regions."""
        needs = needs_for(self.subject, [self.name] if self.is_standard else None)
        tables = self._supplied or read_tables(self.subject, needs)
        return replace(
            tables, frames={table: frame for table, frame in tables.frames.items() if table in needs}
        )

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """This step's tables, read and checked; for a notebook of your own, all of the survey's."""
        name, tables, region = self.name, self.all_tables, self.region
        frames = {table: frame.copy(deep=False) for table, frame in tables.frames.items()}
        if region not in ("", SHARED):
            frames = of_region(frames, region)
        if name == REGIONS:  # Its parts have screened them.
            return frames
        for dropped in tables.left_out:
            self.leave_out(dropped.table, dropped.rows, dropped.reason)
        if self.screening:
            for check in screen_inputs(name, self.subject, frames, tables.warnings):
                self.check(check)
        return frames

    def read(self, name: str) -> pd.DataFrame:
        """A table with every column that it may have, blank where the file has none. An absent one is empty.

        In a survey with regions, stations and fish come from all of them, since a station's area and the
        weight regressions depend on all; `in_region` then picks this region's. That is not so where a region
        has its own `eggs.boundary`, or the fish have a column `region`.
        """
        frame = self.tables.get(name)
        if frame is None:
            frame = pd.DataFrame({"row": pd.Series(dtype=int)})
        elif (name == "stations" and not self.subject.sets("eggs", "boundary")) or (
            name == "fish" and not has_regions(frame)
        ):
            frame = self.all_tables.frames[name]
        blanks = {
            column: pd.Series(index=frame.index, dtype=_BLANK_TYPES.get(COLUMNS[column].kind, "str"))
            for column in TABLES[name].columns
            if column not in frame
        }
        return pd.concat([frame, pd.DataFrame(blanks)], axis=1) if blanks else frame.copy()

    def in_region(self, name: str, frame: pd.DataFrame) -> pd.DataFrame:
        """Those rows, of a table that was `read`, that belong to this region. With no regions, all do."""
        if self.region in ("", SHARED):
            return frame
        elsewhere = self.all_tables.frames[name]["row"]
        elsewhere = elsewhere[~elsewhere.isin(self.tables[name]["row"])]
        return frame[~frame["row"].isin(elsewhere)]

    def leave_out(self, table: str, rows: Sequence[int], reason: str) -> None:
        """Count rows of a table, by their `row` numbers, that an estimate does not use."""
        if count := len(set(rows)):
            entry = {"table": table, "count": count, "reason": reason, "rows": row_ranges(rows)}
            self._put("left_out", entry, "table", "reason")
            self.note("left_out", table=table, count=count, reason=reason)

    def usable(self, table: str, frame: pd.DataFrame, columns: Sequence[str], purpose: str) -> pd.DataFrame:
        """The rows that have all of `columns`. The rest are counted as left out of `purpose`.

        That is plain text, or the key of one of the words' `purposes`.
        """
        worded = phrase(f"purposes.{purpose}", None) or phrase(purpose, None)
        purpose = worded if isinstance(worded, str) else purpose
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
        entry = self.entries.get(name)
        return None if entry is None else Estimate(entry["value"], entry["variance"], entry.get("df"))

    @property
    def entries(self) -> dict[str, Record]:
        records = (*self.earlier.records, self.saved)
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
            entry["notebook"] = self.saved["step"]
            self._save()
            shown = {key: entry[key] for key in ("value", "se", "cv")} | {"unit": unit_label(entry["unit"])}
            self.note("recorded", strong=True, anchor=f"estimate-{name}", label=label(name), **shown)
            return estimate
        if estimate != given:
            self.fact(**{f"{name}_replaced": estimate.value, f"{name}_replaced_se": estimate.se})
            self.note("replaced", name=label(name), given=given, own=estimate)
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
        self.saved["estimates"][name] = entry
        return entry

    def record_covariances(self, covariances: dict[tuple[str, str], float]) -> None:
        """Put the covariances that were used in the results."""
        self.saved["covariances"] = [{"between": list(k), "value": float(v)} for k, v in covariances.items()]
        self._save()

    def keep(self, name: str, frame: pd.DataFrame | None) -> None:
        """Pass a frame, with every digit, to the later notebooks."""
        if frame is None:
            return
        if self.folder:
            write_json(_kept_path(self.folder, name), pack(frame), compact=True)
        else:
            self.earlier.frames[name] = frame.copy(deep=False)
        self.saved.setdefault("kept", []).append(name)
        self._save()

    def kept(self, name: str) -> pd.DataFrame | None:
        """A frame that an earlier notebook kept, or None."""
        return self.earlier.kept(name)

    @property
    def facts(self) -> dict[str, Any]:
        """The facts saved so far, by this and earlier notebooks."""
        return self.earlier.facts | dict(self.saved["facts"])

    def note_resampled(self, **values: float) -> None:
        """Say what the function behind the intervals gives for the whole sample."""
        self.saved.setdefault("resampled", {}).update(plain(values))

    def _check_resampled(self) -> None:
        """A value that was changed after it was estimated would be quoted with another value's interval."""
        entries = self.entries
        for record in (*self.earlier.records, self.saved):
            for name, resampled in record.get("resampled", {}).items():
                if name in self.settings.given or name not in entries or resampled is None:
                    continue
                recorded = entries[name]["value"]
                if not math.isclose(recorded, resampled, rel_tol=SAME):
                    found = {"recorded": recorded, "resampled": resampled, "older": self.edition < EDITION}
                    self.check(finding("not_resampled", "doubt", False, name, label=label(name), **found))

    def _close(self, headline: str | None) -> None:
        if self.before_finishing:
            self.before_finishing(self)
        self._check_resampled()
        if self.screening and self.is_standard:
            for check in screen_results(self.name, self.subject, self.tables, self.entries, self.facts):
                self.check(check)
        self.saved |= {"finished": True, "headline": headline}
        self._save()

    def finish(self, headline: str | None = None) -> pd.DataFrame:
        """Mark the step as done, name its main result, and return its estimates as a table."""
        self._close(headline)
        fields = ("value", "se", "cv", "lower", "upper")
        rows = {
            name: {key: number(entry[key], 5) for key in fields} | {x: entry[x] for x in ("unit", "source")}
            for name, entry in self.saved["estimates"].items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=[*fields, "unit", "source"])

    def conclude(self, headline: str | None = None) -> None:
        """`finish`, with the estimates shown in words."""
        self._close(headline)
        if self.folder:
            rows = [
                entry | {"quantity": label(name), "unit": unit_label(entry["unit"])}
                for name, entry in self.saved["estimates"].items()
            ]
            self.view("results", pd.DataFrame(rows))
