"""How people choose in English among what is offered."""

from collections.abc import Iterator

from dialog.languages.phrasing import Choosing, Comparison, Measure
from dialog.languages.word_classes import word_set

_EARLIEST = "earliest|soonest|(first|next) available|as (soon|early) as possible|asap|early one"
_CHEAPEST = "cheapest|least expensive|cheap one"
_SHORTEST = "shortest|fastest|quickest|(short|fast) one"
_GRADES: list[tuple[Measure, int, str, str, str]] = [
    # The measure, its direction, and the words for the most, for more, and for too little of that.
    ("time", -1, _EARLIEST, "earlier|sooner", "late"),
    ("time", 1, "latest|late one|as late as possible", "later", "early|soon"),
    ("money", -1, _CHEAPEST, "cheaper|less expensive", "expensive|much|pricey"),
    ("money", 1, "most expensive|priciest|expensive one", "more expensive|dearer", "cheap"),
    ("length", -1, _SHORTEST, "shorter|faster|quicker", "long|slow"),
    ("length", 1, "longest|slowest|long one", "longer|slower", "short"),
    ("distance", -1, "nearest|closest", "nearer|closer", "far"),
    ("distance", 1, "furthest|farthest", "further|farther", "close|near"),
    ("size", -1, "smallest|small one", "smaller", "big|large"),
    ("size", 1, "biggest|largest|(big|large) one", "bigger|larger", "small"),
    ("rating", 1, "(best|highest|top) rated", "(better|higher) rated", ""),
    ("any", -1, "lowest|fewest|least", "lower|fewer", "high"),
    ("any", 1, "highest|most", "higher", "low"),
]  # fmt: skip


def _comparisons() -> Iterator[tuple[str, Comparison]]:
    for measure, sign, most, more, lacking in _GRADES:
        yield f"({most})", Comparison(measure, sign, "most")
        yield f"({more})", Comparison(measure, sign, "more")
        if lacking:
            yield f"too ({lacking})", Comparison(measure, sign, "too")


CHOOSING = Choosing(
    positions={
        "[the] (former|top one)": 1,
        "[the] (latter|final one)": -1,
        "[the] middle [one]": 0,
    },
    comparisons=dict(_comparisons()),
    limits={
        "(under|below|(less|cheaper|shorter) than|at most|up to|within|no more than)": -1,
        "(over|above|(more|longer) than|at least)": 1,
    },
    definite=word_set("the that"),
    stand_ins=word_set("one"),
    others="(else|other[s]|another|different|more|next|rest|alternative[s]|go on|keep going)",
    questions={
        "(how much|cost|costs|price|how expensive)": "money",
        "(when|what time|(what|which) (day|date))": "time",
        "how long": "length",
        "how far": "distance",
        "how (big|large)": "size",
        "(who|who's|whom)": "who",
        "(where|where's)": "where",
    },
    tell_about="(tell me [more]|more (about|on)|details|describe|what is|what's)",
    key_names={
        "money": word_set("price cost fare fee rate charge amount"),
        "length": word_set("duration length minutes hours takes wait"),
        "distance": word_set("distance miles kilometers km away"),
        "size": word_set("size seats capacity beds guests area"),
        "rating": word_set("rating stars score"),
        "who": word_set("who with person doctor clinician staff driver host teacher artist owner"),
        "where": word_set("where place location address city state room branch site platform"),
    },
    by_words="[the] [one] [in|with|on|at|from] {words} [one]",
)
