"""How people carry on in English from a command that has just been done."""

from dialog.languages.phrasing import FollowUps

_A_BIT = "[even|still|[just] (a [little|tiny] bit|a little|a touch|some|bit)]"

_STEPS = {
    "up": "down", "more": "less", "increase": "decrease", "raise": "lower", "brighten": "dim",
    "brighter": "dimmer", "lighter": "darker", "louder": "quieter", "warmer": "cooler",
    "hotter": "colder", "faster": "slower", "bigger": "smaller", "higher": "lower",
}  # fmt: skip

FOLLOW_UPS = FollowUps(
    other_value=[
        "(and|also|[and] (now|(what|how) about|[do] [the] same (for|with|to))) {value}",
        "[and] {value} (too|as well|also)",
    ],
    same="the same",
    the_other="[and] [(what|how) about] (the|my) other [one|{name}]",
    do_again="[and] (do (it|that|the same) (again|once more|one more time)|same again)",
    again="[and] (again|once more|one more time)",
    more=f"[and] ({_A_BIT} (more|further) [than that|still]|keep going|not enough)",
    less=f"({_A_BIT} less|[that's|that is] too (much|far)|not (that|so) much)",
    steps=_STEPS | {down: up for up, down in _STEPS.items()},
)
