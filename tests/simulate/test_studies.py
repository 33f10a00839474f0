"""The simulation studies count correctly, and run the notebooks' own cells."""

from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def benchmark_module(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    # The scripts set these as they are imported; this puts them back afterwards.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        monkeypatch.setenv(name, "1")
    return import_module


def test_a_missing_interval_is_a_miss(benchmark_module):
    surveys = pd.DataFrame({"lower": [0.5, 1.1, 0.2, np.nan], "upper": [1.5, 2.0, 0.9, np.nan]})
    assert benchmark_module("coverage_tables").coverage(surveys) == 25


def test_the_study_resumes_from_its_stocks_and_prints_every_analysis(benchmark_module, tmp_path, monkeypatch):
    study, surveys = benchmark_module("coverage_study"), benchmark_module("coverage_surveys")
    monkeypatch.setattr(surveys, "YEARS", 3)
    monkeypatch.setattr(surveys, "FAULTS", {"Late": {"spawning_shift_h": 6}})
    first, again = (study.run_stock((0, 0, 1, tmp_path)) for _ in range(2))
    pd.testing.assert_frame_equal(first, again, check_exact=True)
    assert first["value"].nunique() == 6 and first["P0"].between(0.2, 5).all()
    text = study.tables(first)
    assert "Stage method | 3 |" in text and "spawning_hour 3" in text and "nan" not in text


def test_running_the_last_cells_again_shrinks_as_a_whole_run_does(benchmark_module):
    years = benchmark_module("years_surveys")
    setting = years.SETTINGS[0]
    made = years.simulated(setting, 1, years._usual(setting))
    parameters = years._shrunk(
        made, {"1": {"value": 0.2, "variance": 0.01}, "2": {"value": 0.5, "variance": 0.02}}
    )
    again = years.analyse(made, years.settings_of(made))
    own = again.results["quoted"]
    years._shrink(again, parameters)
    assert again.results["quoted"] == pytest.approx(years.analyse(made, parameters).results["quoted"])
    assert again.results["quoted"]["value"] != pytest.approx(own["value"], rel=1e-3)


def test_the_weekly_study_finds_its_figures_in_the_cells(benchmark_module):
    study = benchmark_module("weekly_and_larvae_study")
    covered = study.coverage(study.simulate_survey("weekly", 1), study.lines_named, None)
    assert 0.7 < covered["own"] <= covered["quoted"] <= 1
    assert all(0 < p < 1 for p in [*study.segregation_p(1).values(), *study.temperature_p(1).values()])
