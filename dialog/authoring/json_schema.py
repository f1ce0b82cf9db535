"""The talk model format as a JSON Schema, for editors."""

import ast
import inspect
import json
from itertools import pairwise

from pydantic import BaseModel

from dialog.model.shapes import base, model, settings, slot
from dialog.model.shapes.model import ModelShape

_MODULES = (model, settings, slot, base)


def _key_of(shape: type[BaseModel], field: ast.AnnAssign) -> str:
    return str(shape.model_fields[ast.unparse(field.target)].alias)


def _field_docstrings() -> dict[tuple[str, str], str]:
    """By class and key. pydantic could read these itself, but would do so at every start."""
    return {
        (shape.name, _key_of(getattr(module, shape.name), field)): inspect.cleandoc(text)
        for module in _MODULES
        for shape in ast.parse(inspect.getsource(module)).body
        if isinstance(shape, ast.ClassDef)
        for field, after in pairwise(shape.body)
        if isinstance(field, ast.AnnAssign)
        and isinstance(after, ast.Expr)
        and isinstance(text := ast.literal_eval(after.value), str)
    }


def json_schema() -> str:
    """Return the schema of a talk model, with a description for each key."""
    schema, docstrings = ModelShape.model_json_schema(), _field_docstrings()
    classes = {name: value for module in _MODULES for name, value in vars(module).items()}
    for name, definition in [*schema["$defs"].items(), ("ModelShape", schema)]:
        for shape in classes[name].__mro__:
            for key, field in definition["properties"].items():
                if text := docstrings.get((shape.__name__, key)):
                    field.setdefault("description", text)
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | schema | {"title": "Spidget talk model"}, indent=1)
