"""Zo, a made-up language with the least that a conversation needs."""

from dialog.languages.language import Language
from dialog.languages.phrasing import Replies
from dialog.values.grammar import ValueGrammar
from dialog.values.patterns import read, table

NUMBERS = {"mi": 1, "mimi": 2, "ruk": 3, "rukmi": 4, "tal": 5}


def number_grammar(options):
    def admit(number):
        options.limits.check(number)
        return number

    allowed = f"{options.limits.low:g} go {options.limits.high:g}"
    return ValueGrammar(read(int, table(NUMBERS)), allowed, lambda chance: "mi", admit)


class Zo(Language):
    code = "zo"
    replies = Replies(yes="(ha|ha ha)", no="nu", built_in={"cancel": "fin"})
    value_grammars = {"number": number_grammar}
    messages = {
        "noMatch": "Wob?",
        "outOfRange": "{heard} nu. {range}.",
        "correct": "Ke nu?",
        "cancelled": "Finna.",
        "meant": "{heard} ke?",
    }


LANGUAGE = Zo()
