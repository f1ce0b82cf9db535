"""Finds the words that say nothing: hesitations, politeness and false starts.

A word is empty by its place, and never by its size. "Could you" is polite before a command, and
"could I" or "did you" there makes it a question.
"""

from functools import cache, lru_cache

from dialog.model.templates import compile_templates
from dialog.slots.common_words import HESITATIONS, NUMBER_WORDS
from recognizer.language.normalise import Words
from recognizer.search.word_graph import WordGraph

_IF_YOU_PLEASE = "if (you (can|could|would|will|please|(don't|wouldn't) mind)|possible|that's okay)"
_THANKS = (
    "(thanks [a lot|so much|very much]|thank you [so much|very much|kindly]|many thanks|cheers)"
)
_OPENINGS = [
    "(hey|hi|hello) [there]", "good (morning|afternoon|evening)", "(excuse|pardon) me", "sorry",
    "(oh|okay|alright|all right|right|well|so|and|also|then|now|actually|yes|yeah|look|listen)",
    "(can|could|would|will) you [possibly|maybe|perhaps|quickly]", "would you mind", "do you mind",
    "(can|could|may) I please", "(can|could) we", "do you think you (can|could)", "why don't you",
    "would you be (able|so (kind|good) as|(kind|good) enough) to", "be so (kind|good) as to",
    "(is it|would it be) possible [for you] to", "be (a dear|so kind) and",
    "(I wonder|I was wondering|I'm wondering) (if|whether) you (can|could|would)",
    "(it would be|it'd be) (great|nice|good) if you (could|would)",
    "(I'd|I would) appreciate it if you (could|would)", "do me a (favor|favour) [and]",
    "(I|we) [just|really] (want|need|would like|would love) [[you] to]", "(I|we) wanna",
    "(I'd|we'd) [just|really] (like|love) [[you] to]", "(let's|let us)", "go (ahead|on) [and]",
    "(I|we) have [got] to", "let me", "try [to|and]", "I said",
    "(quick|quickly)", _IF_YOU_PLEASE, _THANKS,
]  # fmt: skip
_CLOSINGS = [
    "for (me|us)", "[right] now", "(right|straight) away", "(at once|immediately)",
    "(quickly|real quick)", "(will|would|could|can) you", "(okay|alright|then)",
    "(I|I'd) appreciate it", "much appreciated", _IF_YOU_PLEASE, _THANKS,
]  # fmt: skip
_ANYWHERE = frozenset([*HESITATIONS.split(), "please", "pls", "plz", "kindly", "just"])
_LONGEST_FALSE_START = 4


@cache
def courtesy_graphs() -> tuple[WordGraph, WordGraph]:
    """What may stand before a command, and after it."""
    return compile_templates(_OPENINGS, {}, {}), compile_templates(_CLOSINGS, {}, {})


def _run_of(graph: WordGraph, words: Words, start: int) -> int:
    """How far the graph's sentences reach from `start`, one after another."""
    reached = {start}
    for at in range(start, len(words)):
        if at in reached:
            reached |= {at + length for length, _ in graph.prefixes(words[at:])}
    return max(reached)


def _false_starts(words: Words) -> set[int]:
    """Words that are said again at once. Digits and letters may well be meant twice."""
    return {
        place
        for size in range(1, _LONGEST_FALSE_START + 1)
        for at in range(len(words) - 2 * size + 1)
        if (run := words[at : at + size]) == words[at + size : at + 2 * size]
        and NUMBER_WORDS.isdisjoint(run)
        and max(map(len, run)) > 1
        for place in range(at, at + size)
    }


@lru_cache(maxsize=256)
def empty_places(words: Words) -> frozenset[int]:
    """The places of the words that a phrase need not account for."""
    places = [at for at, word in enumerate(words) if word not in _ANYWHERE]
    rest = tuple(words[at] for at in places)
    openings, closings = courtesy_graphs()
    opened = _run_of(openings, rest, 0)
    closed = next(at for at in range(len(rest) + 1) if _run_of(closings, rest, at) == len(rest))
    inner = {places[at] for at in set(range(opened, closed)) - _false_starts(rest)}
    return frozenset(range(len(words))) - inner
