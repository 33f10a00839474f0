"""The words of reports and notebooks, which live in `reports/words/` so that changing them needs no Python.

Every file there has sections (`checks`, `tables`, `figures` and so on) of named entries. A workspace's
files are laid over the kit's, key by key. A text is a Jinja template of the values that it is given.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from depmlib._shared import languages, numbers
from depmlib._shared.catalogues import Catalogue, one_line, read_catalogue, reworded
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.languages import Language, translatable, translated
from depmlib._shared.sources import packaged

if TYPE_CHECKING:
    from jinja2 import Environment, Template

FOLDER = "words"
Words = dict[str, Any]
_KEY = re.compile("[a-z_]+")
_current: ContextVar[Words | None] = ContextVar("words", default=None)


def _laid_over(below: Words, above: Words) -> Words:
    merged = dict(below)
    for key, value in above.items():
        both = isinstance(value, dict) and isinstance(below.get(key), dict)
        merged[key] = _laid_over(below[key], value) if both else value
    return merged


@lru_cache(maxsize=64)
def _parse(path: Path, content: bytes) -> Words:
    try:
        # Every value stays text, so that a word such as "No" is not taken for false.
        sections = yaml.load(content, getattr(yaml, "CBaseLoader", yaml.BaseLoader)) or {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{path} line {mark.line + 1}" if mark else str(path)
        remedy = "Save it as UTF-8, indent with spaces, and quote text that holds ': ' or starts with {."
        raise InputError([Problem(place, "is not valid YAML", remedy)]) from None
    if not isinstance(sections, dict) or not all(isinstance(x, dict) for x in sections.values()):
        raise InputError([Problem(str(path), "does not hold sections of words", "Keep the kit's layout.")])
    return sections


def _read(files: Iterable[Path], words: Words) -> Words:
    for path in sorted(files):
        words = _laid_over(words, _parse(path, path.read_bytes()))
    return words


@cache
def _own() -> Words:
    return _read((packaged().reports / FOLDER).glob("*.yaml"), {})


@cache
def _own_lines(path: Path) -> list[bytes]:
    return path.read_bytes().splitlines()


def is_changed(path: Path) -> bool:
    """An untouched copy of one of the kit's files must not undo what another file changes."""
    own = packaged().reports / FOLDER / path.name
    if path == own:
        return False
    return not own.is_file() or _own_lines(own) != path.read_bytes().splitlines()


def words_in(reports: Path) -> Words:
    files = () if reports == packaged().reports else (reports / FOLDER).glob("*.yaml")
    return _read(filter(is_changed, files), _own())


def catalogues_in(reports: Path, tag: str) -> list[Path]:
    """The language's, and then any of its region: es.po and es-CL.po."""
    names = dict.fromkeys([tag.partition("-")[0], tag])
    return [path for name in names if (path := reports / FOLDER / f"{name}.po").is_file()]


def language(
    tag: str, reports: Path, translations: Mapping[str, Mapping[str, str]] | None = None
) -> Language:
    """With the folder's catalogues laid over the kit's. `translations` are of the user's own texts."""
    catalogue: Catalogue = {}
    for path in (*catalogues_in(packaged().reports, tag), *filter(is_changed, catalogues_in(reports, tag))):
        catalogue |= read_catalogue(path)
    sign = numbers.percent_sign(numbers.locale_of(tag))
    catalogue = {key: re.sub(r"(?<=\d)%(?!\})", sign, text) for key, text in catalogue.items()}
    own = reworded(words_in(reports), lambda key, text: catalogue.get((key, one_line(text)), text))
    found = Language(tag, catalogue, own)
    for name in (tag.partition("-")[0], tag):
        for english, text in (translations or {}).get(name, {}).items():
            # A note loses its full stop inside another sentence.
            found.remember([english, english.rstrip(".")], [text, text.rstrip(".")])
    return found


def use(reports: Path, parameters: Mapping[str, Any] | None = None) -> None:
    """From now on, in this thread, prefer the words in this folder's `words/`.

    Texts are also worded in each language that a survey's `parameters` ask for.
    """
    _current.set(words_in(reports))
    numbers.spelling.set(entry("units"))
    tags, own = languages.tags_in(parameters or {}), (parameters or {}).get("translations")
    languages.further.set(tuple(language(x, reports, own) for x in tags if not languages.is_english(x)))


@contextmanager
def using(reports: Path) -> Iterator[None]:
    before, spelling = _current.get(), numbers.spelling.get()
    try:
        with languages.speaking(None):
            use(reports)
            yield
    finally:
        _current.set(before)
        numbers.spelling.set(spelling)


def entry(key: str, default: Any = KeyError) -> Any:
    """The text, list or mapping under a dotted key, such as "tables.cohorts.columns"."""
    spoken = languages.current.get()
    found: Any = spoken.words if spoken else _current.get() or _own()
    for part in key.split("."):
        if not isinstance(found, dict) or part not in found:
            if default is KeyError:
                raise KeyError(f"reports/{FOLDER} has no {key}")
            return default
        found = found[part]
    return found


@translatable
def phrase(key: str, default: Any = KeyError) -> Any:
    """An `entry` that a report may show as it is."""
    return entry(key, default)


def has(key: str) -> bool:
    return entry(key, None) is not None


class Verbatim(str):
    """Markdown or TeX that a working shows as it is."""


def _plain(value: Any) -> str:
    return numbers.number(value) if value is None or isinstance(value, float) else str(translated(value))


def _in_markdown(value: Any) -> str:
    """A user's text goes in a code span, where neither Markdown nor MathJax reads it."""
    if isinstance(value, str) and not isinstance(value, Verbatim):
        return "`" + re.sub(r"[`\s]+", " ", value).strip() + "`"
    return _plain(value)


def listed(items: Any) -> str:
    """Items joined as in a sentence.

    >>> listed(["W", "F", "S"])
    'W, F and S'
    """
    words = [str(translated(item)) for item in items]
    return f" {entry('phrases.and')} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def capped(text: str) -> str:
    return text[:1].upper() + text[1:]


def uncapped(label: str) -> str:
    """A label for the middle of a sentence. One that starts with a symbol stays as it is."""
    return label[0].lower() + label[1:] if label[:2].isalpha() and label[1:2].islower() else label


#: Filters that fit a name into a sentence. A translation may use them where its English does not.
GRAMMAR: dict[str, Any] = {
    "capped": capped,
    "uncapped": uncapped,
    "the": lambda label: _fill("phrases.the", {"noun": uncapped(label)}, markdown=False),
    "of": lambda noun: _fill("phrases.of", {"noun": noun}, markdown=False),
    "worded": lambda name, section: entry(section).get(name, name),
}


@cache
def _environment(markdown: bool) -> "Environment":
    from jinja2 import StrictUndefined
    from jinja2.sandbox import SandboxedEnvironment

    environment = SandboxedEnvironment(
        undefined=StrictUndefined,
        optimized=False,  # Most texts are filled once, so folding their constants costs more than it saves.
        trim_blocks=True,
        lstrip_blocks=True,
        comment_start_string="<!--#",
        comment_end_string="#-->",
        finalize=_in_markdown if markdown else _plain,
    )
    for name, write in numbers.FORMATS.items():
        environment.filters[name] = lambda *a, write=write, **k: Verbatim(write(*a, **k))
    environment.filters |= GRAMMAR | {"listed": listed, "verbatim": Verbatim}
    return environment


@lru_cache(maxsize=1024)
def _template(text: str, markdown: bool, _locale: object) -> "Template":
    """Jinja writes a constant such as `0.5 | percent` as it compiles, so each locale needs its own copy."""
    return _environment(markdown).from_string(text)


def _fill(key: str, values: dict[str, Any], markdown: bool) -> str:
    text = str(entry(key))
    if "{{" not in text and "{%" not in text:
        return text.strip()
    from jinja2 import TemplateError

    # A word such as "given" may be a key that the text tests, so it is translated only where it is printed.
    values = {
        name: x if isinstance(x, str) and _KEY.fullmatch(x) else translated(x) for name, x in values.items()
    }
    try:
        return _template(text, markdown, numbers.locale.get()).render(values).strip()
    except (TemplateError, TypeError, ValueError) as error:
        remedy = f"It can use: {', '.join(values) or 'no values'}."
        raise InputError([Problem(f"reports/{FOLDER}", str(error), remedy, column=key)]) from None


@translatable
def word(key: str, /, **values: Any) -> str:
    """The plain text under a dotted key, filled in, on one line."""
    return re.sub(r" *\n *", " ", _fill(key, values, markdown=False))


def working(key: str, /, **values: Any) -> str:
    """The Markdown under `workings.<key>`, filled in: an equation and the numbers put into it."""
    return _fill(f"workings.{key}", values, markdown=True)


def label(name: str) -> str:
    """A quantity in words, such as "Egg mortality". One of the user's own keeps its name."""
    return str(phrase(f"quantities.{name}.label", name))


def symbol(name: str) -> str:
    """A quantity's short form as plain text, such as "P₀"."""
    return str(phrase(f"quantities.{name}.symbol", None) or label(name))
