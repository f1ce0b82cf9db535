"""The one normaliser: from text as it is written to lower-case words as they are spoken."""

import re
import unicodedata
from functools import lru_cache
from itertools import islice, product

from anyascii import anyascii

from recognizer.language.dictionary import look_up
from recognizer.language.numbers import cardinal, number_readings, ordinal

Words = tuple[str, ...]

MAX_READINGS = 24
_LONGEST_INITIALISM = 6
_TOKEN = re.compile(
    r"\d+(?i:st|nd|rd|th)\b|\d{1,2}:\d\d(?!\d)|(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
    r"|[A-Za-z]+(?:'[A-Za-z]+)*|[&+@%]|(?<![^\s(])-(?=\d)"
)
_ROMAN = {name: n for n, name in enumerate("II III IV V VI VII VIII IX X".split(), start=2)}
ABBREVIATIONS = {
    "&": ["and"], "+": ["plus"], "@": ["at"], "%": ["percent"], "-": ["minus"],
    "mr": ["mister"], "mrs": ["missus"], "prof": ["professor", "prof"],
    "jr": ["junior"], "sr": ["senior"], "dr": ["doctor", "drive"], "st": ["saint", "street"],
    "mt": ["mount"], "ft": ["fort", "feet"], "ave": ["avenue", "ave"], "rd": ["road"],
    "blvd": ["boulevard"], "hwy": ["highway"], "ln": ["lane"], "dept": ["department"],
    "ltd": ["limited"], "intl": ["international"], "vs": ["versus"], "ok": ["okay"],
    "oz": ["ounce", "ounces", "oz"], "km": ["kilometers"], "kg": ["kilograms"],
}  # fmt: skip


def to_ascii(text: str) -> str:
    """Transliterate letters and punctuation, and drop emoji and other pictures."""
    if text.isascii():
        return text
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{DEGREE SIGN}", " degrees ")
    composed = unicodedata.normalize("NFC", text.replace("´", "'"))
    return anyascii(
        "".join(" " if unicodedata.category(c)[0] == "S" and c != "+" else c for c in composed)
    )


def _tokens(text: str) -> list[str]:
    plain = to_ascii(text)
    if "$" in plain:
        plain = re.sub(r"\$(\d+(?:[.,]\d+)*)", r" \1 dollars ", plain)
    return _TOKEN.findall(plain)


@lru_cache(maxsize=4096)
def _token_readings(token: str, spell_capitals: bool) -> tuple[str, ...]:
    if token[0].isdigit():
        return tuple(number_readings(token))
    word = token.lower()
    readings = list(ABBREVIATIONS.get(word, [word]))
    vowelless = word.isalpha() and word not in ABBREVIATIONS and not re.search("[aeiouy]", word)
    capitals = token.isalpha() and token.isupper()
    if spell_capitals and 1 < len(token) <= _LONGEST_INITIALISM and (capitals or vowelless):
        letters = " ".join(word)
        spelt = [letters, re.sub(r"(\w) \1", r"double \1", letters)]
        if look_up(word):
            readings += spelt
        else:
            readings = spelt + (readings if not vowelless else [])
        if word[0] in "kw" and len(word) == 4 and re.search("[aeiouy]", word[1:]):
            readings.append(f"{word[0]} {word[1:]}")  # Stations are called "K-Rock" and the like.
    if spell_capitals and token in _ROMAN:
        readings += [cardinal(_ROMAN[token]), f"the {ordinal(_ROMAN[token])}"]
    return tuple(dict.fromkeys(readings))


def normalise(text: str) -> Words:
    """The plainest reading, whatever the letter case. Texts are compared in this form."""
    spoken = (_token_readings(token, False)[0] for token in _tokens(text))
    return tuple(" ".join(spoken).split())


def readings(text: str) -> list[Words]:
    """The ways to say a name. There are none if it has no letter or digit."""
    choices = [_token_readings(token, True) for token in _tokens(text)]
    if not any(character.isalnum() for character in text) or not choices:
        return []
    # When there are too many combinations, these still give each token all its readings.
    in_step = (
        [options[min(rank, len(options) - 1)] for options in choices]
        for rank in range(max(map(len, choices)))
    )
    combinations = [*in_step, *islice(product(*choices), MAX_READINGS)]
    found = dict.fromkeys(tuple(" ".join(parts).split()) for parts in combinations)
    return list(found)[:MAX_READINGS]


def letters_of(text: str) -> str:
    """Only the letters and digits, so that "K.N.C.T." equals "k n c t"."""
    return re.sub("[^a-z0-9]", "", to_ascii(text).lower())
