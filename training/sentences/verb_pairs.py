"""Opposite verbs on any thing, so that the encoder learns the pattern and not the appliance."""

import random

# Each side is its wordings, then after a colon the participle of the first one.
_PAIRS = """
load *:loaded / unload *:unloaded
pin *:pinned / unpin *:unpinned
follow *:followed / unfollow *|stop following *:unfollowed
install *|set up *:installed / uninstall *|remove *:uninstalled
mount *:mounted / unmount *|dismount *:unmounted
pack *|pack up *:packed / unpack *:unpacked
hide *|conceal *:hidden / unhide *|reveal *:revealed
select *|tick *:selected / deselect *|untick *:deselected
register *|enrol *:registered / deregister *|unregister *:deregistered
activate *|turn on *|switch * on:activated / deactivate *|turn off *|switch * off:deactivated
enable *|allow *|turn * on:enabled / disable *|disallow *|turn * off:disabled
engage *|apply *:engaged / disengage *|release *:disengaged
inflate *|pump up *:inflated / deflate *|let the air out of *:deflated
encrypt *:encrypted / decrypt *:decrypted
fill *|fill up *|top up *:filled / empty *|drain *:emptied
tighten *|make * tighter:tightened / loosen *|make * looser:loosened
expand *|enlarge *|make * bigger:expanded / collapse *|shrink *|make * smaller:collapsed
maximize *:maximized / minimize *:minimized
upload *:uploaded / download *:downloaded
import *:imported / export *:exported
upgrade *:upgraded / downgrade *:downgraded
include *|add *:included / exclude *|leave out *:excluded
save *|keep *|store *:saved / delete *|discard *|erase *:deleted
buy *|purchase *:bought / sell *:sold
start *|begin *|launch *:started / stop *|end *|quit *|finish *:stopped
open *|open up *:opened / close *|shut *:closed
lock *:locked / unlock *:unlocked
lift *|move * up|put * up|bring * up:lifted / lower *|move * down|put * down|bring * down:lowered
move * in|bring * in|pull * in|take * in:moved in / move * out|bring * out|push * out:moved out
check in *|sign * in|log * in:checked in / check out *|sign * out|log * out:checked out
move * forward|slide * forward:moved forward / move * back|slide * backward:moved back
turn * left|move * to the left:turned left / turn * right|move * to the right:turned right
accelerate *|make * faster:accelerated / decelerate *|make * slower:decelerated
lengthen *|make * longer:lengthened / shorten *|make * shorter:shortened
advance *|make * earlier:advanced / postpone *|make * later|delay *:postponed
increase *|give me more of *:increased / decrease *|give me less of *:decreased
"""
_THINGS = (
    "account|tray|ramp|seat|belt|report|folder|tank|brake|tyre|plan|order|camera|panel|robot|"
    "drawer|contact|playlist|booking|filter|sensor|backup|schedule|shade|motor|machine|photos|"
    "message|group|service|cover|table|boiler|printer|route|profile|game|washing|scan|update"
)
_QUESTIONS = (
    "is * #|has * been #|was * #|have you # *|did * get #|have i # *|is * already #|who # *|"
    "when was * #|why is * #|did you @|did i @|did somebody @|what happens if i @|should i @|"
    "tell me if * is #|check whether * was #|is * being #"
)


def verb_pair(chance: random.Random) -> tuple[str, str, str, str]:
    """A thing, then the choices for one way, for the other way, and for a question about it."""
    sides = [side.split(":") for side in chance.choice(_PAIRS.strip().splitlines()).split(" / ")]
    wordings, participle = chance.choice(sides)
    questions = _QUESTIONS.replace("#", participle).replace("@", wordings.split("|")[0])
    return chance.choice(_THINGS.split("|")), sides[0][0], sides[1][0], questions
