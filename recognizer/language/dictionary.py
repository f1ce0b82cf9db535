"""The CMU Pronouncing Dictionary, as the pocketsphinx wheel carries it."""

from functools import cache

from recognizer.assets import file_in_wheel
from recognizer.language.phones import Pronunciation, parse_phones


@cache
def dictionary_lines() -> dict[str, str]:
    """Headword to unparsed phones. Further variants are headed "word(2)", "word(3)"."""
    path = file_in_wheel("pocketsphinx", "model/en-us/cmudict-en-us.dict", "pocketsphinx>=5")
    return dict(line.split(" ", 1) for line in path.read_text("utf-8").splitlines())


def look_up(word: str) -> list[Pronunciation]:
    """Every listed variant of a lower-case word; none if it is not listed."""
    lines = dictionary_lines()
    variants: list[Pronunciation] = []
    headword = word
    while headword in lines:
        variants.append(parse_phones(lines[headword]))
        headword = f"{word}({len(variants) + 1})"
    return variants
