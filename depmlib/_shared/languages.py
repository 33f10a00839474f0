"""Reports in other languages, from results that are worked out once and saved in English.

While a notebook runs, whatever words a text for the report also words it in each of the `further` languages,
which remember it by its English. Wherever that English text goes next, into a table, a check or another
text, `translated` finds it again.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from depmlib._shared import numbers
from depmlib._shared.catalogues import Catalogue
from depmlib._shared.records import Record, read_json

Arguments = ParamSpec("Arguments")
Made = TypeVar("Made")
#: In a run folder, `languages/<tag>/` has each notebook's texts, tables and figures in that language.
FOLDER = "languages"
#: A bare number is never looked up: 1.200 is one number in English and another in Spanish.
_BARE_NUMBER = re.compile(r"[−+-]?[\d.,]*")


@dataclass(frozen=True, eq=False)
class Language:
    """`tag` is such as "es-CL". `words` are those of `reports/words/`, as its `catalogue` translates them."""

    tag: str
    catalogue: Catalogue
    words: dict[str, Any]
    #: The texts that have been worded so far, and the user's own translations, by their English.
    known: dict[str, str] = field(default_factory=dict)

    def remember(self, english: Any, own: Any) -> None:
        """Two texts, or two mappings or lists of them."""
        if isinstance(english, Mapping):
            english, own = list(english.values()), list(own.values())
        if isinstance(english, list | tuple):
            for pair in zip(english, own, strict=True):
                self.remember(*pair)
        elif isinstance(english, str) and english != own and not _BARE_NUMBER.fullmatch(english):
            self.known[english] = own

    def recall(self, folder: Path) -> None:
        """Take in the texts that the notebooks of a run folder, or of a region's, have worded."""
        for record in saved_in(folder, self.tag):
            self.known.update(record["texts"])


#: None stands for the words as they are written.
current: ContextVar[Language | None] = ContextVar("language", default=None)
further: ContextVar[tuple[Language, ...]] = ContextVar("further languages", default=())


def is_english(tag: str) -> bool:
    return tag.partition("-")[0] == "en"


def tags_in(parameters: Mapping[str, Any]) -> list[str]:
    tags = parameters.get("lang") or []
    return [tags] if isinstance(tags, str) else list(dict.fromkeys(tags))


def languages_of_series(surveys: list[Record]) -> Record:
    """From the surveys' parameters, the latest one's `lang` and the `translations` of all."""
    translations: dict[str, dict[str, str]] = {}
    for parameters in surveys:
        for tag, texts in parameters.get("translations", {}).items():
            translations.setdefault(tag, {}).update(texts)
    tags = tags_in(surveys[-1]) if surveys else []
    return {"lang": tags, "translations": translations} if tags else {}


def file_name(name: str, tag: str | None, parameters: Mapping[str, Any]) -> str:
    """The files of a run's first language have their usual names.

    >>> [file_name("report.pdf", tag, {"lang": ["en", "es-AR"]}) for tag in ("en", "es-AR")]
    ['report.pdf', 'report.es-AR.pdf']
    """
    return name.replace(".", f".{tag}.") if tag in tags_in(parameters)[1:] else name


def saved_in(folder: Path, tag: str) -> list[Record]:
    return [read_json(path) for path in sorted((folder / FOLDER / tag).glob("*.json"))]


@contextmanager
def speaking(language: Language | None) -> Iterator[None]:
    """Write words and numbers in this language alone."""
    values: dict[ContextVar[Any], Any] = {current: language, further: (), numbers.locale: None}
    if language:
        values |= {numbers.spelling: language.words["units"], numbers.locale: numbers.locale_of(language.tag)}
    with ExitStack() as undo:
        for variable, value in values.items():
            undo.callback(variable.reset, variable.set(value))
        yield


def translated(value: Any) -> Any:
    """A known text in the current language, also inside a list or a dict. Anything else stays as it is."""
    if (language := current.get()) is None:
        return value
    if isinstance(value, str):
        return language.known.get(value, value)
    if type(value) in (list, tuple):
        return type(value)(map(translated, value))
    return {key: translated(x) for key, x in value.items()} if type(value) is dict else value


def translatable(make: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
    """For a function that makes text. Each further language calls it too, and remembers the outcome."""

    @wraps(make)
    def wrapper(*arguments: Arguments.args, **values: Arguments.kwargs) -> Made:
        if not (languages := further.get()):
            return make(*arguments, **values)
        with speaking(None):
            english = make(*arguments, **values)
        for language in languages:
            with speaking(language):
                language.remember(english, make(*arguments, **values))
        return english

    return wrapper


@translatable
def joined(texts: list[str], between: str = " ") -> str:
    """Texts one after the other, as a text that can still be translated."""
    return between.join(filter(None, translated(texts)))
