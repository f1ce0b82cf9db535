"""Compiles hassil templates to word graphs, without ever listing their sentences."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from hassil import expression as syntax
from hassil.parse_expression import parse_sentence
from hassil.parser import ParseError

from dialog.files.text_files import did_you_mean
from dialog.languages.language import Language
from recognizer.languages.words import Words
from recognizer.search.word_graph import Call, WordGraph

MAX_NESTING = 40
MAX_STATES = 100_000
MAX_PERMUTED = 10
_MAX_WORD_VARIANTS = 2000

Frontier = dict[str, int]
"""Where the template stands: for each unfinished word, the state before it. Brackets may
fall inside a word, as in "light[s]"."""


@lru_cache(maxsize=4096)
def _readings(word: str, language: Language) -> list[Words]:
    return language.readings(word)


class TemplateError(ValueError):
    """A template that cannot be compiled. The message gives the cause."""


@lru_cache(maxsize=4096)
def parse_template(text: str) -> syntax.Expression:
    """Return a template's syntax tree. Raises TemplateError."""
    if not text.strip():
        raise TemplateError("it is empty")
    try:
        return parse_sentence(text).expression
    except RecursionError:
        raise TemplateError(f"it is nested deeper than {MAX_NESTING} levels") from None
    except (ParseError, AssertionError, IndexError):
        raise TemplateError("its brackets do not pair up, or one pair is empty") from None


class Fixed(NamedTuple):
    """A value that a group's phrase gives to one of its slots."""

    path: str
    slot: str
    value: object


Mark = str | Fixed


class PhraseGraph(WordGraph):
    """A word graph in which some states have a meaning."""

    def __init__(self) -> None:
        super().__init__()
        self.marks: dict[int, Mark] = {}
        """What it means to pass a state, such as that a new item of a repeated slot begins."""


Expansion = Callable[["TemplateCompiler", int], int]
"""A slot that is more than one call. It adds itself after a state, and returns where it ends."""
Calls = Mapping[str, Call | Expansion]


class TemplateCompiler:
    """Adds templates to one graph."""

    def __init__(self, language: Language, rules: Mapping[str, str], calls: Calls) -> None:
        self.language, self.graph = language, PhraseGraph()
        self._rules, self._calls = rules, calls
        self._open_rules: list[str] = []
        self._steps = 0

    def add_sentence(self, template: str) -> None:
        """Add a template from the start of the graph to an end."""
        self.graph.finals[self.add(template, 0)] = 0.0

    def add(self, template: str, state: int) -> int:
        """Continue from a state, and return the state where the template ends."""
        self._open_rules.clear()
        return self._end_word(self._walk(parse_template(template), {"": state}, 0))

    def add_optional(self, template: str, state: int) -> int:
        """Like `add`, for words that may be left out. An empty template adds nothing."""
        return self.add(f"[{template}]", state) if template else state

    def link(self, source: int, template: str, target: int, cost: float = 0.0) -> None:
        """Join two states by a template. An empty one leaves them apart."""
        if template:
            self.graph.add_arc(self.add(template, source), None, target, cost)

    def within(self, calls: Calls) -> "TemplateCompiler":
        """For the templates of a group, which have slots of their own, in the same graph."""
        inner = TemplateCompiler(self.language, self._rules, calls)
        inner.graph = self.graph
        return inner

    def mark(self, state: int, meaning: Mark, cost: float = 0.0) -> int:
        """Add a state with a meaning after this one, and return it."""
        marked = self.graph.add_arc(state, None, cost=cost)
        self.graph.marks[marked] = meaning
        return marked

    def _walk(self, node: syntax.Expression, frontier: Frontier, depth: int) -> Frontier:
        self._steps += 1
        if depth > 2 * MAX_NESTING:
            raise TemplateError(f"it is nested deeper than {MAX_NESTING} levels")
        if (
            len(self.graph.arcs) > MAX_STATES
            or self._steps > 5 * MAX_STATES
            or len(frontier) > _MAX_WORD_VARIANTS
        ):
            raise TemplateError(
                f"it grows past the limit of {MAX_STATES:,} states. Use a slot list"
            )
        if isinstance(node, syntax.TextChunk):
            return self._text(node.original_text, frontier)
        if isinstance(node, syntax.ListReference):
            return {"": self.add_slot(node.list_name, self._end_word(frontier))}
        if isinstance(node, syntax.RuleReference):
            return self._rule(node.rule_name, frontier, depth)
        if isinstance(node, syntax.Permutation):
            return self._any_order(node.items, frontier, depth)
        if isinstance(node, syntax.Alternative):
            return self._merge(self._walk(item, frontier, depth + 1) for item in node.items)
        for item in node.items if isinstance(node, syntax.Group) else ():
            frontier = self._walk(item, frontier, depth + 1)
        return frontier

    def add_slot(self, slot: str, state: int) -> int:
        """Add a slot after a state, and return the state where it ends."""
        if slot not in self._calls:
            hint = did_you_mean(slot, self._calls) or " Declare it under `slots:`."
            raise TemplateError(f"there is no slot {slot!r}.{hint}")
        call = self._calls[slot]
        return self.graph.add_arc(state, call) if isinstance(call, Call) else call(self, state)

    def _rule(self, name: str, frontier: Frontier, depth: int) -> Frontier:
        if name not in self._rules:
            raise TemplateError(f"there is no rule {name!r}.{did_you_mean(name, self._rules)}")
        if name in self._open_rules:
            raise TemplateError(f"the rule {name!r} uses itself")
        self._open_rules.append(name)
        frontier = self._walk(parse_template(self._rules[name]), frontier, depth + 1)
        self._open_rules.pop()
        return frontier

    def _text(self, text: str, frontier: Frontier) -> Frontier:
        for index, piece in enumerate(f"|{text}|".split()):
            if index:
                frontier = {"": self._end_word(frontier)}
            frontier = {start + piece.strip("|"): state for start, state in frontier.items()}
        return frontier

    def _any_order(
        self, items: list[syntax.Expression], frontier: Frontier, depth: int
    ) -> Frontier:
        """A state for each set of items already said, which is far fewer than their orders."""
        if len(items) > MAX_PERMUTED:
            raise TemplateError(f"at most {MAX_PERMUTED} items can be said in any order")
        states = [
            self._end_word(frontier),
            *(self.graph.add_state() for _ in range(2 ** len(items) - 1)),
        ]
        for said, state in enumerate(states):
            for index, item in enumerate(items):
                if not said & 1 << index:
                    end = self._end_word(self._walk(item, {"": state}, depth + 1))
                    self.graph.add_arc(end, None, states[said | 1 << index])
        return {"": states[-1]}

    def _merge(self, frontiers: Iterable[Frontier]) -> Frontier:
        gathered: dict[str, list[int]] = {}
        for frontier in frontiers:
            for start, state in frontier.items():
                gathered.setdefault(start, []).append(state)
        merged = {}
        for start, states in gathered.items():
            merged[start] = states[0] if len(states) == 1 else self.graph.add_state()
            for state in states if len(states) > 1 else ():
                self.graph.add_arc(state, None, merged[start])
        return merged

    def _end_word(self, frontier: Frontier) -> int:
        if list(frontier) == [""]:
            return frontier[""]
        end = self.graph.add_state()
        for word, state in frontier.items():
            spoken = _readings(word, self.language)
            for words in spoken:
                self.graph.add_words(state, words, end, word)
            if not spoken:
                self.graph.add_arc(state, None, end)
        return end


def compile_templates(
    templates: Iterable[str],
    language: Language,
    rules: Mapping[str, str] | None = None,
    calls: Calls | None = None,
) -> WordGraph:
    """Return the graph of all sentences of these templates."""
    compiler = TemplateCompiler(language, rules or {}, calls or {})
    for template in templates:
        compiler.add_sentence(template)
    return compiler.graph
