"""The shapes of Home Assistant's files. Keys that are not declared are reported as left behind."""

from typing import Any, Literal

from pydantic import ConfigDict, Field

from dialog.model.shapes.base import Shape, Texts


class Open(Shape):
    model_config = ConfigDict(extra="allow", alias_generator=None)


class ValueShape(Open):
    spoken: str = Field(alias="in")
    out: Any = None
    context: dict[str, Any] = {}


class RangeShape(Open):
    low: float = Field(alias="from")
    to: float
    step: int = Field(default=1, ge=1)
    fractions: Literal["halves", "tenths"] | None = None
    multiplier: float = 1
    type: str = "number"
    """It has no effect in Home Assistant either."""


class ListShape(Open):
    values: list[str | ValueShape] = []
    range: RangeShape | None = None
    wildcard: bool = False


class Definitions(Open):
    lists: dict[str, ListShape] = {}
    expansion_rules: dict[str, str] = {}


class BlockShape(Definitions):
    sentences: Texts
    slots: dict[str, Any] = {}
    requires_context: dict[str, Any] = {}
    excludes_context: dict[str, Any] = {}
    response: str = "default"
    metadata: dict[str, Any] = {}
    name_domains: str | list[str] = []
    inferred_domain: str | None = None
    speech_to_phrase: bool = False
    example: Any = None


class IntentShape(Open):
    data: list[BlockShape] = []


class ResponsesShape(Open):
    intents: dict[str, dict[str, str | None] | None] = {}


class FileShape(Definitions):
    language: str | None = None
    skip_words: Texts = []
    responses: ResponsesShape = Field(default_factory=ResponsesShape)
    intents: dict[str, IntentShape] = {}
    data: list[BlockShape] = []
    """In the layout with a folder for each intent, and a file for each combination of slots."""


class CombinationShape(Open):
    context_area: bool = False
    name_domain_groups: dict[str, list[str]] = {}


class DeclaredIntentShape(Open):
    slot_combinations: dict[str, CombinationShape] = {}


class DeclarationsShape(Open):
    """The file intents.yaml."""

    __pydantic_extra__: dict[str, DeclaredIntentShape]
