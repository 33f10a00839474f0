"""results.xlsx: a survey's biomass as live formulas, its results, and every saved table."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from depmlib._inputs.params.load import load_survey
from depmlib._report.formulas import biomass_block, estimates_of, regions_block
from depmlib._report.saved import read_table, saved_items
from depmlib._report.sheets import Book, Sheet
from depmlib._report.tables import named, source_in_words
from depmlib._report.values import Result, verdict
from depmlib._shared.numbers import unit_label, unknown
from depmlib._shared.records import Record, read_json
from depmlib._shared.words import entry, word

FILE = "results.xlsx"
_MOST_ROWS = 1_048_575


def _result_row(name: str, result: Result, notebook: str | None) -> list[Any]:
    errors = (
        unknown() if x is None else float(x) for x in (result.se, result.cv, result.lower, result.upper)
    )
    return [
        name,
        float(result.value),
        unit_label(result.unit),
        *errors,
        source_in_words(result),
        notebook,
    ]


def _fixed_caption(table: str) -> str | None:
    """The caption that a table has in its notebook, unless that depends on values which were not kept."""
    caption = str(entry(f"tables.{table}.caption", ""))
    return None if "{" in caption else caption.strip() or None


class _Writer:
    def __init__(self, folder: Path, names: Mapping[str, Any]) -> None:
        self._folder, self._names = folder, names
        self._banner = word("workbook.simulated") if names["simulated"] else None
        self._shared = [result.name for result in names["shared"] if result.basis == "own"]
        self.book = Book(self._banner)

    def _titled(self, key: str, widths: list[float]) -> Sheet:
        sheet = self.book.add_sheet(word(f"workbook.sheets.{key}"), widths)
        subject = {name: self._names[name] for name in ("stock", "survey", "scenario")}
        sheet.add([word("workbook.title", **subject)], bold=True)
        if self._banner:
            sheet.add([self._banner], bold=True)
        sheet.add()
        return sheet

    def biomass(self, results: Record) -> None:
        sheet = self._titled("biomass", [50, 18, 13, 18, 14, 12, 50])
        sheet.add([word("workbook.about")])
        sheet.add([word("workbook.quoted", quoted=self._names["quoted"])])
        sheet.add()
        if "regions" in results:
            regions = load_survey(self._folder / "parameters.yaml").regions
            options = {name: region.settings.biomass_options for name, region in regions.items()}
            regions_block(sheet, results, options, self._shared)
        else:
            biomass_block(sheet, results, self._names["settings"].biomass_options, {})

    def results(self, results: Record) -> None:
        sheet = self._titled("results", [42, 16, 13, 14, 12, 26, 26, 50, 24])
        sheet.add(entry("workbook.results"), bold=True)
        if quoted := self._names["quoted"]:
            notebook = results["estimates"][quoted.name].get("notebook")
            title = word("workbook.quoted_row", method=quoted.method)
            sheet.add(_result_row(title, quoted, notebook), bold=True)
        for name, result in self._names["results"].items():
            sheet.add(_result_row(named(result), result, results["estimates"][name].get("notebook")))
        for region, found in results.get("regions", {}).items():
            sheet.add()
            sheet.add([word("workbook.region", region=region)], bold=True)
            for name, result in estimates_of(found, self._shared).items():
                notebook = found["estimates"][name].get("notebook")
                sheet.add(_result_row(named(result), result, notebook and f"{notebook}.{region}"))

    def checks(self, checks: list[Record]) -> None:
        sheet = self._titled("checks", [44, 11, 100, 100])
        sheet.add(entry("workbook.checks"), bold=True)
        for x in checks:
            remark = None if x["passed"] else x.get("accepted") or x["advice"]
            sheet.add([x["name"], word(f"report.verdicts.{verdict(x)}"), x["message"], remark])

    def tables(self) -> None:
        """Each CSV file on a sheet of its own, with its header in the first row, after a list of them."""
        contents, folder = self._titled("contents", [32, 40, 9, 110]), self._folder
        contents.add(entry("workbook.contents"), bold=True)
        captions = {x.get("file"): x["caption"] for items in saved_items(folder).values() for x in items}
        run_files = self._names["manifest"].get("files", ())
        files = [file for file in sorted(folder.glob("*.csv")) if file.name in run_files]
        files += [*sorted(folder.glob("tables/*.csv")), *sorted(folder.glob("regions/*/tables/*.csv"))]
        for file in files:
            path = file.relative_to(folder)
            header, rows = read_table(file)
            region = f"{path.parts[1].strip('_')[:10]} " if path.parts[0] == "regions" else ""
            sheet = self.book.add_sheet(region + file.stem, [max(13, len(x) + 2) for x in header])
            sheet.fill(header, rows[:_MOST_ROWS])
            note = captions.get(f"tables/{file.name}") or _fixed_caption(file.stem)
            note = word("workbook.cut_short", rows=_MOST_ROWS) if len(rows) > _MOST_ROWS else note
            contents.add([sheet.name, path.as_posix(), len(rows), note])


def write_workbook(folder: Path, names: Mapping[str, Any]) -> None:
    """`names` are those of the survey's report."""
    results = read_json(folder / "results.json")
    writer = _Writer(folder, names)
    if "regions" in results or ("factors" in results["facts"] and "B" in results["estimates"]):
        writer.biomass(results)
    writer.results(results)
    if results["checks"]:
        writer.checks(names["checks"])
    writer.tables()
    writer.book.save(folder / FILE)
