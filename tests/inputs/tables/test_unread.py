"""A column that is not read is told of if, and only if, it would change the result."""

import pytest


@pytest.mark.parametrize(
    ("table", "read", "header", "ours", "matters", "harmless"),
    [
        ("eggs", "count", "subsample_factor", "subsample_factor", "1 4", "1 1.0"),
        ("larvae", "count", "SubFactor", "subsample_factor", "2 2", "1 NA"),
        ("stations", "station", "Sorted fraction", "sorted_fraction", "0.5 1", "1 1"),
        ("eggs", "age_h", "duration_h", "duration_h", "12 12", "24 24"),
        ("fish", "weight_g", "ovary_weight_g", "ovary_weight_g", "1 2", "NA NA"),
        ("fish", "weight_g", "sample", "sample", "random histology", "K1 K2"),
        ("larvae", "count", "Species", "species", "hake sardine", "hake hake"),
        ("strata", "stratum", "group", "group", "A A", "- -"),
    ],
)
def test_a_column_that_the_mapping_leaves_out(folder, table, read, header, ours, matters, harmless):
    def warnings(values):
        text = "{},{}\n5,{}\n6,{}".format(read, header, *values.split())
        return folder.table(table, text, columns={read: read}).warnings

    (warning,) = warnings(matters)
    assert (warning.id, warning.column) == (f"unread_{table}_{ours}", header)
    assert f"{ours}: {header}" in warning.remedy
    assert warnings(harmless) == []


def test_not_where_another_column_stands_in_or_the_rows_are_not_kept(folder):
    text = "count,subsample_factor,sorted_fraction,ok\n1,4,0.25,n\n1,1,1,y"
    columns = {"count": "count", "sorted_fraction": "sorted_fraction"}
    assert folder.table("eggs", text, columns=columns).warnings == []
    assert folder.table("eggs", columns={"count": "count"}, where={"ok": "y"}).warnings == []


def test_in_a_shared_file_it_is_told_once_and_not_if_the_eggs_read_it(folder):
    folder.write(stations="station,subsample_factor,II,III,IV\na,4,1,1,1")
    tables = {"stations": {"columns": {"station": "station"}}}
    assert [warning.id for warning in folder.eggs(tables).warnings] == ["unread_stations_subsample_factor"]
    assert (
        folder.eggs(tables | {"eggs": {"columns": {"subsample_factor": "subsample_factor"}}}).warnings == []
    )


@pytest.mark.parametrize(("order", "told"), [("5 15 25", False), ("15 5 25", True)])
def test_the_distance_offshore_matters_if_stations_are_not_listed_by_it(folder, order, told):
    folder.write(stations="station,transect,offshore_km\na,L,{}\nb,L,{}\nc,L,{}".format(*order.split()))
    source = {"columns": {"station": "station", "transect": "transect"}}
    assert bool(folder.read({"stations": ""}, eggs={}, tables={"stations": source}).warnings) == told


@pytest.mark.parametrize(("unstaged", "ids"), [(1, []), (30, ["unstaged_eggs"])])
def test_many_eggs_with_no_stage(folder, unstaged, ids):
    folder.write(stations=f"station,II,III,IV,Unstaged\na,30,20,20,{unstaged}")
    assert [warning.id for warning in folder.eggs().warnings] == ids
