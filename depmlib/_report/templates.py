"""Fills the report's templates. Every value is escaped, and an unknown name is an error."""

import math
import re
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateSyntaxError
from jinja2.sandbox import SandboxedEnvironment

from depmlib._inputs.params.faults import nearest
from depmlib._report.markdown import literal, traced
from depmlib._report.render.text import Markdown, code_block
from depmlib._report.values import Amount, called, compared, span
from depmlib._shared.catalogues import translated_template
from depmlib._shared.errors import RenderError
from depmlib._shared.languages import current, translated
from depmlib._shared.numbers import FORMATS, locale, number, unknown
from depmlib._shared.words import GRAMMAR, listed

_SHORTCODE = re.compile(r"\{\{<.*?>\}\}")


def _text(value: Any) -> str:
    if value is None:
        return unknown()
    if isinstance(value, float) and not isinstance(value, Amount):
        return number(value)
    if callable(value) and not isinstance(value, StrictUndefined):
        raise TypeError("this is a function, not a result")
    return str(translated(value))


def _traced(value: Any, result: Any = None) -> Markdown:
    """A result, or some text that stands for `result`, as a link to the cell that computed it."""
    return traced(_text(value), (result or value).cell)


def _environment(markdown: bool) -> SandboxedEnvironment:
    environment = SandboxedEnvironment(
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Jinja's own comment mark, {#, opens a Quarto label.
        comment_start_string="<!--#",
        comment_end_string="#-->",
        finalize=(lambda x: x if isinstance(x, Markdown) else literal(_text(x))) if markdown else _text,
    )
    environment.filters |= FORMATS | GRAMMAR | {"listed": listed}
    environment.filters["code"] = lambda text, language="": Markdown(code_block(text, language))
    environment.filters |= {"traced": _traced, "called": called, "markdown": Markdown}
    environment.globals["cite"] = lambda key: Markdown(f"@{key}")
    environment.globals |= {"called": called, "compared": compared, "span": span, "exp": math.exp}
    return environment


_ENVIRONMENTS = {markdown: _environment(markdown) for markdown in (True, False)}
#: By locale too, since Jinja writes a constant such as `0.5 | percent` as it compiles.
_compiled: dict[tuple[str, bool, object], Template] = {}


def in_language(template: str) -> str:
    """A template of the reports folder, with its prose in the report's language."""
    language = current.get()
    return translated_template(template, language.catalogue) if language else template


def fill(text: str, names: Mapping[str, Any], file: Path, offset: int = 0, markdown: bool = True) -> str:
    """`text`, from `file`, with its placeholders filled. Quarto's own shortcodes pass through."""
    key = text, markdown, locale.get()
    try:
        if key not in _compiled:
            protected = _SHORTCODE.sub(lambda found: f"{{% raw %}}{found[0]}{{% endraw +%}}", text)
            _compiled[key] = _ENVIRONMENTS[markdown].from_string(protected)
        return _compiled[key].render(names)
    except (RenderError, OSError):
        raise
    except TemplateSyntaxError as error:
        remedy = "A result is quoted as {{ B }}; put a space between two braces that are not a placeholder."
        raise RenderError(f"{file} line {error.lineno + offset}: {error.message}. {remedy}") from None
    except Exception as error:  # a template is the user's code, and may raise anything
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == "<template>"
        ]
        place = f"{file} line {(frames[-1].lineno or 0) + offset}" if frames else str(file)
        remedy = "Correct or remove the placeholder."
        if missing := re.fullmatch(r"'(\w+)' is undefined", str(error)):
            remedy = nearest(missing[1], list(names.get("results", names)))
        raise RenderError(f"{place}: {error}. {remedy}") from None
