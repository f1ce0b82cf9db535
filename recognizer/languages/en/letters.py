"""How English letters and digits sound when a string is spelt out."""

from string import ascii_lowercase, digits

from recognizer import tuning
from recognizer.languages.en.lexicon import english_pronunciations
from recognizer.languages.en.numbers import cardinal
from recognizer.languages.language import SpeltSign
from recognizer.languages.phones import parse_phones

_ACCENTS = {
    "h": ["HH EY CH", "EH CH", "HH EH CH"], "k": ["G EY"], "p": ["B IY"], "q": ["G Y UW"],
    "r": ["AA", "AA R AH"], "t": ["D IY"], "v": ["W IY"], "w": ["D AH B Y UW", "D AH B L UW"],
    "z": ["S IY"], "zed": ["JH EH D", "S EH D"],
    **{letter: [f"Y EH {letter.upper()}"] for letter in "flmns"},
}  # fmt: skip
"""How letters sound without aspiration, without a final R, and in Irish or Indian English."""


def english_signs() -> list[SpeltSign]:
    """Return each way to say each letter and digit, also doubled and with an accent."""
    singles = {letter: letter for letter in ascii_lowercase} | {"zed": "z"}
    singles |= {cardinal(int(digit)): digit for digit in digits}
    double, signs = english_pronunciations("double")[0][0], []
    for word, written in singles.items():
        sounds = [(parse_phones("EY"), 0.0)] if word == "a" else [*english_pronunciations(word)]
        sounds += [(parse_phones(text), tuning.ACCENT_COST) for text in _ACCENTS.get(word, ())]
        for phones, cost in sounds:
            signs.append(SpeltSign((word,), written, phones, cost))
            if len(word) == 1 and word != "u":  # "Double u" is W.
                signs.append(SpeltSign(("double", word), 2 * written, double + phones, cost))
    return signs
