"""The methods section says what the settings chose."""

import pytest
import yaml
from report.desk import Desk
from report.test_content import text_of

TEMPLATE = '{{ title_block("Title", "", none) }}\n\n{{ section("survey/3-methods") }}'
MACKEREL = {
    "eggs": {
        "method": "stages",
        "ageing": {"model": "mendiola_2006", "development_cv": 0},
        "station_areas": "rectangles",
        "rectangle_degrees": [1, 0.5],
    },
    "adults": {"spawning_fraction": "day1_day2_mean", "min_females": 20, "fecundity_model": "power"},
}
INCUBATED = {
    "eggs": {
        "method": "stages",
        "design": "transects",
        "ageing": {"model": "incubation", "spawning_hour": 21.5},
    },
    "adults": {"samples": "tallies", "spawning_ratio": "pooled"},
}
PHRASES = {
    "coefficients are those of Mendiola et al. (2006)": MACKEREL,
    "= 6.902": MACKEREL,
    "develop at the same rate": MACKEREL,
    "uniform over the 24 hours": MACKEREL,
    "1° of longitude by 0.5° of latitude": MACKEREL,
    "are not filled in, and land is not taken off": MACKEREL,
    "one and two nights before": MACKEREL,
    "fewer than 20 mature females": MACKEREL,
    "a power of ovary-free weight": MACKEREL,
    "ordered probit": INCUBATED,
    "peak at 21:30": INCUBATED,
    "within its stratum": INCUBATED,
    "came as tallies": INCUBATED,
    "The fraction is pooled": INCUBATED,
}


@pytest.mark.parametrize("parameters", [MACKEREL, INCUBATED])
def test_each_option_is_described_only_where_it_is_used(tmp_path, parameters):
    desk = Desk(tmp_path, TEMPLATE)
    (desk.run / "parameters.yaml").write_text(yaml.safe_dump(parameters | {"data": "inputs"}), "utf-8")
    text = text_of(desk.render())
    assert [x for x in PHRASES if x in text] == [x for x, where in PHRASES.items() if where is parameters]
    assert "cohort that" not in text
