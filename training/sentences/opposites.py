"""Makes requests that share most of their words, yet must not be taken for one another."""

import random
import re
from typing import NamedTuple

from training.sentences.verb_pairs import verb_pair


class Family(NamedTuple):
    """Each field holds choices, with | between them. The thing goes in place of *."""

    things: str
    one_way: str
    other_way: str
    states: str


_FAMILIES = (
    Family(
        "lights|lamp|fan|heater|radio|tv|air conditioning|oven|wipers|headlights|wifi|bluetooth|"
        "sprinklers|kettle|alarm|camera|seat heating|cruise control|subtitles|notifications|pump",
        "turn on *|turn * on|switch on *|switch * on|put * on|activate *|enable *|start *|"
        "power up *|get * going|fire up *|i want * on.|let's have *.|turn * back on",
        "turn off *|turn * off|switch off *|switch * off|shut off *|deactivate *|disable *|"
        "stop *|power down *|kill *|cut *|shut * down|i want * off.|i'm done with *.",
        "on|off|running|switched on|turned off|enabled",
    ),
    Family(
        "door|front door|car|gate|doors|safe|screen|shed|locker|bike|phone|back door",
        "lock *|lock up *|secure *|bolt *|make sure * gets locked|put the lock on *",
        "unlock *|unbolt *|unlatch *|take the lock off *|release the lock on *",
        "locked|unlocked|secured",
    ),
    Family(
        "window|garage|blinds|curtains|trunk|sunroof|gate|valve|door|vents|lid|app|menu|file",
        "open *|open up *|get * open|crack * open|slide * open|pull * open",
        "close *|shut *|close up *|get * closed|slide * shut|pull * shut",
        "open|closed|shut",
    ),
    Family(
        "volume|temperature|heat|brightness|fan speed|bass|speed|pressure|thermostat|limit|desk",
        "turn up *|turn * up|raise *|increase *|boost *|bump * up|crank up *|make * higher|"
        "put * up|* is too low.",
        "turn down *|turn * down|lower *|decrease *|reduce *|bring * down|drop *|make * lower|"
        "* is too high.",
        "up|down|high|low|at maximum",
    ),
    Family(
        "music|radio|sound|speaker|tv|voice|podcast",
        "make * louder|turn * up|pump up *|* is too quiet.|i can't hear *.|* is not loud enough.",
        "make * quieter|turn * down|make * softer|* is too loud.|* is deafening.|quiet * down",
        "loud|quiet|turned up",
    ),
    Family(
        "room|car|house|cabin|bedroom|seat|water|office",
        "warm up *|make * warmer|heat *|* is too cold.|i'm freezing in *.|it's chilly in *.",
        "cool down *|make * cooler|chill *|* is too hot.|i'm boiling in *.|it's too warm in *.",
        "warm|cold|hot|cool",
    ),
    Family(
        "lights|lamp|screen|display|room|dashboard",
        "brighten *|make * brighter|turn * up|* is too dark.|* is too dim.|* is not bright enough.",
        "dim *|make * darker|turn * down|* is too bright.|* is blinding me.|soften *",
        "bright|dimmed|dark",
    ),
    Family(
        "microphone|tv|speaker|call|sound|phone|music",
        "mute *|silence *|put * on mute|set * to silent",
        "unmute *|take * off mute|bring back the sound of *|stop muting *",
        "muted|on mute|silent",
    ),
    Family(
        "music|movie|timer|recording|download|podcast|workout|cleaning|subscription|delivery",
        "resume *|continue *|unpause *|carry on with *|keep * going|pick * up again",
        "pause *|hold *|suspend *|put * on hold|halt * for a moment|interrupt *",
        "paused|running|on hold",
    ),
    Family(
        "song|track|station|page|channel|chapter|step|message|photo|episode",
        "go to the next ~|skip this ~|play the next ~|move on one ~|show the following ~|next ~.",
        "go to the previous ~|go back one ~|play the last ~|return to the ~ before|previous ~.",
        "over|the last one|the first one",
    ),
    Family(
        "meeting|appointment|table|room|ticket|taxi|reminder|alarm|order|flight|delivery|visit",
        "book a ~|set up a ~|arrange a ~|get me a ~|schedule a ~|add a new ~",
        "cancel *|call off *|delete *|remove *|scrap *|get rid of *|i no longer need *.",
        "booked|cancelled|confirmed|set",
    ),
    Family(
        "phone|headset|printer|charger|network|trailer|watch|speaker",
        "connect *|pair *|link *|hook up *|attach *|plug in *",
        "disconnect *|unpair *|unlink *|unhook *|detach *|unplug *",
        "connected|paired|disconnected",
    ),
    Family(
        "call|invitation|request|offer|meeting|changes",
        "accept *|take *|say yes to *|approve *|agree to *",
        "decline *|reject *|say no to *|refuse *|turn down *",
        "accepted|declined|approved",
    ),
    Family(
        "map|list|captions|keyboard|traffic|clock|details",
        "show *|display *|bring up *|pull up *|let me see *",
        "hide *|dismiss *|put away *|take * off the screen|stop showing *",
        "showing|hidden|visible",
    ),
)
_ORDERS = "#|#|#|#|please #|# please|can you #|could you # for me|i want you to #|would you #|# now"
_QUESTIONS = (
    "is * #|how # is *|is * still #|"
    "are * #|check if * is #|tell me whether * is #|do you know if * is #|"
    "did i leave * #|can you see if * is #|is * # right now|i wonder if * is #"
)
_REFUSALS = "don't #|do not #|please don't #|never #|i don't want you to #|no need to #"
_PLACES = "the|the|the|my|the kitchen|the upstairs|the rear|our"
_SWAPS = "up down|open close|lock unlock|increase decrease|enable disable|raise lower|add remove|"
_SWAPS += "louder quieter|next previous|start stop|mute unmute|brighter darker|accept decline"
_OPPOSITE = {
    word: other
    for pair in _SWAPS.split("|")
    for word, other in (pair.split(), pair.split()[::-1])
    if word not in ("up", "next")  # These two mostly mean something else.
}


def contrasts(chance: random.Random) -> list[list[str]]:
    """Groups about one thing: one way, the other way, a question about it, and a refusal."""

    def pick(choices: str) -> str:
        return chance.choice(choices.split("|"))

    def order(choices: str, frames: str) -> str:
        wording = pick(choices)
        if wording.endswith("."):  # A whole sentence, which takes no frame.
            return wording[:-1] if frames is _ORDERS else order(choices, frames)
        return pick(frames).replace("#", wording)

    if chance.random() < 0.5:
        thing, one_way, other_way, questions = verb_pair(chance)
        place = pick("the|my")
    else:
        family = chance.choice(_FAMILIES[:4] + _FAMILIES)
        thing, one_way, other_way = pick(family.things), family.one_way, family.other_way
        questions = _QUESTIONS.replace("#", pick(family.states))
        place = pick(_PLACES) if family in _FAMILIES[:3] else "the"
    groups = [
        [order(one_way, _ORDERS) for _ in range(2)],
        [order(other_way, _ORDERS) for _ in range(2)],
        [pick(questions) for _ in range(2)],
        [order(chance.choice((one_way, other_way)), _REFUSALS)],
    ]
    return [[t.replace("*", f"{place} ~").replace("~", thing) for t in group] for group in groups]


def reversed_request(text: str) -> str | None:
    """A real request with one word turned into its opposite, if it has such a word."""
    words = text.split()
    swaps = dict(_OPPOSITE)
    if re.search(r"\b(turn|switch)\b", text):
        swaps |= {"on": "off", "off": "on", "up": "down"}
    for index, word in enumerate(words):
        if word in swaps:
            return " ".join([*words[:index], swaps[word], *words[index + 1 :]])
    return None
