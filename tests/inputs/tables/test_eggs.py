"""Stages, wide egg tables and subsampled counts."""

import pytest

from depmlib._shared.errors import InputError

EXPECTED = [["a", 1, 5], ["a", 3, 2], ["b", 4, 7]]


def rows(tables, columns=("station", "stage", "count")):
    return tables.frames["eggs"][list(columns)].to_numpy().tolist()


@pytest.mark.parametrize(
    "names",
    ["I II III IV", "i ii iii iv", "Mac1 Mac2 Mac3 Mac4", "stage_1 stage_2 stage_3 stage_4", "1 2 3 04"],
)
@pytest.mark.parametrize("form", ["long", "wide", "in stations"])
def test_each_form_gives_the_same_eggs(folder, names, form):
    one, two, three, four = names.split()
    wide = f"station,Temp20,{one},{two},{three},{four},count\na,9,5,,2,,7\nb,9,,,,7,7\nc,9,,,,,0"
    if form == "in stations":
        folder.write(stations=wide)
    else:
        long = f"station,stage,count\na,{one},5\na,{three},2\nb,{four},7"
        folder.write(stations="station\na\nb\nc", eggs=wide if form == "wide" else long)
    tables = folder.eggs()
    assert (rows(tables), tables.warnings, len(tables.frames["stations"])) == (EXPECTED, [], 3)


def test_eggs_in_the_stations_table_are_read_with_its_settings(folder):
    folder.write(stations="Line;St;Ok;Part;I;II;III;IV\n9;1;y;0,5;1,250;-9;0;0\n9;2;n;1;8;8;8;8")
    source = {
        "columns": {"station": ["Line", "St"], "sorted_fraction": "Part"},
        "where": {"Ok": "y"},
        "missing": [-9],
        "decimal": "comma",
    }
    eggs = folder.eggs({"stations": source}).frames["eggs"].fillna(-1)
    assert eggs.to_numpy().tolist() == [["9/1", 1, 1.25, 2, 0.5, 2], ["9/1", 2, -1, 2, 0.5, 2]]


def test_blanks_beside_zeros_are_told(folder):
    tables = folder.write(stations="station,II,III,IV\na,0,,1").eggs()
    assert rows(tables) == [["a", 4, 1]]
    assert [(warning.row, warning.column) for warning in tables.warnings] == [(2, "III")]


def test_an_aged_stage_with_no_column_is_told(folder):
    (warning,) = folder.write(stations="station,II,III,Four\na,1,1,1").eggs().warnings
    assert "stage 4" in warning.message


def test_codes_name_the_columns_of_a_stage(folder):
    folder.write(stations="station,Hom1a,Hom1b,Hom2,Mac1,Mac2\na,1,2,3,40,50")
    tables = folder.eggs({"eggs": {"codes": {"stage": {1: ["Hom1a", "Hom1b"]}}}})
    assert rows(tables) == [["a", 1, 1], ["a", 1, 2], ["a", 2, 3]]


def test_codes_name_the_stages_in_a_column(folder):
    folder.write(stations="station\na", eggs="station,stage,count\na,early,1\na,IV,2")
    assert rows(folder.eggs({"eggs": {"codes": {"stage": {2: "early"}}}})) == [["a", 2, 1], ["a", 4, 2]]


@pytest.mark.parametrize(
    ("stations", "eggs", "cause"),
    [
        ("station\na", None, "the table eggs is missing"),
        ("station,Mac1,Mac2,Hom1,Hom2\na,1,1,1,1", None, "Mac1 to Mac2 and Hom1 to Hom2"),
        ("station,Net1,Net2\na,1,1", None, "tables.eggs.codes.stage"),
        ("station,Ia,Ib,II\na,1,1,1", None, "Ia is part of a stage"),
        ("station,II,2\na,1,1", None, "second column for stage 2"),
        ("station,II,III\na,1,-1", None, "row 2, III: '-1' is negative"),
        ("station,II,XII\na,1,0\nb,1,3", None, "row 3, XII: '3' counts a stage with no ageing"),
        ("station,II,III\na,1,1\na,1,2", None, "also in row 2, with another count"),
        ("station\na", "station,II,III\na,1,1\na,2,1", "also in row 2"),
        ("station\na", "station,stage,count\na,IX,1", "row 2, stage: 'IX' is a stage with no ageing"),
    ],
)
def test_refusals(folder, stations, eggs, cause):
    folder.write(stations=stations, **({"eggs": eggs} if eggs else {}))
    with pytest.raises(InputError) as caught:
        folder.eggs()
    (problem,) = caught.value.problems
    assert cause in str(problem)


def test_stages_of_two_species_are_refused(folder):
    assert "several series" in str(folder.refusal("eggs", "stage\nMac1\nHom1"))


def test_a_rows_subsample_factor_wins_over_its_stations(folder):
    folder.write(
        stations="station,sorted_fraction\na,0.25\nb,0.5",
        eggs="station,stage,count,subsample_factor\na,2,3,\nb,2,3,10",
    )
    assert rows(folder.eggs(), ["count", "subsample_factor"]) == [[3, 4], [3, 10]]


@pytest.mark.parametrize("eggs", ["station,stage,count\na,2,x\nb,3,1", "station,II,III,IV\na,-1,,\nb,,1,"])
def test_a_dropped_row_of_eggs_is_an_unknown_count(folder, eggs):
    tables = folder.write(stations="station\na\nb", eggs=eggs).eggs({"eggs": {"invalid_rows": "drop"}})
    counts = tables.frames["eggs"].set_index(["station", "stage"])["count"]
    assert counts["a"].isna().all() and 2 in counts["a"] and counts["b", 3] == 1
    assert (tables.warnings, [entry.rows for entry in tables.left_out]) == ([], [(2,)])


def test_one_that_cannot_be_placed_is_told_since_it_counts_as_zero(folder):
    folder.write(stations="station\na", eggs="station,stage,count\na,late,4\nz,2,1\na,3,1")
    tables = folder.eggs({"eggs": {"invalid_rows": "drop"}})
    assert rows(tables) == [["a", 3, 1]]
    assert [warning.message[:14] for warning in tables.warnings] == ["2 dropped rows"]


def test_no_eggs_at_all_is_left_to_the_estimator(folder):
    assert rows(folder.write(stations="station\na", eggs="station,stage,count\n").eggs()) == []


def test_a_weekly_survey_needs_no_area_and_no_stages(folder):
    folder.write(
        stations="station,date,volume_m3,stratum_volume_m3,count,feeding_larvae\na,2021-01-07,7.8,5e6,48,3",
        trawls="trawl,date\nt,2021-01-07",
        fish="trawl,sex,mature,hydrated,weight_g,batch_fecundity\nt,F,1,1,1.2,567",
    )
    tables = folder.read(weekly={})
    assert rows(tables, ["station", "count"]) == [["a", 48]]
    assert str(tables.frames["trawls"]["time"][0]) == "2021-01-07 00:00:00"
    assert "catches" not in tables.frames


def test_a_station_that_is_dropped_takes_its_eggs_but_a_bad_count_still_stops(folder):
    drop = {"stations": {"invalid_rows": "drop"}}
    folder.write(stations="station,depth_m,II,III,IV\na,1,2,,\nb,-1,3,,\n,1,5,,")
    assert rows(folder.eggs(drop)) == [["a", 2, 2]]
    with pytest.raises(InputError, match="is not a number"):
        folder.write(stations="station,II,III,IV\na,1,,\nb,x,,").eggs(drop)


@pytest.mark.parametrize("shared", [False, True])
def test_a_stations_blank_subsample_factor_is_told_only_if_it_has_eggs(folder, shared):
    if not shared:
        folder.write(eggs="station,stage,count\na,2,1\nc,2,1")
    folder.write(stations="station,subsample_factor,II,III,IV,V\na,2,1,0,0,\nb,,0,0,0,\nc,,1,0,0,")
    tables = folder.eggs()
    assert [(warning.file, warning.row) for warning in tables.warnings] == [("stations.csv", 4)]
    assert rows(tables, ["subsample_factor"]) == [[2], [1]]
