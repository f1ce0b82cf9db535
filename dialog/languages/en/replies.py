"""What people say in English to the dialog's questions, and how they correct it."""

from dialog.languages.phrasing import Corrections, Replies
from dialog.languages.word_classes import word_set

YES = "yes|yeah|yep|sure|okay|correct|right|that's right|that is right|yes please|please do"
NO = "no|nope|wrong|that's wrong|that is wrong|no thanks|no thank you"
"""These two also fill a slot of the type yesNo."""

_YES = (
    f"({YES}|yup|all right|alright|absolutely|certainly|definitely|exactly|indeed|of course|"
    "affirmative|confirm [it|that]|confirmed|I confirm|agreed|fine|perfect|great|good|very well|"
    "[please] (go ahead|go on|go for it|do (it|that|so)|proceed|continue)|let's do (it|that)|"
    "[that] (sounds|looks) (good|great|fine|right|perfect)|[that] works [for me]|that will do|"
    "(that's|that is|it's|it is) (correct|right|fine|good|perfect|okay)|that's it|you got it|"
    "you bet|sure thing|for sure|by all means|no problem|why not|uh huh)"
)

_YES_AND = "(I (do|did|am|would)|it is|that is|I'm sure|that's what I (said|meant|want))"

_NO = (
    f"({NO}|nah|negative|incorrect|no way|not (really|quite|that|now|yet|right|correct)|"
    "(absolutely|certainly|definitely|of course|better|I'd rather) not|I don't think so|"
    "(that's|that is|it's|it is) not (it|right|correct|what I (said|meant|want))|"
    "(don't|do not) [do (it|that)])"
)


REPLIES = Replies(
    yes=f"{_YES} [[and] {_YES}|{_YES_AND}]",
    no=f"{_NO} [{_NO}]",
    built_in={
        "cancel": "(cancel [that]|never mind|forget it|start over)",
        "help": "(help [me]|what can I say)",
        "repeat": "(repeat [that]|say that again|pardon)",
        "back": "[go] back",
    },
    pick="([number|option] {cardinal}|[the] {ordinal} [one])",
    pick_last="[the] last [one]",
    pick_none="(no|none|neither) [of (them|those|these)]",
    no_change="(nothing|(leave|keep) it [as it is]|(it's|it is) fine)",
    naming_a_slot="[change|it's] [the] {name} [is wrong]",
    before_named_value="[change|make] the {name} [to|is|should be]",
    type_names={
        "date": "day",
        "money": "amount",
        "digits": "number",
        "dateTime": "time",
        "list": "name",
    },
    between_values="and",
    after_values="instead",
    after_detail="one",
    article="the",
    before_spelling=("it's", "that's", "it is", "it's spelled", "okay"),
)

CORRECTIONS = Corrections(
    objecting="(no|sorry|actually|wait|[or] rather|oops|correction|scratch that|my bad)",
    restating="I (said|mean|meant [to say])",
    replacing="make (it|that)",
    reserving="((yes|yeah|okay|sure) (but|except|only)|but)",
    wishing="(change (it|that) to|(it|that) should be|it's|it is|(I'd|I would) (like|prefer)|"
    "I want|let's say)",
    faltering=word_set("um uh oh"),
    unmistakable=[
        *map(word_set, ["mean", "meant", "sorry", "oops", "correction", "scratch", "bad"]),
        word_set("no wait"),
    ],
)
