"""Filters that turn tows into zeros, and columns that must agree."""

import pytest

STATIONS = "station,QC\na,ok\nb,bad\nc,ok"


def egg_warnings(folder, text, **tables):
    return folder.write(stations=STATIONS, eggs=text).eggs(tables).warnings


def test_a_filter_on_the_eggs_alone_by_a_column_of_the_tow(folder):
    eggs, where = "station,stage,count,QC\na,2,5,ok\na,3,1,ok\nb,2,9,bad\nb,4,2,bad", {"where": {"QC": "ok"}}
    (warning,) = egg_warnings(folder, eggs, eggs=where)
    assert warning.id == "where_zeros_eggs" and "every row of 1 tow (b)" in warning.message
    assert egg_warnings(folder, eggs, eggs=where, stations=where) == []
    assert egg_warnings(folder, eggs, eggs=where, stations={"where": {"station": {"not": "b"}}}) == []


@pytest.mark.parametrize(
    ("eggs", "where"),
    [
        ("station,stage,count,Fish\na,2,5,anchovy\na,2,1,hake\nb,2,9,hake", {"Fish": "anchovy"}),
        ("station,stage,count,Especie\na,2,5,anchovy\nb,2,9,hake", {"Especie": "anchovy"}),
        ("station,stage,count\na,2,5\nb,4,9", {"stage": [2]}),
        ("station,stage,count,Year\na,2,5,2021\na,2,1,2022\nb,2,9,2022", {"Year": 2021}),
    ],
    ids=["two species in one tow", "a header that says species", "stages", "names used every year"],
)
def test_a_filter_by_what_was_caught_leaves_true_zeros(folder, eggs, where):
    assert egg_warnings(folder, eggs, eggs={"where": where}) == []


def test_the_tows_filter_is_told_beside_one_by_species_and_for_larvae(folder):
    larvae = "tow,count,Taxon,QC\na,5,anchovy,ok\na,1,hake,ok\nb,9,anchovy,bad\nc,2,hake,ok"
    folder.write(larval_tows="tow\na\nb\nc", larvae=larvae)
    tables = {"larvae": {"where": {"Taxon": "anchovy", "QC": {"not": "bad"}}}}
    (warning,) = folder.read({"larval_tows": "tow", "larvae": "tow count"}, tables=tables).warnings
    assert (warning.id, warning.column) == ("where_zeros_larvae", "QC") and "(b)" in warning.message


@pytest.mark.parametrize(
    ("table", "column", "own", "alike", "unlike"),
    [
        ("stations", "temperature_c", "15.1", "16.0", "9.5"),
        ("stations", "longitude", "-70.2", "-70.3", "70.2"),
        ("stations", "depth_m", "70", "68", "400"),
        ("fish", "weight_g", "17.2", "16.5", "0.0172"),
        ("stations", "time", "2021-02-13 21:30", "2021-02-13 21:50", "2021-02-14 02:30"),
        ("fish", "sex", "female", "F", "M"),
    ],
)
def test_a_fallback_must_be_like_its_column(folder, table, column, own, alike, unlike):
    def warnings(other, last=""):
        text = f"{column},Other\n" + f"{own},{other}\n" * 3 + f"{last},{other}"
        return [
            (x.id, "fallback" in x.remedy)
            for x in folder.table(table, text, fallback={column: ["Other"]}).warnings
        ]

    assert warnings(alike) == []
    assert warnings(unlike) == [(f"disagree_{table}_{column}", True)]
    assert warnings(unlike, last=own) == [], "a fallback that fills no blank changes nothing"


@pytest.mark.parametrize(
    ("table", "header", "good", "bad", "said"),
    [
        ("stations", "sampled_m2,volume_m3,depth_m", "0.05,3.5,70", "3.5,3.5,70", "0.0500 by volume_m3 and"),
        ("eggs", "subsample_factor,sorted_fraction", "4,0.25", "25,0.25", "4.00 by sorted_fraction"),
        ("fish", "ovary_free_weight_g,weight_g,ovary_weight_g", "16,17,1", "1,17,1", "16.0 by weight_g"),
    ],
)
def test_a_column_must_be_like_those_that_it_could_come_from(folder, table, header, good, bad, said):
    assert folder.table(table, header + f"\n{good}" * 3).warnings == []
    (warning,) = folder.table(table, header + f"\n{bad}" * 3).warnings
    assert said in warning.message and "3 of the 3 rows" in warning.message


@pytest.mark.parametrize(("not_spawned", "told"), [(16, False), (10, False), (25, True)])
def test_a_tallys_classes_are_no_more_than_its_females(folder, not_spawned, told):
    text = f"trawl,females,day0,day1,day2,not_spawned\na,25,3,3,3,{not_spawned}"
    said = [warning.message for warning in folder.table("tallies", text).warnings]
    assert (
        said
        == ["day0, day1, day2 and not_spawned add up to 34, which is more than the trawl's 25 females"] * told
    )
