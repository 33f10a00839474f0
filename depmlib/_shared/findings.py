"""What a check of a survey found."""

import re
from dataclasses import dataclass
from typing import Any, Literal

from depmlib._shared.words import word

Kind = Literal["doubt", "caveat"]


@dataclass(frozen=True)
class Check:
    """`message` states the finding as a sentence, whether the check passed or not.

    A failed `doubt` says that an input or setting is probably wrong, and a failed `caveat` that a correct
    survey is weak in some way. `id` names the check under `accept`; by default it is made from `name`.
    """

    name: str
    passed: bool
    message: str
    advice: str
    id: str = ""
    kind: Kind = "doubt"

    def __post_init__(self) -> None:
        if self.kind not in ("doubt", "caveat"):
            raise ValueError(f"kind is {self.kind!r}; use 'doubt' or 'caveat'")
        object.__setattr__(self, "passed", bool(self.passed))
        object.__setattr__(self, "id", self.id or re.sub(r"\W+", "_", self.name.lower()).strip("_"))


def finding(key: str, kind: Kind, passed: Any, /, about: str = "", **values: Any) -> Check:
    """The check whose `name`, `message` and `advice` are the words under `checks.<key>`.

    A check that is made of several things says which it is `about`, and has the id `<key>_<about>`.
    """
    values |= {"passed": bool(passed), "about": about}
    name, message, advice = (word(f"checks.{key}.{x}", **values) for x in ("name", "message", "advice"))
    return Check(name, passed, message, advice, f"{key}_{about}" if about else key, kind)
