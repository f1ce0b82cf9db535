"""Makes training replies of the templates: alone, joined in pairs, and with small slips."""

from collections.abc import Iterator, Sequence
from random import Random

from dialog.languages import language_for
from dialog.understanding.replies.labels import QuestionKind, WordHint, WordRole
from dialog.understanding.replies.labels import ReplyKind as Kind
from training.replies.example import UNKNOWN_LABEL, LabelledReply, LabelledWord, labelled
from training.replies.templates import Template, draw
from training.replies.values import VERBS, draw_text

_SHARES = {Kind.YES: 6.0, Kind.NO: 2.5, Kind.UNSURE: 5.0, Kind.VALUES: 20.0, Kind.OTHER: 4.5}
_SHARE_OF_TALK = 1.5
"""How often each kind is drawn: those above, and each kind of talk about the dialog."""
_PAIRS = [
    # The first part, the second, what they are together, and how often.
    (Kind.YES, Kind.YES, Kind.YES, 0.8),
    (Kind.YES, Kind.THANKS, Kind.YES, 0.5),
    (Kind.YES, Kind.UNSURE, Kind.UNSURE, 0.8),
    (Kind.UNSURE, Kind.YES, Kind.UNSURE, 0.4),
    (Kind.YES, Kind.OTHER, Kind.UNSURE, 0.8),
    (Kind.YES, Kind.NO, Kind.UNSURE, 0.3),
    (Kind.YES, Kind.WAIT, Kind.WAIT, 0.2),
    (Kind.YES, Kind.CANCEL, Kind.CANCEL, 0.1),
    (Kind.YES, Kind.VALUES, Kind.VALUES, 1.0),
    (Kind.NO, Kind.NO, Kind.NO, 0.3),
    (Kind.NO, Kind.CANCEL, Kind.CANCEL, 0.2),
    (Kind.NO, Kind.VALUES, Kind.VALUES, 2.0),
    (Kind.VALUES, Kind.VALUES, Kind.VALUES, 2.0),
    (Kind.VALUES, Kind.OTHER, Kind.VALUES, 0.6),
    (Kind.WAIT, Kind.VALUES, Kind.VALUES, 0.3),
    (Kind.HELLO, Kind.VALUES, Kind.VALUES, 0.4),
    (Kind.HELLO, Kind.OTHER, Kind.OTHER, 1.2),
    (Kind.THANKS, Kind.GOODBYE, Kind.GOODBYE, 0.1),
]
_QUESTIONS = {
    Kind.YES: (1, 8, 1, 0.3, 0),
    Kind.NO: (1, 8, 1, 1, 0),
    Kind.UNSURE: (0, 1, 0, 0, 0),
    Kind.VALUES: (0, 3, 6, 0.3, 0),
    Kind.OTHER: (4, 0.7, 1.5, 0.3, 3),
}
"""How often a kind follows each QuestionKind. Talk about the dialog follows any."""
_BEFORE = ["um", "uh", "oh", "well", "er", "hmm", "ah", "so"]
_AFTER = ["please", "thanks", "thank you"]
_LONGEST = 45
_GIVING = (WordRole.GIVEN, WordRole.CHANGED)
_LIKE_VALUES = {
    *language_for().words.numbers,
    *"first second third last may march today tonight tomorrow now noon a couple".split(),
}
"""Words in which some built-in type finds a value, whether or not one is meant."""


def composed(templates: Sequence[Template], count: int, chance: Random) -> Iterator[LabelledReply]:
    """Yield about so many replies."""
    by_kind = {kind: [one for one in templates if one.kind is kind] for kind in Kind}
    recipes: list[tuple[tuple[Kind, ...], Kind | None]] = [((kind,), None) for kind in Kind]
    recipes += [((first, second), together) for first, second, together, _ in _PAIRS]
    shares = [_SHARES.get(kind, _SHARE_OF_TALK) for kind in Kind] + [pair[-1] for pair in _PAIRS]
    unsure = (language_for().normalise(one.text) for one in by_kind[Kind.UNSURE])
    ironic = {words[:2] for words in unsure if len(words) == 2}
    for _ in range(count // 100):
        text = tuple(labelled(draw_text(chance)))
        yield LabelledReply(text, frozenset([Kind.OTHER]), QuestionKind.TEXT)
    for kinds, together in chance.choices(recipes, shares, k=count):
        if not all(map(by_kind.get, kinds)):  # A small held-out part may lack a kind.
            continue
        parts = [draw(chance.choice(by_kind[kind]), chance) for kind in kinds]
        if together is None or tuple(kind for kind, _ in parts) != kinds:
            parts, together = parts[:1], parts[0][0]
        words = [word for _, part in parts for word in part]
        if kinds == (Kind.NO, Kind.VALUES):
            words = [
                w._replace(role=WordRole.CHANGED) if w.role == WordRole.GIVEN else w for w in words
            ]
        gives_nothing_new = all(w.hint is WordHint.HELD for w in words if w.role in _GIVING)
        is_refusal = any(word.role == WordRole.REFUSED for word in words)
        if kinds == (Kind.YES, Kind.VALUES) and gives_nothing_new and not is_refusal:
            continue  # That would be a plain yes.
        if 0 < len(words) <= _LONGEST:
            question = chance.choices([*QuestionKind], _QUESTIONS.get(together, (2, 2, 3, 0.5, 2)))[
                0
            ]
            reply = LabelledReply(_with_slips(words, chance), frozenset([together]), question)
            # Two yeses in a row may be none, as in "yeah right".
            if together is not Kind.YES or len(parts) == 1 or reply.text[:2] not in ironic:
                yield reply
    yield from _lone_words(templates, count // 100, chance)
    yield from _jumbles(templates, count // 40, chance)


def _jumbles(templates: Sequence[Template], count: int, chance: Random) -> Iterator[LabelledReply]:
    """Yield a few words at random, as a recognizer may write for other sounds. They are no yes."""
    drawn = [draw(template, chance) for template in templates]
    agreeing = {words[0].text for kind, words in drawn if kind is Kind.YES and len(words) == 1}
    plain = [w for _, words in drawn for w in words if w.hint in (WordHint.NONE, WordHint.OWN)]
    words = [word._replace(role=UNKNOWN_LABEL) for word in plain if word.text not in agreeing]
    for _ in range(count):
        question = chance.choices([*QuestionKind], (1, 4, 1, 0.3, 0))[0]
        jumble = tuple(chance.choices(words, k=chance.randint(2, 5)))
        yield LabelledReply(jumble, frozenset([Kind.OTHER, Kind.UNSURE]), question)


def _lone_words(
    templates: Sequence[Template], count: int, chance: Random
) -> Iterator[LabelledReply]:
    """Yield words of longer replies by themselves. A mere "up" or "there" says nothing."""
    sentences = [[word.text for word in draw(one, chance)[1]] for one in [*templates] * 3]
    meaningful = {word for words in sentences if len(words) <= 2 for word in words[:1]}
    words = sorted({word for words in sentences for word in words} - meaningful)
    small = [word for word in words if len(word) <= 4]
    for word in chance.choices(words, k=count // 2) + chance.choices(small, k=count // 2):
        yield LabelledReply(tuple(labelled(word)), frozenset([Kind.OTHER]), QuestionKind.NOTHING)


def _with_slips(words: list[LabelledWord], chance: Random) -> tuple[LabelledWord, ...]:
    """Return the words as someone might say them, or a recognizer write them."""
    if chance.random() < 0.08:
        words = labelled(chance.choice(_BEFORE)) + words
    if chance.random() < 0.08:
        words = words + labelled(chance.choice(_AFTER))
    at = chance.randrange(len(words))
    is_small = (
        words[at].text in language_for().words.omissible and words[at].role == WordRole.FILLER
    )
    if is_small and len(words) > 3 and chance.random() < 0.25:
        words = words[:at] + words[at : at + 1] * chance.choice([0, 2]) + words[at + 1 :]
    if chance.random() < 0.1:
        words = [word._replace(text=word.text.replace("'", "")) for word in words]
    return tuple(words)


def with_false_hints(reply: LabelledReply, chance: Random) -> list[int]:
    """Return the reply's hints, with some on words that only look like values or own words."""
    classes, hints = language_for().words, []
    has_own_words = reply.question != QuestionKind.NOTHING and chance.random() < 0.5
    has_types = reply.question not in (QuestionKind.NOTHING, QuestionKind.TEXT)
    for word in reply.words:
        hint = word.hint if has_types or word.hint is WordHint.OWN else WordHint.NONE
        is_content = not hint and word.text not in VERBS and classes.could_be_name(word.text)
        if has_types and not hint and word.text in _LIKE_VALUES:
            hint = WordHint.TYPED if chance.random() < (0.1 if word.text == "a" else 0.6) else hint
        elif is_content and has_own_words and chance.random() < 0.2:
            hint = WordHint.OWN
        elif has_types and not hint and chance.random() < 0.012:
            hint = WordHint.ENTRY
        hints.append(int(hint))
    return hints
