"""What the recognizer is told to listen for: the phrases, and what must not be taken for them."""

from functools import cache, lru_cache

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.phrases.templates import compile_templates
from dialog.model.talk_model import Expectation
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import WordGraph


@cache
def _asides(language: Language) -> WordGraph:
    """What people say most often around any command, so that it is heard for what it is."""
    return compile_templates(language.courtesy.asides, language)


def _with_foils(phrases: WordGraph, language: Language) -> WordGraph:
    """A recognizer that knows only "unlock the door" hears that for "lock the door" as well."""
    graph = WordGraph()
    graph.finals = phrases.finals
    graph.arcs = [
        arcs
        + [
            arc._replace(label=foil, written=foil, cost=arc.cost + tuning.FOIL_COST)
            for arc in arcs
            if isinstance(arc.label, str)
            for foil in language.opposites.foils_of(arc.label)
        ]
        for arcs in phrases.arcs
    ]
    return graph


def _as_spoken(phrases: WordGraph, language: Language) -> WordGraph:
    """With foils, and with a polite ending: in a row of toppings, "please" would become peas."""
    graph = _with_foils(phrases, language)
    ended, thanked = graph.add_state(), graph.add_state()
    for state, cost in phrases.finals.items():
        graph.add_arc(state, None, ended, cost + tuning.POLITE_ENDING_COST)
    for ending in language.courtesy.endings:
        # With no written form, a Kaldi model of another language is not asked for them.
        graph.add_words(ended, tuple(ending.split()), thanked)
    graph.finals = {**graph.finals, thanked: 0.0}
    return graph


def _as_commanded(phrases: WordGraph, language: Language) -> WordGraph:
    """An order's phrases can explain nearly any words, unless their unusual turns cost more."""
    graph, price = _as_spoken(phrases, language), tuning.UNUSUAL_TURN_COST
    for arcs in graph.arcs[: len(phrases.arcs)]:
        for at, arc in enumerate(arcs):
            if arc.cost and not arc.label and arc.target < len(phrases.arcs):
                arcs[at] = arc._replace(cost=arc.cost * price)
    return graph


@lru_cache(maxsize=128)
def grammar_of(expectations: tuple[Expectation, ...], language: Language) -> Grammar:
    """Return what the recognizer listens for while these things may be said."""
    samples = [expectation.samples for expectation in expectations if expectation.samples]
    # A secret that is said out of turn must be heard for what it is, so that it can be hidden.
    commands = (expectation.command for expectation in expectations if expectation.command)
    samples += [graph for command in commands for graph in command.secret_phrases]
    phrases = [
        expectation.phrases.derived(
            _as_commanded if expectation.role == "command" else _as_spoken, language
        )
        for expectation in expectations
    ]
    return Grammar(language, phrases, [*samples, _asides(language)])
