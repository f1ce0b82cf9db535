"""What people say in English to the dialog's questions, and how they correct it."""

from dialog.languages.phrasing import Corrections, Replies
from dialog.languages.word_classes import word_set

YES = "yes|yeah|yep|sure|okay|correct|right|that's right|that is right|yes please|please do"
NO = "no|nope|wrong|that's wrong|that is wrong|no thanks|no thank you"
"""These two also fill a slot of the type yesNo."""

# The reader of replies knows all other wording. These are quick, and every engine can hear them.
_YES = f"({YES}|yup|uh huh|all right|absolutely|of course|that's it|confirm|proceed|go ahead|do it)"
_AFTER_YES = "(yes|correct|that's right|that's correct|go ahead|do it)"
_NO = f"({NO}|nah|incorrect|not (now|really)|don't)"

REPLIES = Replies(
    yes=f"({_YES}|(yes|yeah|okay) {_AFTER_YES})",
    no=f"[no] {_NO}",
    built_in={
        "cancel": "([no] cancel [that]|never mind|forget it|start over)",
        "help": "(help [me]|what can I say)",
        "repeat": "(repeat [that]|say that again|pardon)",
        "back": "[go] back",
        "wait": "(wait [a (second|moment|minute)]|(hold|hang) on|(one|just a) (moment|second))",
        "why": "why",
        "skip": "skip",
        "thanks": "thanks",
        "goodbye": "goodbye",
        "hello": "hello",
    },
    pick="([number|option] {cardinal}|[the] {ordinal} [one])",
    pick_last="[the] last [one]",
    pick_none="(no|none|neither) [of (them|those|these)]",
    no_change="(nothing|(leave|keep) it [as it is]|(it's|it is) fine)",
    undo="(undo [that|it]|take (that|it) back|scratch that)",
    naming_a_slot="[change|it's] [the] {name} [is wrong]",
    before_named_value="[change|make] the {name} [to|is|should be]",
    naming_a_value="the {name} is",
    type_names={
        "date": "day",
        "money": "amount",
        "digits": "number",
        "dateTime": "time",
        "period": "day",
        "list": "name",
    },
    type_prepositions={"time": word_set("at around by"), "number": word_set("for of")},
    same_units={"night": "day", "nights": "days"},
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
    dictating_anew="(change (it|that|the {name}) to [say]|(make it|it should) say|[just] say)",
    in_dictation="[um|uh|oh|oops] [no|sorry] (I (mean|meant)|no wait|wait no|no sorry|sorry no|"
    "scratch that|or rather|actually make (it|that))",
    faltering=word_set("um uh oh"),
    unmistakable=[
        *map(word_set, ["mean", "meant", "sorry", "oops", "correction", "scratch", "bad"]),
        word_set("no wait"),
    ],
)
