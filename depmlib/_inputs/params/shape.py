"""What the model expects at each place of a parameter file."""

from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from depmlib._inputs.params.base import Section
from depmlib._inputs.params.yaml_text import Node, scalar


@cache
def _options(annotation: Any) -> list[Any]:
    """The alternatives of an annotation, without their constraints."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _options(arguments[0])
    if origin in (Union, UnionType):
        return [option for argument in arguments for option in _options(argument)]
    return [] if annotation is NoneType else [annotation]


@cache
def _fields(section: type[Section]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in section.model_fields.items()}


@dataclass(frozen=True)
class Shape:
    """An annotation of the model, seen as the keys, items or scalars that it accepts."""

    annotation: Any

    @property
    def section(self) -> type[Section] | None:
        options = _options(self.annotation)
        return next((o for o in options if isinstance(o, type) and issubclass(o, Section)), None)

    def _arguments(self, *origins: type) -> tuple[Any, ...]:
        return next((get_args(o) for o in _options(self.annotation) if get_origin(o) in origins), ())

    @property
    def choices(self) -> list[Any]:
        """The values of a closed set; empty for any other type."""
        return [v for o in _options(self.annotation) if get_origin(o) is Literal for v in get_args(o)]

    @property
    def key(self) -> "Shape":
        return Shape((self._arguments(dict) or (str,))[0])

    @property
    def keys(self) -> list[str]:
        """The keys that are allowed here; empty if they are the user's to choose."""
        if self.section:
            return list(_fields(self.section))
        return [] if str in _options(self.key.annotation) else [str(key) for key in self.key.choices]

    def under(self, key: str) -> "Shape":
        if self.section:
            return Shape(_fields(self.section).get(key, Any))
        return Shape((self._arguments(dict) or (Any,))[-1])

    @property
    def item(self) -> "Shape":
        return Shape((self._arguments(list, tuple) or (Any if self.annotation is Any else str,))[0])

    def accepts(self, value: Any) -> bool:
        """Whether a scalar's own type belongs here."""
        types = {*_options(self.annotation), *map(type, self.choices)}
        wanted = {bool} if isinstance(value, bool) else {int, float}
        return bool(types & {Any, *wanted})

    def data(self, node: Node) -> Any:
        """The node as data for the model. Where text is wanted, `007` and `90.30` stay as typed."""
        if isinstance(node.value, dict):
            return {self.as_key(key): self.under(key).data(entry) for key, entry in node.value.items()}
        if isinstance(node.value, list):
            return [self.item.data(item) for item in node.value]
        if choice := [choice for choice in self.choices if str(choice) == node.text]:
            return choice[0]
        return node.value if self.accepts(node.value) else node.text

    def as_key(self, text: str) -> Any:
        value = scalar(text)
        return value if value is not None and self.key.accepts(value) else text
