"""Decimal marks, and the columns that are worked out from others."""

import pytest


@pytest.mark.parametrize(
    ("cells", "source", "expected"),
    [
        (["1,234", "12,5"], {}, [1.234, 12.5]),
        (["1,234", "0,125"], {}, [1.234, 0.125]),
        (["1,234", "12.5"], {}, [1234, 12.5]),
        (["1,234", "1,234,567"], {}, [1234, 1234567]),
        (["1.234", "1.234,5"], {}, [1234, 1234.5]),
        (["1 234,5", "1\xa0234", "1'234"], {}, [1234.5, 1234, 1234]),
        (["1,234", "7"], {"decimal": "comma"}, [1.234, 7]),
        (["1,234", "7"], {"decimal": "point"}, [1234, 7]),
        (["1.234"], {"decimal": "comma"}, [1234]),
        (["−1,5E+03", ",5", "+2"], {}, [-1500, 0.5, 2]),
    ],
)
def test_the_column_or_the_setting_settles_the_mark(folder, cells, source, expected):
    text = "offshore_km;x\n" + "".join(f"{cell};\n" for cell in cells)
    assert folder.frame("stations", text, **source)["offshore_km"].tolist() == expected


def test_a_point_is_decimal_only_where_the_file_gives_no_cause_for_doubt(folder):
    for text in ("area_km2,depth_m\n1.234,2", "area_km2;depth_m\n1.234;2.5"):
        assert folder.frame("stations", text)["area_km2"][0] == 1.234
    for text in ("area_km2;depth_m\n1.234;2", 'area_km2,depth_m\n1.234,"2,5"', "area_km2;depth_m\n1,234;2,5"):
        assert "tables.stations.decimal" in str(folder.refusal("stations", text))


@pytest.mark.parametrize(
    ("table", "text", "column", "expected"),
    [
        ("stations", "volume_m3,depth_m\n3.5,70", "sampled_m2", [0.05]),
        ("larval_tows", "standard_haul_factor\n4", "sampled_m2", [2.5]),
        ("stations", "sampled_m2,volume_m3,depth_m\n1,8,2\n,8,2", "sampled_m2", [1, 4]),
        ("larvae", "count,sorted_fraction\n3,0.25\n3,50%", "subsample_factor", [4, 2]),
        ("larvae", "count,sorted_fraction\n3,0.25", "count", [3]),
        ("larvae", "count,subsample_factor\n3,\n3,2", "subsample_factor", [1, 2]),
        ("fish", "weight_g,ovary_weight_g\n10,1\n10,0", "ovary_free_weight_g", [9, 10]),
        (
            "fecundity",
            "ovary_weight_g,oocytes_counted,subsample_weight_g\n20,30,0.1\n20,,0.1",
            "batch_fecundity",
            [6000, float("nan")],
        ),
    ],
)
def test_derived_columns(folder, table, text, column, expected):
    assert folder.frame(table, text, need=column)[column].tolist() == pytest.approx(expected, nan_ok=True)


def test_a_missing_column_names_its_alternatives(folder):
    error = folder.refusal("stations", "volume_m3\n1", need="sampled_m2")
    assert "volume_m3 with depth_m, or standard_haul_factor" in str(error)
