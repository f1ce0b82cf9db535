"""Draws values to put into the marks of model-written replies."""

from itertools import islice
from random import Random

from dialog.languages import language_for
from dialog.languages.en.values.date_words import MONTHS, WEEKDAYS
from dialog.understanding.replies.labels import WordHint

_LISTED = {
    "person": "mom dad grace will mark bill rose david maria smith green hope frank joy june",
    "place": "paris boston york reading nice bath mobile downtown home phoenix buffalo orange",
    "thing": "checking savings large small medium economy business standard red blue pizza "
    "cheese window aisle express regular double single premium cash visa jazz italian fan",
}
"""Entries that are one word of the dictionary. The reader masks all others."""
_SYLLABLES = "ka zor vi len mar ton bru sha del quin ford ash bel ro nu ley wick pa mi gar".split()
TYPES = (*_LISTED, "number", "date", "time", "money")
VERBS = (
    "send call pay play delete transfer cancel remove save print add set start open lock unlock "
    "move change text email post dial close schedule ship submit erase block share renew return "
    "stop forward archive upgrade report sell run"
).split()
NOUNS = (
    "table ticket order appointment payment transfer booking reservation room ride message visit "
    "delivery call alarm timer seat flight meeting parcel refund subscription car tour"
).split()


def draw_value(kind: str, chance: Random) -> tuple[str, WordHint]:
    """Return a value as text, and what the reader would know of it.

    Now and then it knows nothing, since the name is in no list or the form has no such slot.
    """
    if kind in _LISTED:
        if chance.random() < 0.12:
            return " ".join(
                _made_up_name(chance) for _ in range(chance.randint(1, 2))
            ), WordHint.NONE
        is_masked = chance.random() < 0.55
        masked = language_for().typical_values["entry"]
        return masked if is_masked else chance.choice(_LISTED[kind].split()), WordHint.ENTRY
    text = {"number": _number, "date": _date, "time": _time, "money": _money}[kind](chance)
    return text, WordHint.NONE if chance.random() < 0.07 else WordHint.TYPED


def draw_text(chance: Random) -> str:
    """Return a word or three that could be dictated as a name or a title."""
    plain = [*NOUNS, *" ".join(_LISTED.values()).split()]
    words = (chance.choice([_made_up_name(chance), chance.choice(plain)]) for _ in range(3))
    return " ".join(islice(words, chance.randint(1, 3)))


def _made_up_name(chance: Random) -> str:
    return "".join(chance.choices(_SYLLABLES, k=chance.randint(2, 3)))


def _number(chance: Random) -> str:
    if chance.random() < 0.04:  # Such as a customer number.
        return " ".join(chance.choices("0123456789", k=chance.randint(4, 7)))
    return str(chance.randint(1, chance.choice([2, 4, 6, 6, 12, 12, 60, 2000])))


def _money(chance: Random) -> str:
    amount = chance.randint(2, chance.choice([50, 500])) * chance.choice([1, 5, 10])
    return f"{amount} {chance.choice(['dollars', 'dollars', 'bucks', 'euros', 'pounds', ''])}"


def _date(chance: Random) -> str:
    day, month = language_for().ordinal(chance.randint(1, 30)), chance.choice(MONTHS)
    weekday, week = chance.choice(WEEKDAYS), chance.choice(["this", "next"])
    nearby = chance.choice(
        ["today", "tomorrow", "tonight", "the day after tomorrow", "in two days"]
    )
    forms = [weekday, weekday, nearby, nearby, f"{week} {weekday}", f"{weekday} {week} week"]
    forms += [f"the {day}", f"{month} {day}", f"the {day} of {month}", f"{day} of {month}"]
    forms += [f"the {day} of this month", f"{month} {day} {chance.randint(1950, 2035)}"]
    return chance.choice(forms)


def _time(chance: Random) -> str:
    hour, half = chance.randint(1, 12), chance.choice(["am", "pm"])
    clock = f"{hour}:{chance.choice(['15', '30', '45', '10'])}"
    part = chance.choice(["morning", "afternoon", "evening"])
    near = chance.choice(["half past", "quarter past", "quarter to", "a quarter to"])
    forms = [f"{hour}", f"{hour} {half}", f"{hour} {half}", clock, f"{clock} {half}", "noon"]
    forms += [f"{near} {hour}", f"{hour} o'clock", f"{clock} in the {part}", f"{part} {clock}"]
    forms += [f"{near} {hour} in the {part}", f"{hour} in the {part}"]
    return chance.choice(forms)
