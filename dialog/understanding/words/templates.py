"""Finds a language's own turns of phrase among the words of an utterance."""

from collections.abc import Iterator
from functools import lru_cache

from dialog.languages.language import Language
from dialog.model.phrases.templates import compile_templates
from recognizer.languages.words import Words
from recognizer.search.word_graph import WordGraph


@lru_cache(maxsize=1024)
def graph_of_template(template: str, language: Language) -> WordGraph:
    """Return the graph of one template. An empty one has no sentence."""
    return compile_templates(filter(None, [template.strip()]), language)


def places_of(template: str, words: Words, language: Language) -> Iterator[tuple[int, int]]:
    """Yield the start and the end of each stretch that is a sentence of the template."""
    graph = graph_of_template(template, language)
    for start in range(len(words)):
        yield from (
            (start, start + length) for length, _ in graph.prefixes(words[start:]) if length
        )
