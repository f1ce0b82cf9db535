"""English, as the recognizer needs it."""

from collections.abc import Iterable

from recognizer.languages.en import dictionary, g2p, letters, lexicon, normalise, numbers, spellings
from recognizer.languages.language import (
    CommandJoiners,
    Pronunciations,
    Spelling,
    SpeltSign,
    SpokenLanguage,
)
from recognizer.languages.words import Words


class SpokenEnglish(SpokenLanguage):
    """American English with the CMU Pronouncing Dictionary."""

    code = "en"
    written_fillers = frozenset("uh uhm um umm er erm ah eh".split())
    negations = ("no", "not", "don't", "never")
    one_letter_words = frozenset("ai")
    two_digit_numbers = frozenset(
        "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen "
        "twenty thirty forty fifty sixty seventy eighty ninety".split()
    )
    command_joiners = CommandJoiners("and", "then", "the", frozenset(["and", "then", "in", "an"]))
    example_marker = ("as", "in")
    short_example_markers = frozenset(["for", "like"])

    @property
    def pronunciation_version(self) -> str:
        return str(len(g2p.shipped_model().arc_cost))  # Each training gives another size.

    def normalise(self, text: str) -> Words:
        return normalise.normalise(text)

    def readings(self, text: str) -> list[Words]:
        return normalise.readings(text)

    def as_written(self, words: Words) -> str:
        return normalise.as_written(words)

    def cardinal(self, number: int) -> str:
        return numbers.cardinal(number)

    def ordinal(self, number: int) -> str:
        return numbers.ordinal(number)

    def is_word(self, word: str) -> bool:
        return bool(dictionary.look_up(word))

    def dictionary_words(self) -> Iterable[str]:
        return (line[: line.index(" ")] for line in dictionary.dictionary_lines())

    def pronunciations(self, word: str) -> Pronunciations:
        return lexicon.english_pronunciations(word)

    def other_spellings(self, word: str) -> list[Spelling]:
        return spellings.other_spellings(word)

    def has_capital(self, word: str) -> bool:
        return word == "i" or word.startswith("i'")

    def spelt_signs(self) -> list[SpeltSign]:
        return letters.english_signs()


SPOKEN_ENGLISH = SpokenEnglish()
