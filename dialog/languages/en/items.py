"""How the items of an order are said and changed in English."""

from dialog.languages.en.replies import CORRECTIONS
from dialog.languages.phrasing import ItemEdits, Rows

_EXCLUDING = (
    "[but|and|with|and with|but with] (no|not|without|except|minus|avoid|skip|omit|exclude|"
    "hold [off] [on]|leave (off|out)|[I] (don't|do not) (want|like|add|put|include))"
    " [(it|them) (on|with)] [the|any]"
)


ROWS = Rows(
    also="and [also]|plus|also|as well as|[and] some|[along] with",
    excluding=_EXCLUDING,
    nor="[or|nor] [the|any]",
    unclear="and [the|any]",
    including_again="[but|and] (with|add|plus|do add) [some]",
    between_details="and|but",
)

_ADD = (
    "([and] [also] add|and [also]|also|plus|[and] (I'd|I would|I'll) also (like|have|take)|"
    "[and] I also (want|need)|[and] (can|could) I also (get|have))"
)

_REMOVE = "(remove|delete|drop|cancel|forget|take (off|out|away)|I (don't|do not) (want|need))"

_SWAP = "(replace|swap|change|switch)"

_OF_ANY_ROW = {
    "give": ["[I want|I'd like] {row}"],
    "add": [f"[yes|no] [but] {_ADD} {{row}} [too|as well]", "{row} (too|as well)"],
    "restate": [
        f"[{CORRECTIONS.objecting}] ({CORRECTIONS.restating}|just|only) {{row}}",
        f"{CORRECTIONS.objecting} {{row}}",
    ],
}

_OF_VALUES = {
    "remove": [f"{_REMOVE} [the] {{item}} [and [the] {{item}}]", "take [the] {item} (off|out)"],
    "swap": [f"{_SWAP} [the] {{item}} (with|for|to) {{item}}"],
    "swap back": ["[make (it|that)] {item} (instead of|rather than) [the] {item}"],
}

_OF_GROUPS = {
    "remove": [f"{_REMOVE} {{which}}", "take {which} (off|out|away)"],
    "swap": [f"{_SWAP} {{which}} (with|for|to) {{item}}"],
    "change": [
        "(make|change|I want|I'd like) {which} [to|to be|into] [a] {details} [one] [instead]",
        "[on|for] {which} [should be|is|should have] {details} [instead]",
    ],
    "detail": ["[make (it|that)] [a] {details} [one] [instead]"],
    "change back": ["[put] {details} (on|to|for|in) {which}"],
    "strip": [
        f"{_REMOVE} [the] {{details}} [(from|on|off) {{which}}]",
        "take [the] {details} (off|out) [[of] {which}]",
    ],
    "exchange": [f"{_SWAP} [the] {{details}} (with|for|to) {{details}} [(on|in) {{which}}]"],
    "exchange back": [
        "[make (it|that)] {details} (instead of|rather than) [the] {details} [(on|in) {which}]"
    ],
}


ITEM_EDITS = ItemEdits(
    of_any_row=_OF_ANY_ROW,
    of_values=_OF_VALUES,
    of_groups=_OF_GROUPS,
    noun="(one|{name}|{singular})",
    at_position="(the {ordinal} [{noun}]|number {cardinal})",
    last="the last [{noun}]",
    every="(them [all|both]|(all|both|each) [of them|[of] [the] {name}]|the {name})",
    current="(it|that [{noun}]|the {noun})",
    by_detail="(the|a|an) ({detail} {noun}[s]|{noun} with [the] {detail})",
    by_detail_alone="(the|a|an) {detail}",
)
