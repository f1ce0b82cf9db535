"""Turns English text as it is written into lower-case words as they are spoken."""

import re
from functools import lru_cache
from itertools import islice, product

from recognizer.languages.en.dictionary import look_up
from recognizer.languages.en.numbers import cardinal, number_readings, ordinal
from recognizer.languages.words import Numeral, Words, to_ascii

MAX_READINGS = 24
_LONGEST_INITIALISM = 6
_TOKEN = re.compile(
    r"\d+(?i:st|nd|rd|th)\b|\d{1,2}(?::\d\d){1,2}(?!\d)"
    r"|(?<=\d\.)\d+|\d+(?=\.\d+\.\d)"  # The dots of "21.04.2031" are no decimal points.
    r"|(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|(?<![\w.])\.\d+"
    r"|[A-Za-z]+(?:'[A-Za-z]+)*|[&+@%]|(?:(?<![^\s(])|(?<=\d[eE]))-(?=\.?\d)"
    r"|(?<=\d)[~/:.,^*](?=\d)|[<>](?=\d)"
)
_DASH = re.compile(r"(?<=\d)-(?=\d)")
"""It is rewritten as a tilde, to tell it from a minus sign."""
_DASHED = re.compile(r"(?:^|[^\d\s]\s+)- +([\d,]*\.?\d+)")
_SIGNS = {
    "~": "dash", "/": "slash", ":": "colon", ".": "dot", ",": "comma", "^": "caret", "*": "star",
    "<": "under", ">": "over",
}  # fmt: skip
"""Dropped, they would make 12 of "1/2". In a name such as "24/7" they may go unsaid."""
_CURRENCIES = {"$": "dollars", "£": "pounds", "€": "euros", "¥": "yen", "₹": "rupees", "¢": "cents"}
_PRICE = re.compile(r"([$£€¥₹]) ?(-?)(\.?\d+(?:[.,]\d+)*)|(?<=\d) ?([$£€¥₹¢])(?!\d)")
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


def _price_in_words(price: re.Match[str]) -> str:
    if price[4]:
        return f" {_CURRENCIES[price[4]]} "
    gap = "" if price.string[: price.start()].endswith("-") else " "
    return f"{gap}{price[2]}{price[3]} {_CURRENCIES[price[1]]} "


def _tokens(text: str) -> list[str]:
    if "$" in text or not text.isascii():
        text = to_ascii(_PRICE.sub(_price_in_words, text).replace("\N{DEGREE SIGN}", " degrees "))
    return _TOKEN.findall(_DASH.sub("~", text) if "-" in text else text)


def _is_numeral(token: str) -> bool:
    return token[0].isdigit() or token[-1].isdigit()


@lru_cache(maxsize=4096)
def _token_readings(token: str, spell_capitals: bool) -> tuple[str, ...]:
    if _is_numeral(token):
        return tuple(number_readings(token))
    if token in _SIGNS:
        said = (_SIGNS[token], "point") if token == "." else (_SIGNS[token],)
        return ("", *said) if spell_capitals else said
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
    dashed = _DASHED.findall(to_ascii(text)) if "- " in text or not text.isascii() else ()
    return tuple(word for token in _tokens(text) for word in _plain_words(token, token in dashed))


@lru_cache(maxsize=4096)
def _plain_words(token: str, follows_dash: bool) -> Words:
    words = tuple(_token_readings(token, False)[0].split())
    if not _is_numeral(token):
        return words
    return (Numeral.of(token.lower(), words, follows_dash), *words[1:])


def as_written(words: Words) -> str:
    """Normalised words for a prompt, with typed numerals and their signs as they were."""
    signs = {word: sign.replace("~", "-") for sign, word in _SIGNS.items()}
    text, at = "", 0
    while at < len(words):
        word, after = words[at], words[at + 1 : at + 2]
        if isinstance(word, Numeral):
            text, at = f"{text}{word.written} ", at + len(word.words)
        elif word in signs and text[-2:-1].isdigit() and after and isinstance(after[0], Numeral):
            text, at = text[:-1] + signs[word], at + 1
        else:
            text, at = f"{text}{word} ", at + 1
    return text.strip()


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
