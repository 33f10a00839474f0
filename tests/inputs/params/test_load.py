"""Merging and checking parameter files."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from depmlib._inputs.params.faults import ROOT
from depmlib._inputs.params.load import load_survey
from depmlib._shared.errors import InputError

S = "given: {S: {value: 0.1, cv: 0.2, source: a paper}, A: {value: 5, unit: nmi2}}"


@pytest.fixture
def load(tmp_path):
    def load(survey, stock="", scenario="base", overrides=()):
        (tmp_path / "stock.yaml").write_text(stock, "utf-8")
        (tmp_path / "2021.yaml").write_text(survey, "utf-8")
        return load_survey(tmp_path / "2021.yaml", scenario, overrides).settings

    return load


def refusal(load, *args, **kwargs):
    with pytest.raises(InputError) as caught:
        load(*args, **kwargs)
    return str(caught.value)


def test_each_layer_wins_over_the_one_before(load):
    stock = """
stock: stock
species: stock
source: stock
year: 2000
eggs: {min_age_h: 1}
scenarios: {s: {source: its scenario, year: 2001, eggs: {zero_margin: 3}}}"""
    survey = "{species: survey, source: survey, eggs: {max_age_h: 9}, scenarios: {s: {year: 2002}}}"
    found = load(survey, stock, "s", ["eggs.zero_margin=4"])
    assert (found.stock, found.species, found.source, found.year) == ("stock", "survey", "its scenario", 2002)
    assert (found.eggs.min_age_h, found.eggs.max_age_h, found.eggs.zero_margin) == (1, 9, 4)
    assert load(survey, stock).year == 2000


def test_a_file_or_scenario_replaces_a_given_entry_whole(load):
    new = "given: {S: {value: 0.3}}"
    for found in (load(new, S), load(f"scenarios: {{s: {{{new}}}}}", S, "s")):
        assert found.given["S"].model_dump(exclude_none=True) == {"value": 0.3}
        assert found.given["A"].unit == "nmi2"


@pytest.mark.parametrize(
    ("setting", "changed"),
    [
        ("given.S.value=0.3", {"value": 0.3, "cv": 0.2}),
        ("given.S.se=1e-2", {"se": 0.01}),
        ("given.S={value: 0.3, variance: 0}", {"value": 0.3, "variance": 0}),
        ("given.S.cv=null", {}),
        ("given.S.source=Cruise #2: a=b", {"cv": 0.2, "source": "Cruise #2: a=b"}),
    ],
)
def test_set_merges_inside_a_given_entry(load, setting, changed):
    entry = load(S, overrides=[setting]).given["S"]
    assert entry.model_dump(exclude_none=True) == {"value": 0.1, "source": "a paper"} | changed


def test_null_removes_and_an_empty_section_calls_for_its_step(load):
    found = load("{eggs: null, adults: {}, given: {S: null}, biomass: {bootstrap: null}}", f"eggs: {{}}\n{S}")
    assert (found.eggs, found.biomass, found.adults.method, list(found.given)) == (None, None, "trawl", ["A"])
    assert (
        load("", "adults: {sex_ratio: all}", overrides=["adults.sex_ratio=null"]).adults.sex_ratio == "mature"
    )
    assert "is not a scenario" in refusal(load, "scenarios: {s: null}", "scenarios: {s: {}}", "s")


def test_text_keeps_its_spelling_and_numbers_their_value(load):
    found = load("""
format: "1"
stock: 90.30
species: no
source: 2021-02-03
data: 007
simulated: yes
published: {B: 1e12}
other_estimates: {1.50: {value: 010}}
biomass: {bootstrap: {replicates: 1e3}}
tables: {larval_tows: {where: {on: [007, 90.30, 22:00, no]}, codes: {period: {night: n}}, missing: [-09]}}""")
    assert (found.stock, found.species, found.source, found.data) == ("90.30", "no", "2021-02-03", "007")
    assert (found.simulated, found.published["B"].value, found.biomass.bootstrap.replicates) == (
        True,
        1e12,
        1000,
    )
    assert found.other_estimates["1.50"].value == 10
    table = found.tables["larval_tows"]
    assert table.where == {"on": ["007", "90.30", "22:00", "no"]}
    assert (table.codes, table.missing) == ({"period": {"night": ["n"]}}, {"all": ["-09"]})


def test_data_is_relative_to_the_parameter_files(tmp_path):
    file = tmp_path / "2021.yaml"
    file.write_text(r"data: ..\tables\2021", "utf-8")
    assert load_survey(file).data == tmp_path.resolve().parent / "tables" / "2021"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("eggs: {metod: glm}", "line 1, eggs.metod: unknown key. Did you mean `method`?"),
        ("egs: null", "egs: unknown key. Did you mean `eggs`?"),
        ("given: {p0: {value: 1}}", "given.p0: unknown key. Did you mean `P0`?"),
        ("eggs: {method: GLM}", "'GLM' is not a choice here. Did you mean `glm`?"),
        ("adults:", "adults: has no value"),
        ("given: {P0: {value: 3,023}}", "with a decimal point and no separators"),
        ("given:\n  P0:\n    value: 3,023", "line 3, given.P0.value: '3,023' is not a number"),
        ("given: {W: {value: true}}", "'true' is not a number"),
        ("given: {W: {value: 1e999}}", "'1e999' is not a finite number"),
        ("given: {W: {value: nan}}", "'nan' is not a finite number"),
        ("given: {S: 0.1}", "Write {value: 0.1}"),
        (
            "given:\n  W: {value: 1}\n  S: {value: 12}",
            "line 3, given.S: S is 12, but a fraction is at most 1",
        ),
        ("given: {W: {value: 1, cv: 1, se: 1}}", "given.W: give only one of"),
        ("given_covariances: [{between: [W, X], value: 1}]", "given_covariances[1].between[2]: 'X'"),
        ("eggs: {ageing: {spawning_hour: 22:00}}", "'22:00' is not a number. Write an hour as a number"),
        ("eggs: {ageing: {stages: {2: {}, 02: {}}}}", "the key 2 is given twice"),
        ("biomass: {bootstrap: {replicates: 1e9}}", "'1e9' is not allowed. It must be less than or equal"),
        ("larval_census: {}", "`hatch_days` is missing"),
        ("scenarios: {Base: {}}", "`base` is the run with no scenario"),
        ("format: 2", "format: '2' is not a choice here"),
        ("- year", "does not hold parameters"),
    ],
)
def test_each_fault_is_named(load, text, message):
    assert message in refusal(load, text)


def test_every_fault_comes_in_one_pass_with_its_own_file(load):
    found = refusal(load, "\nyear: soon\nsorce: x", "eggs: {zero_margin: -1}", overrides=["a", "simulated=2"])
    places = ("2021.yaml line 2, year", "2021.yaml line 3, sorce", "stock.yaml line 1, eggs.zero_margin")
    for place in (*places, "--set: 'a' is not key.path=value", "--set, simulated: '2' is not true or false"):
        assert place in found
    assert len(found.splitlines()) == 5


def paths(shape, path=""):
    for key in shape.keys[:14] or (["x"] if shape.under("x").section else []):
        yield path + key
        yield from paths(shape.under(key), f"{path}{key}.")


VALUES = ["null", "{}", "[]", "[[]]", "[null]", "{a: b}", "{1: 2}", "0", "-1", "1e400", "x", "true", "", "["]


@settings(derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(st.sampled_from(list(paths(ROOT))), st.sampled_from(VALUES)), max_size=3))
def test_any_settings_load_or_are_refused_with_a_remedy(load, pairs):
    try:
        load(S, overrides=["=".join(pair) for pair in pairs])
    except InputError as error:
        assert error.problems
        assert all(problem.message and problem.remedy for problem in error.problems)


REGIONS = """
given: {W: {value: 20}, S: {value: 0.1, cv: 0.1}, Z: {value: 0.3}}
adults: {spawning_fraction: day1}
regions:
  north:
    given: {S: {value: 0.2, cv: 0.3}, F: {value: 9000}, Z: {value: 0.01, unit: 1/h}}
    adults: {spawning_fraction: day1_adjusted, min_females: 5}
  south: {given: null}
scenarios:
  whole: {given: {S: {value: 0.15, se: 0.01}}, adults: {spawning_fraction: day0_day1_mean}}
  but-north: {given: {S: {value: 0.15}}, regions: {north: {given: {S: {value: 0.25}}}}}
  estimated: {given: {S: null}}"""


@pytest.fixture
def regions(tmp_path):
    (tmp_path / "2021.yaml").write_text(REGIONS, "utf-8")
    return lambda *args: load_survey(tmp_path / "2021.yaml", *args).regions.values()


def test_a_scenario_reaches_a_region_that_has_its_own_value(regions):
    north, south = regions("whole")
    for part in (north, south):
        spawning = part.settings.given["S"]
        assert (spawning.value, spawning.se, spawning.cv) == (0.15, 0.01, None)
        assert part.settings.adults.spawning_fraction == "day0_day1_mean"
        assert "S" in part.common
    assert (north.settings.adults.min_females, north.settings.given["F"].value) == (5, 9000)
    assert list(south.settings.given) == ["S"]
    assert [part.settings.given["S"].value for part in regions("but-north")] == [0.25, 0.15]
    assert not any("S" in part.settings.given for part in regions("estimated"))


def test_set_reaches_a_region_key_by_key(regions):
    spawning = [part.settings.given["S"] for part in regions("base", ["given.S.value=0.12"])]
    assert [(x.value, x.cv) for x in spawning] == [(0.12, 0.3), (0.12, 0.1)]
    north, _ = regions("base", ["regions.north.given.S.value=0.3", "given.S.value=0.12", "given.Z.value=0.4"])
    assert north.settings.given["S"].value == 0.3
    assert (north.settings.given["Z"].value, north.settings.given["Z"].unit) == (0.4, None)


def test_too_many_scenarios_are_refused(load):
    def scenarios(count):
        return "scenarios:\n" + "".join(f"  s{number}: {{year: 2000}}\n" for number in range(count))

    assert len(load(scenarios(200)).scenarios) == 200
    assert "scenarios: has 3,000 scenarios, and a survey can have 200" in refusal(load, scenarios(3000))
