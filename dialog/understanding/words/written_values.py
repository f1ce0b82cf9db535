"""Goes back from a mention's normalised words to what was typed or dictated."""

from dialog.languages.language import Language
from dialog.values.mentions import Mention
from recognizer.languages.words import Words, key_of
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION, Call


def written(hypothesis: Hypothesis, mention: Mention, language: Language) -> str:
    """Return a mention as it was typed or dictated, with its case, digits and punctuation."""
    for span in hypothesis.spans:
        if (span.start, span.end) == mention[:2]:
            return span.text.strip(",")
    tokens: list[str] = []
    position = 0
    for token in hypothesis.text.split():
        length = len(language.normalise(token))
        trailing_sign = not length and tokens and position == mention.end == len(hypothesis.words)
        if mention.start <= position < mention.end or trailing_sign:
            tokens.append(token)
        position += length
    words, text = hypothesis.words[mention.start : mention.end], " ".join(tokens).strip(",")
    return text if language.normalise(text) == words else " ".join(words)


def with_written_value(
    hypothesis: Hypothesis, mention: Mention, call: Call, language: Language
) -> Mention:
    """Return the mention with dictated text as its value, or with just the entry that was typed."""
    text = written(hypothesis, mention, language)
    if call.source == DICTATION:
        return mention._replace(values=(text,))
    if hypothesis.is_typed and text in mention.values:
        # Typing tells "Jo Anne" from "Joanne", and "AL" from "Al".
        return mention._replace(values=tuple(value for value in mention.values if value == text))
    return mention


def is_other_words(hypothesis: Hypothesis, mention: Mention, language: Language) -> bool:
    """Whether real words were taken for a typo: "garage floor" may not mean "garage door"."""
    said = hypothesis.words[mention.start : mention.end]
    are_real = mention.similarity < 1 and all(map(language.is_word, said))
    return are_real and not is_variant(said, mention.values[0], language)


def is_variant(said: Words, entry: str, language: Language) -> bool:
    """Whether the words are the entry's in the plural or singular, or sound like them."""
    name = language.normalise(entry)
    differ_in_number = language.inflection.differ_in_number(key_of(said), key_of(name))
    return differ_in_number or language.sound_alike(said, name)
