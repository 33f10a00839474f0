"""An edit in a cell reaches every figure. Most are also made in inputs that mean the same."""

import numpy as np
import pytest
from inprocess import as_read, values
from notebooks.editing import DESIGNS, calculation, failed, in_regions, results, survey, wrapped
from older.surveys import SECOND_EDITION

BOOTSTRAP = {"bootstrap": {"replicates": 20}, "bias_correction": False}


def figures(found):
    quoted = {name: found["quoted"][name] for name in ("value", "cv", "lower", "upper")}
    bootstrap = found["estimates"].get("B_bootstrap", {})
    return quoted | {f"bootstrap {name}": bootstrap.get(name) for name in ("value", "cv")}


def scaled(tables, table, column, factor):
    return tables | {table: tables[table].assign(**{column: tables[table][column] * factor})}


@pytest.mark.parametrize("design", DESIGNS)
def test_an_own_production_and_fecundity(design):
    parameters, tables = survey(design, biomass=BOOTSTRAP)
    edits = (
        wrapped("egg_production", '{**x, "P0": x["P0"] / 0.8}'),
        wrapped("adult_parameters", '{**x, "F": x["F"] * 1.5}'),
    )
    edited = results(parameters, tables, *edits)
    tables = scaled(scaled(tables, "stations", "sampled_m2", 0.8), "fecundity", "batch_fecundity", 1.5)
    assert figures(edited) == pytest.approx(figures(results(parameters, tables)), rel=1e-5)
    left_behind = ["F"] if "stages" in design else ["P0", "Z", "F"]
    assert edited["facts"]["variance_from_jackknife"] == left_behind
    assert "formula_left_behind_adults" in failed(edited)


@pytest.mark.parametrize("design", ["nls", "transect", "stages"])
def test_a_fixed_mortality(design):
    parameters, tables = survey(design)
    edited = results(
        parameters, tables, ("def egg_production(copies, Z=None)", "def egg_production(copies, Z=0.5)")
    )
    given = results(parameters | {"given": {"Z": {"value": 0.5, "se": 0}}}, tables)
    assert (values(edited)["Z"], values(edited, "variance")["Z"]) == (0.5, 0)
    assert values(edited)["B"] == pytest.approx(values(given)["B"], rel=1e-5)
    assert edited["quoted"]["cv"] == pytest.approx(given["quoted"]["cv"], rel=1e-4)


@pytest.mark.parametrize("design", DESIGNS)
def test_another_survival_curve_keeps_the_papers_variances(design):
    """Twice the rate in the same curve halves Z and its error, and changes nothing else."""
    parameters, tables = survey(design)
    edited, own = (
        results(parameters, tables, ("np.exp(-Z * age_days)", "np.exp(-2 * Z * age_days)")),
        results(parameters, tables),
    )
    for field in ("value", "se"):
        assert values(edited, field)["Z"] == pytest.approx(values(own, field)["Z"] / 2, rel=1e-4)
        assert values(edited, field)["B"] == pytest.approx(values(own, field)["B"], rel=1e-4)
    assert "variance_from_jackknife" not in edited["facts"]


def test_another_rule_for_the_spawning_fraction():
    parameters, tables = survey(biomass=BOOTSTRAP)
    edited = results(parameters, tables, ("return day1, examined", "return (day0 + day1) / 2, examined"))
    parameters["adults"]["spawning_fraction"] = "day0_day1_mean"
    assert edited["estimates"] == results(parameters, tables)["estimates"]


def test_eight_of_the_trawl_means_are_a_survey_of_eight_trawls():
    parameters, tables = survey(biomass={"bootstrap": {"replicates": 20, "within_trawls": False}})
    # These fish need neither of the weight regressions, which are fitted to all trawls.
    tables["fish"] = tables["fish"].query("not hydrated and (sex != 'female' or ovary_free_weight_g > 0)")
    edited = results(parameters, tables, wrapped("trawl_means", "x.head(8)"))
    tables["fish"] = tables["fish"].query("trawl <= 'T008'")
    assert figures(edited) == pytest.approx(figures(results(parameters, tables)))
    assert edited["facts"]["trawls"] == 8


def test_rows_that_a_cell_changes_reach_every_region():
    parameters, tables = in_regions(*survey("stages"), shared=["Z"])
    edited = results(
        parameters,
        tables,
        ("survey.read(options.samples)", 'survey.read(options.samples).eval("weight_g = weight_g * 1.1")'),
        (
            'survey.read("stations").set_index("station")',
            'survey.read("stations").query("transect != \'L14\'").set_index("station")',
        ),
    )
    tables = scaled(tables, "fish", "weight_g", 1.1)
    tables["stations"] = tables["stations"].query("transect != 'L14'")
    tables["eggs"] = tables["eggs"][tables["eggs"]["station"].isin(tables["stations"]["station"])]
    assert figures(edited) == pytest.approx(figures(results(parameters, tables)))


def test_the_variance_and_bias_are_those_of_the_notebooks_formula():
    given = {
        name: {"value": value, "cv": 0}
        for name, value in {"P0": 100, "A": 1000, "W": 20, "F": 8000, "R": 0.5}.items()
    }
    edit = "return R * F * S / W", "return R * F * (S + 0.01) / W"
    edited = results({"given": given | {"S": {"value": 0.09, "se": 0.02}}}, {}, edit)
    assert (values(edited)["q"], values(edited)["B"]) == pytest.approx((20, 5000))
    assert (edited["quoted"]["cv"], values(edited)["B_bias"]) == pytest.approx((0.2, 0.2**2 * 5000))


def test_an_own_formula_reaches_the_replicates_the_influence_and_the_number_of_fish():
    parameters, tables = survey(biomass=BOOTSTRAP)
    edited = calculation(parameters, tables, wrapped("biomass", "x / 0.8"), diagnostics=True).results
    same = results(parameters, scaled(tables, "stations", "area_km2", 1.25))
    assert figures(edited) == pytest.approx(figures(same))
    assert values(edited)["N_females"] == pytest.approx(values(same)["N_females"])
    assert not any(name.startswith("not_resampled") for name in failed(edited))


def test_an_edited_total_reaches_its_intervals():
    parameters, tables = in_regions(*survey("stages", biomass=BOOTSTRAP))
    edited = results(parameters, tables, ("return sum(regions.values())", 'return regions["north"]'))
    assert figures(edited) == pytest.approx(figures(edited["regions"]["north"]))


def test_the_total_production_reaches_the_larval_census():
    parameters, tables = as_read("california-anchovy/1982")
    edited, own = results(parameters, tables, ("P0 * A * M2", "2 * P0 * A * M2")), results(parameters, tables)
    for name in ("P_total", "B", "B_larval"):
        assert values(edited)[name] == pytest.approx(2 * values(own)[name])


def test_the_weekly_interval_follows_its_formula():
    parameters, tables = as_read("simulated-weekly/2021")
    weeks = calculation(parameters, tables, ("P / (F * R)", "P / (F * (R + 0.1))")).names[
        "06_weekly_biomass"
    ]["weeks"]
    terms = [
        weeks["P_variance"] / weeks["P"] ** 2,
        weeks["F_variance"] / weeks["F"] ** 2,
        weeks["R_variance"] / (weeks["R"] + 0.1) ** 2,
    ]
    np.testing.assert_allclose(weeks["B_variance"], weeks["B"] ** 2 * sum(terms))
    np.testing.assert_allclose(weeks["B_bias"], weeks["B"] * sum(terms[1:]), rtol=1e-6)


@pytest.mark.parametrize(
    ("edit", "name"),
    [
        (
            (
                "by_formula = factors.delta(biomass, covariance_term)",
                "by_formula = factors.delta(biomass).scaled(2)",
            ),
            "B",
        ),
        (("survey.conclude()", 'survey.record("S", survey.get("S").scaled(2))\nsurvey.conclude()'), "S"),
    ],
)
def test_a_value_changed_after_its_estimator_is_doubted(edit, name):
    assert f"not_resampled_{name}" in failed(results(*survey(), edit))


@pytest.mark.parametrize(
    ("edit", "names"),
    [
        (None, set()),
        (("P_total / q / GRAMS_PER_TONNE", "P_total / q / GRAMS_PER_TONNE / 0.8"), {"B"}),
        (
            (
                "fecundity = steps",
                "trawls.means.iloc[8:] = float('nan')\nfecundity = steps",
            ),
            {*"WFSR"},
        ),
        (
            (
                "steps.back_to_age_zero(survey, mortality)",
                "steps.back_to_age_zero(survey, mortality).scaled(2)",
            ),
            {"P0", "P0_positive"},
        ),
        (('"R")\nq = steps.work_out(survey, "q", R', '"R")\nq = steps.work_out(survey, "q", 2 * R'), {"q"}),
    ],
)
def test_an_older_notebook_doubts_an_edit_that_its_interval_does_not_follow(edit, names):
    found = results(*survey(), *filter(None, [edit]), sources=SECOND_EDITION)
    assert {x.removeprefix("not_resampled_") for x in failed(found) if x.startswith("not_resampled")} == names


def test_on_transects_the_bias_follows_an_edited_production():
    parameters, tables = survey("transect")
    edited = results(parameters, tables, wrapped("egg_production", '{**x, "P0": x["P0"] / 0.8}'))
    same = results(parameters, scaled(tables, "stations", "sampled_m2", 0.8))
    assert edited["headline"] == "B_corrected"
    assert edited["quoted"]["value"] == pytest.approx(same["quoted"]["value"], rel=1e-3)
