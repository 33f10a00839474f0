"""Which of a survey's values are not its own measurements, and the notes that say so under a table."""

from collections.abc import Iterable
from itertools import count, product

from depmlib._shared.languages import joined
from depmlib._shared.records import Record
from depmlib._shared.words import word

_RAISED_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰʲᵏᵐⁿᵖʳˢᵗᵘᵛʷˣʸᶻ"


def origin_of(name: str, results: Record, parameters: Record) -> Record | None:
    """Its `kind` (borrowed, shrunk or fixed) and any stated `source`. None if the value is the survey's own.

    A survey of published figures gives all its values, and they are its own unless they name a source.
    """
    measures = parameters.get("eggs") is not None or parameters.get("adults") is not None
    for part in (results, *results.get("regions", {}).values()):
        entry = part["estimates"].get(name, {})
        kind, _, source = entry.get("source", "").partition(": ")
        if entry.get("lenders"):
            return {"kind": "borrowed", "source": ""}
        if (part["facts"].get(f"{name}_shrunk") or {}).get("weight", 1) < 1:
            return {"kind": "shrunk", "source": ""}
        # A region is handed what the regions share as if it were given.
        is_shared = part is not results and name in parameters.get("shared", ())
        if kind == "given" and (source or measures) and not is_shared:
            return {"kind": "fixed", "source": source}
    return None


def origin_in_words(origin: Record | None) -> str | None:
    return word(f"origins.{origin['kind']}", source=origin["source"].rstrip(".")) if origin else None


class Footnotes:
    """Gives each different note of one table or figure a raised letter.

    >>> notes = Footnotes()
    >>> notes.mark(["Assumed."]), notes.mark([None]), notes.mark(["Rough.", "Assumed."])
    ('ᵃ', '', 'ᵃᵇ')
    >>> notes.after("Biomass.").split()
    ['Biomass.', 'ᵃ', 'Assumed.', 'ᵇ', 'Rough.']
    """

    def __init__(self) -> None:
        self._marks: dict[str, str] = {}
        self._unused = ("".join(x) for size in count(1) for x in product(_RAISED_LETTERS, repeat=size))

    def mark(self, notes: Iterable[str | None]) -> str:
        """The letters that stand beside a value with these notes."""
        present = [note for note in notes if note]
        for note in present:
            if note not in self._marks:
                self._marks[note] = next(self._unused)
        return "".join(mark for note, mark in self._marks.items() if note in present)

    def after(self, caption: str) -> str:
        """The caption, followed by the notes."""
        notes = [joined([mark, note], "\N{NO-BREAK SPACE}") for note, mark in self._marks.items()]
        return joined([caption, *notes])
