"""Finds what is valid in a talk model, but probably not meant."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, groupby, product
from pathlib import Path

from rapidfuzz import fuzz

from dialog.authoring.diagram import moves
from dialog.authoring.idle_keys import idle_keys
from dialog.authoring.mistakes import mistakes
from dialog.authoring.wake_words import wake_word_warnings
from dialog.model.phrases.examples import as_template
from dialog.model.talk_model import TalkModel
from dialog.slots.slot_list import SlotList
from recognizer.languages.words import Words, key_of
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import Arc, Call, WordGraph

_SHOWN = 8
_SHORT_LIST, _LOOKALIKE = 300, 60
_MAX_STATE_PAIRS = 200_000


def lint(model: TalkModel) -> Iterator[str]:
    """Yield each warning about a model, with its file and line."""
    yield from mistakes(model)
    yield from idle_keys(model)
    yield from wake_word_warnings(model)
    yield from _unreachable_talks(model)
    yield from _shared_phrases(model)
    if model.settings.kaldi:
        yield from _missing_kaldi_words(model, Path(model.settings.kaldi))
        return
    for name in model.lists:
        yield from _list_warnings(model, name)
    for _, variants in groupby(model.all_commands(), lambda command: id(command.shape)):
        command, *others = variants
        labels = [label for one in (command, *others) for label in one.expectation.phrases.labels()]
        used = {label.slot for label in labels if isinstance(label, Call)}
        used.update(name for one in (command, *others) for name in one.fixed)
        for name, slot in command.slots.items():
            if not (
                name in used or slot.group or slot.may_be_required or slot.phrases or slot.default
            ):
                yield f"{command.place}: no phrase uses the slot {name!r}"
        words = (label for label in labels if isinstance(label, str))
        if guessed := [*filter(model.language.is_guessed, words)]:
            yield f"{command.place}: guessed pronunciations: {_some(guessed)}"


def _missing_kaldi_words(model: TalkModel, folder: Path) -> Iterator[str]:
    from recognizer.engines.kaldi import kaldi_recognizer  # Late, because it brings in numpy.

    graphs = {key: compiled.graph for key, compiled in model.lists.items()}
    grammar = Grammar(
        model.language, [command.expectation.phrases for command in model.all_commands()]
    )
    if missing := kaldi_recognizer(folder).missing_words(grammar, graphs):
        yield f"{model.path}: the Kaldi model lacks the words {', '.join(missing)}"


def _some(items: list[str]) -> str:
    items = list(dict.fromkeys(items))
    return ", ".join(items[:_SHOWN]) + (
        f" and {len(items) - _SHOWN} more" if items[_SHOWN:] else ""
    )


def _unreachable_talks(model: TalkModel) -> Iterator[str]:
    reached = [model.initial]
    onward = defaultdict(list)
    for source, target, _ in moves(model):
        onward[source].append(target)
    for name in reached:
        sources = [None, *(talk.name for talk in model.talks[name].lineage())]
        reached += {target for source in sources for target in onward[source]} - set(reached)
    used = {talk.name for name in reached for talk in model.talks[name].lineage()}
    for talk in model.talks.values():
        if talk.name not in used:
            yield f"{talk.place}: the talk {talk.name!r} can never be reached"


def _shared_phrases(model: TalkModel) -> Iterator[str]:
    pairs = {
        pair: None for talk in model.talks for pair in combinations(model.commands_in(talk), 2)
    }
    for first, second in pairs:
        if first.shape.intent == second.shape.intent or first.shape.when or second.shape.when:
            continue
        if sentence := common_sentence(first.expectation.phrases, second.expectation.phrases):
            yield (
                f"{second.place}: {second.shape.intent!r} shares the phrase "
                f"{as_template(sentence)!r} with {first.shape.intent!r}, which will win"
            )


class _Onward(dict[int, tuple[dict[object, list[Arc]], bool]]):
    """By state, the arcs for each word or list that can come next, and whether it may end."""

    def __init__(self, graph: WordGraph) -> None:
        self._graph = graph

    def __missing__(self, state: int) -> tuple[dict[object, list[Arc]], bool]:
        reached, arcs = self._graph.closure(state), dict[object, list[Arc]]()
        for arc in (arc for at in reached for arc in self._graph.arcs[at] if arc.label):
            key = (arc.label.source,) if isinstance(arc.label, Call) else arc.label
            arcs.setdefault(key, []).append(arc)
        self[state] = arcs, not self._graph.finals.keys().isdisjoint(reached)
        return self[state]


def common_sentence(first: WordGraph, second: WordGraph) -> list[Arc] | None:
    """Walk both graphs in step. Slots count as equal if they have the same list or type."""
    queue: list[tuple[int, int, list[Arc]]] = [(0, 0, [])]
    seen = {(0, 0)}
    for left, right, arcs in queue:
        lefts, left_ends = first.derived(_Onward)[left]
        rights, right_ends = second.derived(_Onward)[right]
        if arcs and left_ends and right_ends:
            return arcs
        for key in filter(rights.__contains__, lefts):
            for arc, other in product(lefts[key], rights[key]):
                if (arc.target, other.target) not in seen and len(seen) < _MAX_STATE_PAIRS:
                    seen.add((arc.target, other.target))
                    queue.append((arc.target, other.target, [*arcs, arc]))
    return None


def _has_lookalike(words: Words, compiled: SlotList) -> bool:
    """Guessing pronunciations takes most of a second, so in a short list spellings go first."""
    if len(compiled.forms) > _SHORT_LIST:
        return True
    others = (
        other for other, entries in compiled.forms.items() if entries != compiled.forms[words]
    )
    return any(fuzz.ratio(key_of(words), key_of(other)) >= _LOOKALIKE for other in others)


def _list_warnings(model: TalkModel, name: str) -> Iterator[str]:
    compiled, where = model.lists[name], f"{model.path}: list {name!r}"
    if not isinstance(compiled, SlotList):
        return  # In a long list there are too many of both kinds to be worth naming.
    if not compiled.entries:
        yield f"{where} is empty, so its phrases cannot match until it is filled"
    by_sound: dict[bytes, dict[str, None]] = defaultdict(dict)
    sure: set[str] = set()
    for words, entries in compiled.forms.items():
        if not any(map(model.language.is_guessed, words)):
            sure.update(entries)
    for words, entries in compiled.forms.items():
        # A guess at how a call sign is said as a word is too loose to warn about.
        if not any(map(model.language.is_guessed, words)) or (
            not sure.issuperset(entries) and _has_lookalike(words, compiled)
        ):
            for sound in model.language.sounds_of(words):
                by_sound[sound].update(dict.fromkeys(entries))
    if alike := [" / ".join(group) for group in by_sound.values() if len(group) > 1]:
        yield f"{where}: these sound alike, so the dialog will ask which is meant: {_some(alike)}"
    if guessed := [str(entry) for entry in compiled.entries if entry not in sure]:
        yield f"{where}: guessed pronunciations (see `spidget pronounce`): {_some(guessed)}"
