"""The `tables` settings: columns, codes, missing values, `where` and `invalid_rows`."""

import re
from pathlib import Path

import pandas as pd
import pytest
import yaml
from pydantic import ValidationError

from depmlib._inputs.columns import limits
from depmlib._inputs.columns.schema import COLUMNS, TABLES
from depmlib._inputs.params.sources import TableName, TableSource
from depmlib._inputs.tables.reader import LeftOut
from depmlib._shared.words import entry

SOURCE = yaml.safe_load("""
where: {Sampling: R, Year: [2022]}
columns: {trawl: [Ship, Haul], sex: Sex, mature: Mat, hydrated: Mat, weight_g: Wt, ovary_weight_g: Wov,
          spawned: POF}
codes:
  sex: {male: [1], female: [2.0]}
  mature: {true: [2, 4], false: [1]}
  hydrated: {true: 4, false: [1, 2]}
  spawned: {day1: [yes], none: [-9]}
missing: [-9]
invalid_rows: drop
""")
FISH = """Year,Ship,Haul,Sampling,Sex,Mat,Wt,Wov,POF,sample
2022,A,1,R,2,4,300,20,YES,junk
2022.0,B,1,r,2,1,200,0,-9,junk
2022,A,1,D,2,2,bad,,,junk
2022,A,1,R,2,2,10,10,,junk
2022,A,1,R,-9,,-9.0,,,junk
"""


def test_a_users_own_file(folder):
    tables = folder.table("fish", FISH, **SOURCE)
    expected = pd.DataFrame(
        {
            "trawl": ["A/1", "B/1", "A/1"],
            "sex": ["female", "female", "unknown"],
            "mature": pd.array([True, False, None], "boolean"),
            "hydrated": pd.array([True, False, None], "boolean"),
            "weight_g": [300, 200, None],
            "ovary_free_weight_g": [280, 200, None],
            "ovary_weight_g": [20, 0, None],
            "spawned": pd.array(["day1", "none", None], "str"),
            "row": [2, 3, 6],
        }
    )
    pd.testing.assert_frame_equal(tables.frames["fish"], expected)
    assert tables.left_out == [
        LeftOut("fish", "Sampling is not R", (4,)),
        LeftOut("fish", "ovary_weight_g is as heavy as its fish, or heavier", (5,)),
    ]


@pytest.mark.parametrize(
    "source",
    [
        SOURCE,
        {"where": {"a": {"min": 1, "not": [2]}}, "constants": {"depth_m": 70}},
        {"missing": {"weight_g": 0}, "time_zone": -3, "utc": True, "codes": {"stage": {1: "IA"}}},
    ],
)
def test_settings_survive_being_saved(source):
    model = TableSource.model_validate(source)
    saved = yaml.safe_dump(model.model_dump(mode="json", exclude_unset=True))
    assert TableSource.model_validate(yaml.safe_load(saved)) == model


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({"columns": {"wieght_g": "Wt"}}, "Did you mean 'weight_g'"),
        ({"columns": {"time": ["Date", "Time"]}}, "map `date` and `time`"),
        ({"codes": {"spawnd": {}}}, "Did you mean 'spawned'"),
        ({"codes": {"sex": {"femal": [2]}}}, "Did you mean 'female'"),
        ({"codes": {"sex": {"female": [2], "male": ["2.0"]}}}, "cannot mean both"),
        ({"codes": {"stage": {"late": [1]}}}, "not a stage number"),
        ({"codes": {"count": {0: ["x"]}}}, "`missing`"),
        ({"missing": {"cuont": [-9]}}, "Did you mean 'count'"),
        ({"encoding": "klingon"}, "not an encoding"),
        ({"time_zone": "America/Lma"}, "Did you mean 'America/Lima'"),
        ({"utc": True}, "needs `time_zone`"),
    ],
)
def test_bad_settings(source, cause):
    with pytest.raises(ValidationError, match=cause):
        TableSource.model_validate(source)


def test_a_column_of_another_table_is_refused(folder):
    error = folder.refusal("fish", "Haul\n1", columns={"trawl": "Haul", "tow": "Haul"})
    assert "fish has no column tow" in str(error)


def test_own_codes_turn_off_the_short_built_in_ones(folder):
    (problem,) = folder.refusal("fish", "mature\n2\n1\nfalse", codes={"mature": {True: [2]}}).problems
    assert (problem.row, problem.value) == (3, "1")


def test_blank_sex_and_sample_have_defaults(folder):
    frame = folder.frame("fish", "trawl,sex,sample\na,,\nb,F,Histology")
    assert frame[["sex", "sample"]].to_numpy().tolist() == [["unknown", "random"], ["female", "histology"]]


def test_missing_codes_by_column_spare_the_others(folder):
    text = "station,longitude,depth_m\n-9,-9,-9"
    frame = folder.frame("stations", text, missing={"depth_m": -9})
    assert frame["longitude"][0] == -9 and pd.isna(frame["depth_m"][0])
    tables = folder.table("stations", text, missing=[-9])
    assert tables.frames["stations"]["station"][0] == "-9"
    assert "longitude" in [warning.column for warning in tables.warnings]


def test_codes_rename_identifiers(folder):
    frame = folder.frame("larval_tows", "tow,region\na,NA\nb,SA", codes={"region": {"North": "NA"}})
    assert frame["region"].tolist() == ["North", "SA"]


def test_compound_keys_do_not_collide(folder):
    assert folder.frame("trawls", "a,b\nx/y,z\nx,y/z", columns={"trawl": ["a", "b"]})["trawl"].is_unique


def test_where_keeps_names_apart_and_tells_of_a_value_in_no_row(folder):
    tables = folder.table("fish", "trawl\n007\n7", where={"trawl": [7, 8]})
    assert tables.frames["fish"]["trawl"].tolist() == ["7"]
    assert [warning.value for warning in tables.warnings] == ["8"]
    assert "no row passes" in str(folder.refusal("fish", where={"trawl": 8}))


def test_rows_follow_their_trawl_out(folder):
    folder.write(trawls="trawl,ok,raising_factor\na,y,1\nb,n,1\nc,y,-1", fish="trawl,weight_g\na,1\nb,x\nc,2")
    source = {"where": {"ok": "y"}, "invalid_rows": "drop"}
    tables = folder.read({"trawls": "", "fish": ""}, tables={"trawls": source})
    assert tables.frames["fish"]["trawl"].tolist() == ["a"]
    assert tables.left_out[-1] == LeftOut("fish", "its trawl was left out of trawls", (3, 4))


def test_a_row_with_two_faults_is_counted_once(folder):
    tables = folder.table("fish", "sex,weight_g\nx,-1\nF,1", invalid_rows="drop")
    assert [entry.rows for entry in tables.left_out] == [(2,)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("trawl,raising_factor\na,1\na,2\nb,3", "also in row 2"),
        ('trawl,raising_factor\na,1\nb,"1,234"', "tables.trawls.decimal"),
        ("trawl,raising_factor\na,-1", "is negative"),
    ],
)
def test_drop_hides_no_duplicate_no_doubt_and_no_wholly_bad_table(folder, text, cause):
    assert cause in str(folder.refusal("trawls", text, invalid_rows="drop"))


def test_the_reference_names_every_table_column_code_key_and_limit():
    page = (Path(__file__).parents[3] / "docs" / "tables.md").read_text("utf-8")
    assert set(TABLES) == set(TableName.__args__)
    assert set(COLUMNS) == {name for table in TABLES.values() for name in table.columns}
    codes = [
        word for c in COLUMNS.values() for ours, others in c.spellings.items() for word in (ours, *others)
    ]
    named = set(re.findall(r"`([^`\n]+)`", page))
    assert {*TABLES, *COLUMNS, *TableSource.model_fields, *codes} - named == set()
    assert set(entry("warnings")) - {"more", "other_unit"} - named == set()
    assert [name for name, value in vars(limits).items() if name.isupper() and f"{value:,}" not in page] == []
