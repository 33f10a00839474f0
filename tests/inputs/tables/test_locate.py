"""Finding each table's file and sheet, and the limits on them."""

import subprocess
import sys

import pytest

from depmlib._inputs.columns import limits
from depmlib._inputs.params.steps import Need
from depmlib._inputs.tables.locate import Location, locate_tables
from depmlib._shared.errors import InputError

REQUIRED, OPTIONAL = Need(frozenset()), Need(frozenset(), optional=True)
ROWS = [["trawl", "weight_g"], ["a", 1], ["b", 2], ["c", 3]]


@pytest.mark.parametrize("name", ["fish.csv", "Fish.TSV", "fish.txt"])
def test_a_table_is_found_by_name_and_an_absent_optional_one_is_omitted(folder, name):
    (folder.path / name).touch()
    (folder.path / "~$fish.xlsx").touch()
    survey = folder.survey(tables={"trawls": {"date_order": "dmy"}})
    assert locate_tables(survey, {"fish": REQUIRED, "trawls": OPTIONAL}) == {
        "fish": Location(folder.path / name)
    }


def test_file_and_sheet_settings(folder):
    (folder.path / "raw").mkdir()
    folder.workbook("raw/Datos.xlsx", Lances=ROWS, Peces=ROWS)
    assert len(folder.frame("fish", file="raw\\Datos.xlsx", sheet="peces")) == 3
    assert "Did you mean 'Peces'" in str(folder.refusal("fish", file="raw/Datos.xlsx", sheet="Pece"))
    assert "tables.fish.sheet" in str(folder.refusal("fish", file="raw/Datos.xlsx"))
    assert "Did you mean 'Datos.xlsx'" in str(folder.refusal("fish", file="raw/Dato.xlsx"))


def test_a_named_file_must_exist_even_for_an_optional_table(folder):
    with pytest.raises(InputError, match="no such file"):
        locate_tables(folder.survey(tables={"trawls": {"file": "hauls.csv"}}), {"trawls": OPTIONAL})


def test_missing_tables_are_all_named_with_the_nearest_file(folder):
    first, second = folder.write(station="").problems({"stations": "", "fish": ""})
    assert "stations is missing" in first.message and "Did you mean 'station.csv'" in first.remedy
    assert "fish is missing" in second.message


def test_a_missing_data_folder_is_told_once(folder):
    (problem,) = folder.problems({"stations": "", "fish": ""}, data="nowhere")
    assert "`data`" in problem.remedy


def test_two_files_for_one_table_are_refused(folder):
    assert "fish.csv or fish.xlsx" in str(folder.workbook("fish.xlsx", s=ROWS).refusal("fish", "trawl\na"))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("fish.xlsb", b"", ".xlsb file cannot be read"),
        ("fish.xls", b"", "not a workbook"),
        ("fish.ods", b"trawl", "not a workbook"),
        ("fish.xlsx", b"trawl\na", "not a workbook"),
        ("fish.csv", b"PK\x03\x04...", "not a text table"),
        ("fish.csv", b"trawl\na\0b", "zero bytes"),
        ("fish.csv", b"trawl\n\x81", "tables.fish.encoding"),
        ("fish.csv", b"", "there is nothing"),
    ],
)
def test_files_that_are_not_tables(folder, name, content, cause):
    (folder.path / name).write_bytes(content)
    assert cause in str(folder.refusal("fish"))


@pytest.mark.parametrize("workbook", [False, True])
@pytest.mark.parametrize(("limit", "value"), [("MAX_FILE_BYTES", 10), ("MAX_ROWS", 3), ("MAX_CELLS", 3)])
def test_limits(folder, monkeypatch, workbook, limit, value):
    if workbook:
        folder.workbook("fish.xlsx", s=ROWS)
    else:
        folder.write(fish="trawl,weight_g\na,1\nb,2\nc,3\n")
    assert len(folder.frame("fish")) == 3
    monkeypatch.setattr(limits, limit, value)
    assert "limit" in str(folder.refusal("fish"))


def test_a_workbook_that_unpacks_too_large_is_refused_before_it_is_read(folder, monkeypatch):
    folder.workbook("fish.xlsx", s=ROWS)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", (folder.path / "fish.xlsx").stat().st_size)
    with pytest.raises(InputError, match="unpacks to"):
        locate_tables(folder.survey(), {"fish": REQUIRED})


def test_heavy_libraries_are_imported_only_when_needed(folder):
    folder.workbook("cruise.xlsx", trawls=ROWS).write(fish="trawl\na")
    script = """
import sys
from pathlib import Path
from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.steps import Need
from depmlib._inputs.tables.locate import locate_tables
survey, need = Survey(Path("s.yaml"), Settings(), Path(sys.argv[1])), Need(frozenset())
found = locate_tables(survey, {"trawls": need})
print(found["trawls"].sheet, {"pandas", "numpy", "openpyxl"} & {*sys.modules})
from depmlib._inputs.tables.reader import read_tables
print(len(read_tables(survey, {"fish": need}).frames["fish"]), "openpyxl" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script, folder.path], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["trawls set()", "1 False"], done.stderr
