"""What a reader sees in the figures."""

import itertools

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from depmlib import plots
from depmlib._notebook.plots import figures, fonts
from depmlib._notebook.plots.style import save
from depmlib._shared import words as _words

SURVEYS = pd.DataFrame({"year": [2021, 2022]}, ["2021", "2022"])


def words_in(figure):
    return [text.get_text() for text in figure.findobj(Text) if text.get_visible() and text.get_text()]


def overlapping(labels):
    boxes = [label.get_window_extent() for label in labels]
    return any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def influence_of(*names):
    return plots.influence({"Tow": pd.Series(np.linspace(0.1, -0.05, len(names)), names)})


def test_titles_are_words_and_not_names_from_the_code():
    rows = pd.DataFrame({"survey": SURVEYS.index, "value": [1.0, 2.0]})
    estimates = pd.concat(rows.assign(quantity=name) for name in ("P0_positive", "survival_to_hatch"))
    figure = plots.parameter_series(SURVEYS, estimates, estimates.head(0))
    shown = " ".join([*words_in(figure), figure.get_label()])
    assert "Egg survival to hatch" in shown
    assert "_" not in shown


def test_a_workspace_can_translate_a_figure(tmp_path):
    (tmp_path / "words").mkdir()
    (tmp_path / "words" / "es.yaml").write_text("plots: {stage: Estadio, stage_fit: {alt: Huevos}}")
    with _words.using(tmp_path):
        figure = figures.stage_fit(pd.DataFrame({"observed": [3, 2], "expected": [3, 1]}, [1.0, 2.0]))
    assert (figure.axes[0].get_xlabel(), figure.get_label()) == ("Estadio", "Huevos")
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["1", "2"]


def test_long_names_stay_apart_and_can_be_told_apart():
    change = pd.Series(np.linspace(0.1, -0.1, 8), [f"{'Outer northern shelf ' * 4}{i}" for i in range(8)])
    figure = plots.influence({"Tow": change, "Trawl": change})
    save(figure, False)
    left, right = figure.axes
    assert len({label.get_text() for label in right.get_yticklabels()}) == 8
    assert not overlapping([*left.get_yticklabels(), *right.get_yticklabels(), left])
    assert [bar.get_width() for bar in left.patches] == pytest.approx(change.tolist())


def test_a_letter_that_the_usual_font_lacks_comes_from_another():
    # Of the fonts that come with Matplotlib, STIX has this letter and DejaVu Sans has not.
    figure = influence_of("の")
    save(figure, False)
    *_, added = figure.axes[0].get_yticklabels()[0].get_fontfamily()
    assert ord("の") in fonts._letters(added)
    assert not any("no installed font" in words for words in words_in(figure))


def test_a_figure_says_when_no_font_has_a_letter(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", lambda: ["DejaVu Serif"])
    figure = influence_of("相")
    save(figure, True)
    assert any("no installed font" in words and "U+76F8" in words for words in words_in(figure))
    assert "SIMULATED DATA" in words_in(figure)


def test_a_week_with_no_biomass_is_a_gap_in_the_line():
    weeks = pd.DataFrame({"B": [1, 2, np.nan, 4, 5]}, pd.date_range("2021-01-07", periods=5, freq="7D"))
    lines = plots.weekly_series(weeks, {"B": "Biomass"}).axes[0].lines
    assert [list(line.get_ydata()) for line in lines] == [[1, 2], [4, 5]]


def test_a_region_with_no_eggs_or_no_interval_keeps_its_bar():
    table = pd.DataFrame(
        {"value": [300, 0, 100], "lower": [200, 0, None], "upper": [500, 0, None]}, list("abc")
    )
    [axes] = figures.region_biomass(table).axes
    assert [bar.get_width() for bar in axes.patches] == [300, 0, 100]


def test_the_latest_survey_is_always_named():
    table = pd.DataFrame({"year": range(1980, 2021), "value": 5e4, "lower": np.nan, "upper": np.nan})
    figure = figures.quoted_series(table.rename(lambda row: str(1980 + row)))
    save(figure, False)
    assert {"2020", "50,000 t"} <= set(words_in(figure))
    assert not overlapping(figure.axes[0].get_xticklabels())


@pytest.mark.parametrize("n", [1, 3, 4])
def test_maps_of_very_few_stations(n):
    stations = pd.DataFrame({"longitude": -120 + np.arange(n) / 10, "latitude": 33 + np.arange(n) % 2 / 10})
    values = pd.Series(np.arange(n) + 14.0)
    for figure in (
        plots.survey_map(stations, values, inside=values > 0, trawls=stations),
        figures.production_map(stations, values),
        figures.value_map(stations, values, "temperature"),
        figures.value_map(stations, values.map(lambda _: "north"), "region"),
    ):
        save(figure, False)
        assert any(len(marks.get_offsets()) == n for marks in figure.axes[0].collections)
    together = figures.survey_maps(
        stations.assign(density=values, temperature_c=values, inside=True), stations
    )
    save(together, False)
    assert [axes.get_title("left") for axes in together.axes] == ["Eggs per m²", "Temperature (°C)"]


def grid_at(longitude, latitude):
    places = [(longitude + x / 10, latitude + y / 4) for x in range(4) for y in range(8)]
    return pd.DataFrame(places, columns=["longitude", "latitude"]).assign(density=1.0, inside=True)


def test_maps_have_one_extent_and_one_scale_for_all_regions():
    stations = grid_at(-120, 33).assign(production=2.0, temperature_c=np.linspace(13, 17, 32))
    stations["region"] = ["north", "south"] * 16
    stations.loc[stations["region"] == "south", "density"] = 4.0
    figure = figures.survey_maps(stations, stations.head(3))
    save(figure, False)
    assert len(figure.axes) == 3
    assert len({(axes.get_xlim(), axes.get_ylim()) for axes in figure.axes}) == 1
    circles = next(x for x in figure.axes[0].collections if len(x.get_sizes()) == 32).get_sizes()
    assert circles[1::2] == pytest.approx(4 * circles[::2])
    assert {"north", "south", "Trawl", "Spawning area"} <= set(words_in(figure))
    assert figure.get_figheight() < 3.7


@pytest.mark.parametrize(("longitude", "latitude", "credited"), [(-120, 33, True), (-100, -30, False)])
def test_a_coastline_is_credited_only_where_one_shows(longitude, latitude, credited):
    stations = grid_at(longitude, latitude)
    for figure in (figures.survey_maps(stations, None), plots.survey_map(stations)):
        assert ("Coastline: GSHHG" in words_in(figure)) == credited


def test_length_frequencies_are_weighted_and_in_the_classes_that_were_measured():
    fish = pd.DataFrame({"length_mm": [100, 100, 110, 130], "sex": ["female", "male", "female", None]})
    [axes] = figures.length_frequencies(fish.assign(share=[0.1, 0.2, 0.3, 0.4])).axes
    females, _, everyone = (steps.get_data() for steps in axes.patches)
    assert list(everyone.edges) == [100, 110, 120, 130, 140]
    assert females.values == pytest.approx([10, 30, 0, 0])
    assert everyone.values == pytest.approx([30, 30, 0, 40])


def test_a_fitted_curve_follows_the_notebooks_own_model():
    rows = pd.DataFrame({"age_h": [12.0, 48.0], "density": [5.0, 2.0], "area_km2": 1.0})
    figure = plots.mortality_curve(rows, 10, 0.25, survival=lambda age_days, Z: 1 - Z * age_days)
    assert figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(5)
    sizes = pd.DataFrame({"age_days": [4.0, 9.0], "production": [5.0, 2.0]})
    figure = plots.production_curve(sizes, 60, 2, 3, 30, lambda age_days, hatching, beta: hatching / age_days)
    assert figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(2)
