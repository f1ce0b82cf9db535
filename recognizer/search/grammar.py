"""What the recognizer listens for: the phrases, and a looser model of wording near them."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import Words
from recognizer.search.examples import Examples
from recognizer.search.word_graph import DICTATION, Arc, Call, WordGraph

UNKNOWN_WORDS = Call(None, DICTATION)
UNKNOWN_SOUND = Call(None, "<sound>")

_EDGE = ""


class Grammar:
    """The sentences that may be said now, in their language."""

    def __init__(
        self,
        language: SpokenLanguage,
        phrases: Sequence[WordGraph],
        samples: Sequence[WordGraph] = (),
    ) -> None:
        self.language = language
        self.phrase_graphs, self.sample_graphs = phrases, samples
        self._graphs = [*phrases, *samples]
        self.phrases = WordGraph()
        self.command_of: dict[int, int] = {}
        """For each final state, which of the graphs it comes from."""
        for number, graph in enumerate(phrases):
            offset = len(self.phrases.arcs)
            self.phrases.add_arc(0, None, offset)
            self.phrases.arcs += [
                [arc._replace(target=arc.target + offset) for arc in arcs] for arcs in graph.arcs
            ]
            self.phrases.finals |= {state + offset: cost for state, cost in graph.finals.items()}
            self.command_of |= {state + offset: number for state in graph.finals}
        labels = (label for graph in self._graphs for label in graph.labels())
        self.calls = {label.source: label for label in labels if isinstance(label, Call)}
        """One of the slots of each source."""
        self.sources = set(self.calls)

    @cached_property
    def examples(self) -> Examples:
        """Sentences of the phrases and the samples."""
        return Examples(self._graphs)

    @cached_property
    def followers(self) -> Mapping[str | Call, set[str | Call]]:
        """For each word and slot of the phrases and samples, those that come right after it."""
        followers: dict[str | Call, set[str | Call]] = defaultdict(set)
        for example in self._graphs:
            _collect_followers(example, followers)
        return {_EDGE: set(), **followers}

    @cached_property
    def dictating_samples(self) -> WordGraph:
        """In the bigram, a dictated "am" would lose to "and" for being no word of the phrases."""
        dictating = [
            graph
            for graph in self.sample_graphs
            if any(isinstance(one, Call) and one.source == DICTATION for one in graph.labels())
        ]
        graph = Grammar(self.language, dictating).phrases
        graph.finals = {state: cost + tuning.LEAVING_COST for state, cost in graph.finals.items()}
        return graph

    @cached_property
    def with_unknown_word(self) -> WordGraph:
        """The phrases with one more word anywhere, which is heard by its phones alone."""
        graph, size = WordGraph(), len(self.phrases.arcs)
        graph.arcs = [list(arcs) for arcs in self.phrases.arcs]
        for state, arcs in enumerate(graph.arcs):
            # One way in for each place between words is enough.
            if state in self.phrases.finals or any(arc.label for arc in arcs):
                arcs.append(Arc(state + size, UNKNOWN_SOUND, tuning.UNKNOWN_SOUND_COST))
        graph.arcs += [
            [arc._replace(target=arc.target + size) for arc in arcs] for arcs in self.phrases.arcs
        ]
        graph.finals = {state + size: cost for state, cost in self.phrases.finals.items()}
        return graph

    @cached_property
    def in_a_row(self) -> WordGraph:
        """Phrases joined by "and" or "then". After "and", a further name may stand alone."""
        if not (joiners := self.language.command_joiners):
            return self.phrases
        graph = WordGraph()
        graph.arcs, graph.finals = [[*arcs] for arcs in self.phrases.arcs], {}
        ended = graph.add_state()
        graph.finals[ended] = 0.0
        for state, cost in self.phrases.finals.items():
            graph.add_arc(state, None, ended, cost)
        joined = graph.add_arc(ended, joiners.also, cost=tuning.LEAVING_COST)
        graph.add_arc(ended, joiners.then, 0, tuning.LEAVING_COST)
        for word in (None, joiners.then):
            graph.add_arc(joined, word, 0)
        named = graph.add_arc(joined, joiners.article)
        graph.add_arc(joined, None, named)
        for source, call in self.calls.items():
            if source != DICTATION:
                graph.add_arc(named, call, ended, tuning.BACK_OFF_COST)
        return graph

    @cached_property
    def loose(self) -> WordGraph:
        """A back-off bigram over words and slots, with a loop through unknown words."""
        followers = self.followers
        # Dictation could swallow anything here. Unknown words stand in for it, at their price.
        known = [
            label
            for label in followers
            if label != _EDGE and not (isinstance(label, Call) and label.source == DICTATION)
        ]
        graph = WordGraph()
        states = {label: graph.add_state() for label in known}
        own = {label: tuning.ONE_SOUND_COST * self._is_one_sound(label) for label in known}
        start, backed_off = graph.add_arc(0, None, cost=tuning.LEAVING_COST), graph.add_state()
        contexts = Counter(label for after in followers.values() for label in after)
        total = contexts.total()
        for label, state in [*states.items(), (_EDGE, start)]:
            choice = math.log(len(followers[label]) + 1)
            for follower in sorted(followers[label] & states.keys(), key=states.__getitem__):
                cost = tuning.KNOWN_PAIR_WEIGHT * choice + own[follower]
                graph.add_arc(state, follower, states[follower], cost)
            graph.add_arc(state, None, backed_off, tuning.BIGRAM_WEIGHT * choice)
            if _EDGE in followers[label] and label != _EDGE:
                graph.finals[state] = tuning.KNOWN_PAIR_WEIGHT * choice
        for label, state in states.items():
            cost = tuning.BIGRAM_WEIGHT * math.log(total / contexts[label])
            graph.add_arc(backed_off, label, state, cost + own[label] + tuning.BACK_OFF_COST)
        graph.add_arc(backed_off, UNKNOWN_WORDS, backed_off, tuning.UNKNOWN_RUN_COST)
        graph.finals[backed_off] = tuning.LOOSE_END_COST
        return graph

    def _is_one_sound(self, label: str | Call) -> bool:
        return isinstance(label, str) and len(self.language.pronounce(label)[0][0]) == 1


def _reachable(graph: WordGraph) -> list[int]:
    """The states that some beginning of a sentence leads to, in their order."""
    reached, waiting = {0}, [0]
    while waiting:
        new = {arc.target for arc in graph.arcs[waiting.pop()]} - reached
        reached |= new
        waiting += new
    return sorted(reached)


def _collect_followers(graph: WordGraph, followers: dict[str | Call, set[str | Call]]) -> None:
    """Read neighbouring labels off the graph, which may hold far too many sentences to list."""
    onward: dict[int, set[str | Call]] = {}
    # A label that no sentence reaches would follow nothing, and so have no likelihood at all.
    arcs = (arc for state in _reachable(graph) for arc in graph.arcs[state])
    arrivals = [(arc.label, arc.target) for arc in arcs if arc.label]
    for label, state in [(_EDGE, 0), *arrivals]:
        if state not in onward:
            reached = graph.closure(state)
            onward[state] = {arc.label for at in reached for arc in graph.arcs[at] if arc.label}
            if any(at in graph.finals for at in reached):
                onward[state].add(_EDGE)
        followers[label] |= onward[state]


def dictation_graph(transcript: str, language: SpokenLanguage, whole: bool = False) -> WordGraph:
    """Any unbroken run of the words that the free text decoder heard, or only all of them."""
    graph = WordGraph()
    previous = 0
    for token in transcript.split():
        if spoken := language.readings(token):
            end = graph.add_state()
            for words in spoken:
                for source in {previous} if whole else {0, previous}:
                    graph.add_words(source, words, end, token, tuning.DICTATED_WORD_COST)
            if whole:
                graph.finals.clear()
            graph.finals[end], previous = 0.0, end
    return graph


def transcript_with_names(words: Words, calls: Sequence[Call]) -> WordGraph:
    """The words, with at least one run of them replaced by an entry of a list."""
    graph = WordGraph()
    before = [0, *(graph.add_state() for _ in words)]
    skipping, after = ([graph.add_state() for _ in before] for _ in range(2))
    for place, word in enumerate(words):
        for states in (before, after):
            graph.add_arc(states[place], word, states[place + 1])
            for call in calls:
                graph.add_arc(states[place], call, skipping[place + 1], tuning.NAME_COST)
        graph.add_arc(skipping[place], None, skipping[place + 1])
        graph.add_arc(skipping[place + 1], None, after[place + 1])
    graph.finals[after[-1]] = 0.0
    return graph


def unknown_cost(word_count: int) -> float:
    """What the loose model charges for a sentence made of unknown words alone."""
    words = tuning.DICTATED_WORD_COST * word_count
    return tuning.LEAVING_COST + tuning.UNKNOWN_RUN_COST + words + tuning.LOOSE_END_COST
