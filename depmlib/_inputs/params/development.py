"""Published models of egg development, which a parameter file can name in place of coefficients."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PublishedModel:
    """`citation` is its key in `reports/references.bib`, and `stages` has each stage's a and b."""

    citation: str
    form: str
    ages: str
    stages: dict[int, tuple[float, float]]


PUBLISHED = {
    # Cape anchovy: Armstrong et al. (1988), Table 1.
    "armstrong_1988": PublishedModel(
        "armstrong1988",
        "stage_exponential",
        "mean",
        {
            2: (3.755, 0.1183), 3: (5.197, 0.1576), 4: (5.559, 0.1586), 5: (5.941, 0.1600),
            6: (5.875, 0.1390), 7: (5.915, 0.1286), 8: (5.914, 0.1206), 9: (6.387, 0.1428),
            10: (6.215, 0.1298),
        },
    ),
    # The end of Atlantic mackerel's stage I. Both are as the repository iml-mackerel/03.0_egg-index gives
    # them, in R/2022/utils/mackerel_fun_incubation.R.
    "lockwood_1977": PublishedModel("lockwood1977", "stage_log_temperature", "end", {1: (7.759, 1.614)}),
    "mendiola_2006": PublishedModel("mendiola2006", "stage_log_temperature", "end", {1: (6.902, 1.313)}),
}  # fmt: skip
