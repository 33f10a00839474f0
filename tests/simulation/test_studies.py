"""The coverage study counts correctly, and the bootstrap's baseline gives the kit's answers."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from simulation.surveys import analysed, made

from depmlib._inputs.params.sections import Bootstrap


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
    assert first["value"].nunique() == 9 and first["P_total"].between(0.2, 5).all()
    text = study.tables(first)
    assert "Recommended, Z borrowed | 3 |" in text and "spawning_hour 3" in text and "nan" not in text


def test_the_plain_loop_gives_the_kits_replicates(benchmark_module):
    bench, source = benchmark_module("bootstrap"), made("grid")
    survey = bench.analyse(
        replace(source, parameters=source.parameters | {"adults": {"weighting": "raising_factor"}})
    )
    Z = analysed("grid").Z.value
    options = Bootstrap(replicates=40, max_z_per_day=Z)
    plain = bench.plain_loop(survey, list(bench.resamples(survey, options)), Z)
    assert 5 < (plain["Z"] == Z).sum() < 35
    pd.testing.assert_frame_equal(bench.kit(survey, options), plain, check_like=True, rtol=1e-3)
