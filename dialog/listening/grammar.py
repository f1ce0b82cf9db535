"""What the recognizer is told to listen for: the phrases, and what must not be taken for them."""

from functools import cache, lru_cache

from dialog import tuning
from dialog.matching.opposites import foils_of
from dialog.model.talk_model import Listener
from dialog.model.templates import compile_templates
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import WordGraph

_ASIDES = [
    "[okay|hey] (can|could|would|will) you [please]", "[okay] go ahead and", "I'd like to",
    "(um|uh)", "for me", "(it|her|him|them)", "(thanks|thank you)", "(I mean|no sorry|no wait)",
    "(should|did|can) (I|you)", "(don't|do not)",
]  # fmt: skip
_POLITE_ENDINGS = ("please", "thanks", "thank you")


@cache
def _asides() -> WordGraph:
    """What people say most often around any command, so that it is heard for what it is."""
    return compile_templates(_ASIDES, {}, {})


def _with_foils(phrases: WordGraph) -> WordGraph:
    """A recognizer that knows only "unlock the door" hears that for "lock the door" as well."""
    graph = WordGraph()
    graph.finals = phrases.finals
    graph.arcs = [
        arcs
        + [
            arc._replace(label=foil, written=foil, cost=arc.cost + tuning.FOIL_COST)
            for arc in arcs
            if isinstance(arc.label, str)
            for foil in foils_of(arc.label)
        ]
        for arcs in phrases.arcs
    ]
    return graph


def _as_spoken(phrases: WordGraph) -> WordGraph:
    """With foils, and with a polite ending: in a row of toppings, "please" would become peas."""
    graph = _with_foils(phrases)
    ended, thanked = graph.add_state(), graph.add_state()
    for state, cost in phrases.finals.items():
        graph.add_arc(state, None, ended, cost + tuning.POLITE_ENDING_COST)
    for ending in _POLITE_ENDINGS:
        # With no written form, a Kaldi model of another language is not asked for them.
        graph.add_words(ended, tuple(ending.split()), thanked)
    graph.finals = {**graph.finals, thanked: 0.0}
    return graph


def _as_commanded(phrases: WordGraph) -> WordGraph:
    """An order's phrases can explain nearly any words, unless their unusual turns cost more."""
    graph, price = _as_spoken(phrases), tuning.UNUSUAL_TURN_COST
    for arcs in graph.arcs[: len(phrases.arcs)]:
        for at, arc in enumerate(arcs):
            if arc.cost and not arc.label and arc.target < len(phrases.arcs):
                arcs[at] = arc._replace(cost=arc.cost * price)
    return graph


@lru_cache(maxsize=128)
def grammar_of(listeners: tuple[Listener, ...]) -> Grammar:
    samples = [listener.samples for listener in listeners if listener.samples]
    # A secret that is said out of turn must be heard for what it is, so that it can be hidden.
    commands = (listener.command for listener in listeners if listener.command)
    samples += [graph for command in commands for graph in command.secret_phrases]
    phrases = [
        listener.phrases.derived(_as_commanded if listener.role == "command" else _as_spoken)
        for listener in listeners
    ]
    return Grammar(phrases, [*samples, _asides()])
