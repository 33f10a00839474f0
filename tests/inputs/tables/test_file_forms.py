"""Every table reads the same, however it was saved."""

import csv
import datetime as dt
import io
import re
import zipfile

import pandas as pd
import pytest

from depmlib._inputs.columns.schema import TABLES

CLEAN = {
    "strata": "stratum,area_km2,group\nPeñas,28500.5,A\nwest,13800,B",
    "transects": "transect,stratum,length_km,acoustic_density\n007,Peñas,111.6,10\n7,west,74.4,0",
    "stations": "station,time,temperature_c,sampled_m2,transect,latitude\n"
    "90.30,2021-02-03 06:42,15.8,0.05,007,-34.332\n90.3,2021-02-13 21:30,,0.05,7,-34.298",
    "eggs": "station,stage,count\n90.30,2,14\n90.3,4,2.5",
    "trawls": "trawl,time,raising_factor\n12,2021-02-05 00:00,91.6\nT2,2021-02-05 22:32,107",
    "fish": "trawl,sex,mature,hydrated,weight_g,spawned\n12,female,True,False,17.02,day1\nT2,male,False,,9,",
    "incubation": "temperature_c,age_h,stage,count\n12.5,6,2,30\n15,10.5,3,12",
    "tallies": "trawl,females,mean_female_g,males,mean_male_g,day1\n12,25,17.5,20,15.25,3\nT2,4,12,0,,0",
    "fecundity": "ovary_free_weight_g,batch_fecundity\n16.91,8469\n9.58,4478",
    "larval_sizes": "length_mm,retention,mean_catch\n2.5,0.21,29.99\n3.75,1,26.91",
    "larval_tows": "tow,period,sampled_m2,region\nB1,day,4.23,Golfo\nB2,night,3.2,Cádiz",
    "larvae": "tow,length_mm,count\nB1,2.75,5\nB2,0,4",
    "catches": "date,catch_t\n2021-01-07,12.5\n2021-01-14,0",
}
NAMES = ("station", "transect", "stratum", "group", "trawl", "tow", "region")


def lines(change):
    return lambda text: "\n".join(map(change, text.split("\n")))


def cells(change):
    """Apply `change(header, cell)` to every cell under the header."""

    def rewrite(text):
        header, *rows = (line.split(",") for line in text.split("\n"))
        out = io.StringIO()
        csv.writer(out).writerows([header, *([*map(change, header, row)] for row in rows)])
        return out.getvalue()

    return rewrite


decimal_commas = cells(lambda header, cell: cell if header in NAMES else cell.replace(".", ","))
FORMS = {
    **{name: (lambda t, name=name: t.encode(name)) for name in ("utf-8-sig", "utf-16", "cp1252", "utf-32")},
    "utf-16 with no mark": lambda t: t.encode("utf-16-le"),
    "utf-16 big-endian": lambda t: ("\ufeff" + t).encode("utf-16-be"),
    "decomposed accents": lambda t: t.replace("ñ", "n\u0303"),
    "semicolons": lambda t: t.replace(",", ";"),
    "tabs": lambda t: t.replace(",", "\t"),
    "sep line": lambda t: "sep=;\n" + t.replace(",", ";"),
    "quoted decimal commas": decimal_commas,
    "semicolons and decimal commas": lambda t: "\n".join(
        map(";".join, csv.reader(decimal_commas(t).splitlines()))
    ),
    "crlf": lambda t: t.replace("\n", "\r\n"),
    "cr": lambda t: t.replace("\n", "\r"),
    "doubled cr": lambda t: t.replace("\n", "\r\r\n"),
    "title": lambda t: "Cruise 21; stations, eggs, fish, and more\nDate,2021\n\n" + t,
    "empty rows": lambda t: t.replace("\n", "\n\n,,\n  \n") + "\n\n",
    "trailing columns": lines(lambda line: line + ",,,"),
    "leading column": lines(lambda line: "," + line),
    "extra column": lambda t: t.replace("\n", ",notes\n", 1).replace("\n", "\n\0").replace("\n\0", "\n", 1)
    .replace("\n\0", ',"a ""b"", c"\n') + ",",
    "upper-case header": lambda t: t[: t.index("\n")].upper().replace("_", " ") + t[t.index("\n") :],
    "upper-case codes": cells(lambda header, cell: cell if header in NAMES else cell.upper()),
    "spaces": lines(lambda line: " " + line.replace(",", "\xa0 , ") + " "),
    "all quoted": lines(lambda line: '"' + line.replace(",", '","') + '"'),
    "NA": cells(lambda _, cell: cell or "NA"),
    "F/M yes/no": cells(lambda _, c: {"female": "F", "male": "m", "True": "Yes", "False": "no"}.get(c, c)),
    "1/0": cells(lambda _, cell: {"True": "1", "False": "0.0"}.get(cell, cell)),
}  # fmt: skip


def read_all(folder, **settings):
    frames = folder.read(dict.fromkeys(CLEAN, ""), **settings).frames
    return {name: frame.drop(columns="row") for name, frame in frames.items()}


def assert_same(got, clean):
    for name in CLEAN:
        pd.testing.assert_frame_equal(got[name], clean[name], check_exact=True, obj=name)


def test_a_clean_file_gives_the_kits_types(folder):
    assert CLEAN.keys() == TABLES.keys()
    tables = folder.write(**CLEAN).read(dict.fromkeys(CLEAN, ""))
    assert (tables.warnings, tables.left_out) == ([], [])
    expected = pd.DataFrame(
        {
            "trawl": ["12", "T2"],
            "sex": ["female", "male"],
            "mature": pd.array([True, False], "boolean"),
            "hydrated": pd.array([False, None], "boolean"),
            "weight_g": [17.02, 9],
            "spawned": pd.array(["day1", None], "str"),
            "row": [2, 3],
        }
    )
    pd.testing.assert_frame_equal(tables.frames["fish"], expected)
    assert tables.frames["stations"]["station"].tolist() == ["90.30", "90.3"]
    assert tables.frames["stations"]["time"][1] == pd.Timestamp("2021-02-13 21:30")
    assert tables.frames["transects"]["transect"].tolist() == ["007", "7"]


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(folder, form):
    clean = read_all(folder.write(**CLEAN))
    assert_same(read_all(folder.write(**{name: FORMS[form](text) for name, text in CLEAN.items()})), clean)


def typed(header, cell):
    if header in ("time", "date"):
        return (dt.datetime if header == "time" else dt.date).fromisoformat(cell)
    if re.fullmatch(r"-?[\d.]+", cell):
        return {"007": (7, "000"), "90.30": (90.3, "0.00")}.get(cell, float(cell))
    return {"True": True, "False": False, "": None}.get(cell, cell)


@pytest.mark.parametrize("layout", ["one workbook as data", "one workbook in the folder", "one each"])
def test_workbooks(folder, layout):
    clean, sheets = read_all(folder.write(**CLEAN)), {}
    for name, text in CLEAN.items():
        (folder.path / f"{name}.csv").unlink()
        header, *rows = (line.split(",") for line in text.split("\n"))
        sheets[name] = [["Cruise 21"], [], header, *([*map(typed, header, row)] for row in rows)]
    if layout == "one each":
        for name, rows in sheets.items():
            folder.workbook(f"{name}.xlsx", Hoja1=rows)
    else:
        folder.workbook("cruise.xlsx", **{name.title(): rows for name, rows in sheets.items()})
    assert_same(read_all(folder, data="cruise.xlsx" if layout.endswith("data") else None), clean)


def test_a_numeric_cell_matches_the_same_name_in_a_csv(folder):
    folder.workbook("trawls.xlsx", s=[["trawl"], [12], [20185400002], [0.1 + 0.2]])
    tables = folder.write(fish="trawl\n12\n20185400002\n0.3").read({"trawls": "trawl", "fish": "trawl"})
    assert tables.frames["trawls"]["trawl"].tolist() == ["12", "20185400002", "0.3"]


def test_a_workbook_with_a_wrong_stated_size_is_read_whole(folder):
    folder.workbook("whole.xlsx", s=[["trawl", "weight_g"], ["a", 1], ["b", 2]])
    with (
        zipfile.ZipFile(folder.path / "whole.xlsx") as old,
        zipfile.ZipFile(folder.path / "fish.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ref="A1:B3"', b'ref="A1:A2"'))
    assert folder.frame("fish")["weight_g"].tolist() == [1, 2]


def test_rows_are_numbered_as_a_spreadsheet_shows_them(folder):
    frame = folder.frame("fish", 'Title\n\ntrawl,weight_g,notes\na,1,"two\nlines"\n\nb,2,\n')
    assert frame["row"].tolist() == [4, 6]


def test_an_assumed_encoding_is_told_and_can_be_set(folder):
    data = "stratum\nPeñas".encode("cp850")
    (warning,) = folder.table("strata", data).warnings
    assert "tables.strata.encoding" in warning.remedy
    tables = folder.table("strata", data, encoding="cp850")
    assert (tables.frames["strata"]["stratum"][0], tables.warnings) == ("Peñas", [])


def test_header_row_chooses_between_two_headers(folder):
    frame = folder.frame("fish", "trawl,weight_g\nold,1\n\ntrawl,weight_g\nnew,2", header_row=4)
    assert frame["trawl"].tolist() == ["new"]


@pytest.mark.parametrize(
    "name", ["<script>x</script>", "{{< include a >}}", "{{ 1 }}", "$a|#@'", "=1+1", "../../x", "1e3", "True"]
)
def test_names_stay_as_they_are_written(folder, name):
    assert folder.frame("trawls", f"trawl\n{name}")["trawl"].tolist() == [name]


def test_spanish_in_windows_1252_needs_no_warning(folder):
    assert folder.table("strata", "stratum\nPEÑAS\nCádiz nº 2".encode("cp1252")).warnings == []


def test_header_row_confirms_that_what_is_round_the_table_is_not_data(folder):
    text = "a,12,F\ntrawl,weight_g,sex,\nz,13,F,5"
    assert len(folder.table("fish", text).warnings) == 2
    assert folder.table("fish", header_row=2).warnings == []
