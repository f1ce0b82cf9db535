"""What the shapes of all our YAML formats have in common."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel


def listed(value: Any) -> Any:
    """Return a list as it is, and any other value as a list of one."""
    return value if isinstance(value, list) else [value]


Texts = Annotated[list[str], BeforeValidator(listed, json_schema_input_type=str | list[str])]
Wordings = Annotated[
    list[str],
    BeforeValidator(
        lambda value: [] if value == "" else listed(value), json_schema_input_type=str | list[str]
    ),
]
"""One prompt, in wordings that are taken in turn."""
Timeout = Annotated[float, Field(gt=0, le=3600)]
Share = Annotated[float, Field(ge=0, le=1)]


class Shape(BaseModel):
    """A part of a YAML file. Its keys are in camelCase, and unknown ones are refused."""

    model_config = ConfigDict(
        alias_generator=to_camel, extra="forbid", frozen=True,
        allow_inf_nan=False, defer_build=True,
    )  # fmt: skip

    @model_validator(mode="before")
    @classmethod
    def _empty_means_absent(cls, content: Any) -> Any:
        if isinstance(content, dict):
            return {key: value for key, value in content.items() if value is not None}
        return {} if content is None else content


class PhraseShape(Shape):
    """A phrase or sample that gives fixed values."""

    say: str
    """The template."""
    slots: dict[str, Any] = {}
    """Values that this phrase gives to slots, though no word stands for them."""


def _phrase(written: Any) -> Any:
    if isinstance(written, list) or (isinstance(written, dict) and not any(written.values())):
        raise ValueError("it must be text. Put quotes around text that holds [ ] { } or a colon")
    return written if isinstance(written, dict) else {"say": written}


Phrases = Annotated[
    list[Annotated[PhraseShape, BeforeValidator(_phrase)]],
    BeforeValidator(listed, json_schema_input_type=str | list[str | PhraseShape]),
]
