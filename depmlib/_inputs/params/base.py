"""What every section of a parameter file has in common."""

import ast
import inspect
import itertools
from typing import Any

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler


def _attribute_docstrings(section: type) -> dict[str, str]:
    (definition,) = ast.parse(inspect.getsource(section)).body
    assert isinstance(definition, ast.ClassDef)
    texts = {}
    for pair in itertools.pairwise(definition.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                texts[name] = inspect.cleandoc(text)
    return texts


class Section(BaseModel):
    """Refuses unknown keys and non-finite numbers. Attribute docstrings go into the JSON Schema."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @classmethod
    def meanings(cls) -> dict[str, str]:
        """Each key's docstring. With `use_attribute_docstrings`, every command would read them all."""
        texts: dict[str, str] = {}
        for section in reversed(cls.__mro__):
            if issubclass(section, Section):
                texts |= _attribute_docstrings(section)
        return texts

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        schema = handler(core_schema)
        properties = handler.resolve_ref_schema(schema)["properties"]
        for name, text in cls.meanings().items():
            properties[cls.model_fields[name].alias or name].setdefault("description", text)
        return schema
