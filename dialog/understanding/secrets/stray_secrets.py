"""Cuts a secret that was said out of turn from the hypotheses, so that no other slot takes it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from itertools import groupby

from dialog.languages.word_classes import WordClasses
from dialog.model.talk_model import Expectation, TalkModel
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.doubts import BadValue, Unlisted
from dialog.understanding.result import Understanding
from dialog.understanding.secrets.concealment import holds_secret
from dialog.understanding.words.reordering import with_words_at
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

_SHORTEST_SECRET = 3
"""In digits, for a slot with no `min`."""
_CUE_REACH = 4
"""How many words may stand between "pin" and its digits, as in "pin for the card is 2468"."""


def without_stray_secrets(
    understood: Understanding, model: TalkModel, expectations: Sequence[Expectation]
) -> list[Hypothesis] | None:
    """Return the n-best without what may be a secret, or None if it has nothing of the kind.

    Words may be a secret if they stand beside its name, or if they are as many digits as it has.
    A sentence of the phrases is taken at its word, so "pay the dentist 2468" is an amount.
    """
    act = understood.likely_act
    is_phrase = act and act.match.matcher == "phrases" and not (act.leftover or act.has(Unlisted))
    if not model.secret_slots or is_phrase or holds_secret(act):
        return None
    cues = _cue_words(model)
    is_named = any(not cues.isdisjoint(heard.words) for heard in understood.n_best)
    is_possible = any(one.command and one.command.secrets for one in expectations)
    is_clear = act and understood.with_first_act(act.without(BadValue)).is_clear
    if not is_named and (is_clear or not is_possible):
        return None
    cuts = [set(_secret_places(heard.words, cues, model)) for heard in understood.n_best]
    if not any(cuts):
        return None
    # A hypothesis with nothing to cut has misheard the secret, and would give parts of it away.
    return [
        replace(with_words_at(heard, kept, model.language), disfluencies=())
        for heard, cut in zip(understood.n_best, cuts, strict=True)
        if cut and (kept := [at for at in range(len(heard.words)) if at not in cut])
    ]


@lru_cache(maxsize=32)
def _cue_words(model: TalkModel) -> frozenset[str]:
    """The words that announce a secret: those of its slot's name and phrases, such as "pin"."""
    words: set[str] = set()
    for command in (command for command in model.all_commands() if command.secrets):
        names = re.sub("(?<=[a-z])(?=[A-Z])|_", " ", " ".join(command.secrets))
        words.update(model.language.normalise(names))
        for graph in command.secret_phrases:
            words.update(label for label in graph.labels() if isinstance(label, str))
    return frozenset(filter(model.language.words.could_be_name, words))


def _secret_places(words: Words, cues: frozenset[str], model: TalkModel) -> Iterator[int]:
    classes = model.language.words
    named_at = [at for at, word in enumerate(words) if word in cues]
    if named_at and any(slot.type != "digits" for slot in model.secret_slots):
        # Nothing tells where a password ends.
        yield from range(_with_article(words, named_at[0], classes), len(words))
    for run in _number_runs(words, classes):
        if not classes.currencies.isdisjoint(words[run.stop : run.stop + 1]):
            continue
        if before := [at for at in named_at if 0 <= run.start - at - 1 <= _CUE_REACH]:
            yield from range(_with_article(words, before[0], classes), run.stop)
        elif _is_as_long_as_a_secret(words[run.start : run.stop], model):
            yield from run


def _with_article(words: Words, place: int, classes: WordClasses) -> int:
    """Return where "and my pin" begins, given the place of "pin"."""
    while place and words[place - 1] in classes.articles | classes.joiners:
        place -= 1
    return place


def _number_runs(words: Words, classes: WordClasses) -> Iterator[range]:
    def is_numeric(at: int) -> bool:
        follows_scale = words[at] in classes.adding and words[max(at - 1, 0)] in classes.scales
        return words[at] in classes.in_digit_strings or words[at].isdigit() or follows_scale

    for is_number, run in groupby(range(len(words)), is_numeric):
        if is_number:
            places = list(run)
            yield range(places[0], places[-1] + 1)


def _is_as_long_as_a_secret(number: Words, model: TalkModel) -> bool:
    lengths = []
    if "digits" in model.language.value_grammars:
        mentions = typed_slot(model.language, "digits").mentions(number, datetime.now(), False)
        lengths = [len(value) for found in mentions for value in found.values]
    digits = max(lengths, default=len(number))
    return any(digits >= (slot.min or _SHORTEST_SECRET) for slot in model.secret_slots)
