"""What may be said in answer to the dialog's own yes-or-no questions and pick lists."""

from functools import cache

from dialog.model.talk_model import Listener, Role
from dialog.model.templates import compile_templates
from dialog.slots.types import NO, YES
from recognizer.language.numbers import cardinal, ordinal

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


def _listener(role: Role, intent: str, *phrases: str) -> Listener:
    return Listener(role, intent, compile_templates(phrases, {}, {}))


@cache
def yes_and_no() -> list[Listener]:
    yes = _listener("yes", "yes", f"{_YES} [[and] {_YES}|{_YES_AND}]")
    return [yes, _listener("no", "no", f"{_NO} [{_NO}]")]


@cache
def no_change() -> Listener:
    """After "What should I change?"."""
    return _listener("back", "back", "(nothing|(leave|keep) it [as it is]|(it's|it is) fine)")


@cache
def picks(count: int) -> list[Listener]:
    """A listener for each choice, whose intent is its number, and one for none of them."""
    listeners = []
    for n in range(1, count + 1):
        phrases = [f"[number|option] {cardinal(n)}", f"[the] {ordinal(n)} [one]"]
        phrases += ["[the] last [one]"] if n == count else []
        listeners.append(_listener("pick", str(n), *phrases))
    return [*listeners, _listener("no", "no", "(no|none|neither) [of (them|those|these)]")]
