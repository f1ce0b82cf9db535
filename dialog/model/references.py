"""Checks that every talk and datapool item that a model names exists."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import Place
from dialog.model.expressions import names_in_condition, names_in_text
from dialog.model.schema import CommandShape, EffectsShape, ModelShape, TalkShape

Faults = Iterator[tuple[Place, str]]


def _all_talks(talks: Mapping[str, TalkShape], around: Place) -> Iterator[tuple[Place, TalkShape]]:
    for name, talk in talks.items():
        yield (*around, "talks", name), talk
        yield from _all_talks(talk.talks, (*around, "talks", name))


def _missing(
    place: Place, names: Iterable[str | None], known: Collection[str], kind: str
) -> Faults:
    for name in names:
        if name is not None and name not in known:
            yield place, f"there is no {kind} {name!r}.{did_you_mean(name, known)}"


def broken_references(model: ModelShape) -> Faults:
    placed = list(_all_talks(model.talks, ()))
    talks = {str(place[-1]): talk for place, talk in placed}
    check = _References(talks, model.datapool)
    yield from _missing(("initial",), [model.initial], talks, "talk")
    for index, command in enumerate(model.spidgets):
        yield from check.command(("spidgets", index), command)
    for place, talk in placed:
        yield from check.talk(place, talk)


class _References:
    def __init__(self, talks: Mapping[str, TalkShape], items: Mapping[str, object]) -> None:
        self._talks, self._items = talks, items

    def talk(self, place: Place, talk: TalkShape) -> Faults:
        yield from self._effects(place, talk, self._items)
        yield from _missing((*place, "initial"), [talk.initial], talk.talks, "nested talk")
        yield from _missing((*place, "giveUp"), [talk.give_up], self._talks, "talk")
        texts: dict[str, Iterable[str | None]] = {
            "prompt": [talk.prompt],
            "help": [talk.help],
            "noInput": talk.no_input,
            "noMatch": talk.no_match,
        }
        for key, prompts in texts.items():
            yield from self._texts((*place, key), prompts, self._items)
        for index, command in enumerate(talk.spidgets):
            yield from self.command((*place, "spidgets", index), command)
        passed: list[str] = []
        onward: TalkShape | None = talk
        while (
            onward and onward.next and not onward.next[0].when and len(passed) <= len(self._talks)
        ):
            passed.append(onward.next[0].talk)
            onward = self._talks.get(passed[-1])
        if place[-1] in passed:
            yield (*place, "next"), f"`next` leads in a circle back to {place[-1]!r}, with no turn"
        elif passed and talk.spidgets and not talk.talks:
            yield (
                (*place, "next"),
                "this talk is left before it listens. Move `next` into a spidget",
            )

    def command(self, place: Place, command: CommandShape) -> Faults:
        scope = [*self._items, *command.slots]
        yield from self._effects(place, command, scope)
        yield from self._conditions((*place, "when"), command.when, self._items)
        yield from self._texts((*place, "reply"), [command.reply], scope)
        yield from self._texts((*place, "confirm"), [command.confirm], scope)
        yield from self._targets((*place, "utterance"), [command.utterance])
        yield from self._targets((*place, "nBestList"), [command.n_best_list])
        for name, slot in command.slots.items():
            yield from self._targets(
                (*place, "slots", name, "recognizedSlot"), [slot.recognized_slot]
            )
            yield from self._texts((*place, "slots", name, "ask"), [slot.ask], scope)
            yield from self._texts((*place, "slots", name, "where"), slot.where.values(), scope)

    def _effects(self, place: Place, effects: EffectsShape, scope: Collection[str]) -> Faults:
        for item, value in effects.set.items():
            yield from self._targets((*place, "set", item), [item])
            yield from self._texts((*place, "set", item), [value], scope)
        if find := effects.find:
            yield from self._targets((*place, "find"), [find.list, find.into])
            yield from self._texts(
                (*place, "find"), [*find.where.values(), *find.at_least.values()], scope
            )
        for index, branch in enumerate(effects.next):
            yield from _missing((*place, "next", index), [branch.talk], self._talks, "talk")
            yield from self._conditions((*place, "next", index), branch.when, scope)

    def _targets(self, place: Place, names: Iterable[str | None]) -> Faults:
        return _missing(place, names, self._items, "datapool item")

    @staticmethod
    def _texts(place: Place, texts: Iterable[object], scope: Collection[str]) -> Faults:
        for text in texts:
            if isinstance(text, str):
                yield from _missing(place, names_in_text(text), scope, "datapool item")
            elif isinstance(text, dict) and list(text.values()) == [None]:
                yield place, f'put quotes around "{{{next(iter(text))}}}"'

    @staticmethod
    def _conditions(place: Place, conditions: Iterable[str], scope: Collection[str]) -> Faults:
        for condition in conditions:
            try:
                yield from _missing(place, names_in_condition(condition), scope, "datapool item")
            except ValueError as error:
                yield place, str(error)
