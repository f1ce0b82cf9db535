"""What the dialog says in English of its own accord."""

from dialog.languages.phrasing import PromptWords

MESSAGES = {
    "noInput": "Sorry, I did not hear anything.",
    "noMatch": "Sorry, I did not understand.",
    "unlisted": "I could not find {heard}.",
    "confirm": "Did you say: {heard}?",
    "meant": "Did you mean: {heard}?",
    "further": "You also said: {heard}. Shall I do that?",
    "notNow": "I cannot do this now: {heard}.",
    "either": "Did you mean: {choices}?",
    "leftover": 'I would have to leave out "{heard}".',
    "outOfRange": "{heard} is not possible. I need {range}.",
    "ask": "What should the {slot} be?",
    "spell": "Please spell the {slot}.",
    "goOn": "I have {heard}, and need {range}. Go on.",
    "goOnSecret": "Go on.",
    "pick": "Which one? {choices}.",
    "correct": "What should I change?",
    "cancelled": "Cancelled.",
    "giveUp": "Let us leave that for now.",
    "failed": "Sorry, that did not work.",
    "timedOut": "Sorry, that is taking too long.",
    "invalid": "That is not possible.",
    "help": "You can say: {choices}.",
}

PROMPT_WORDS = PromptWords(
    yes="yes",
    no="no",
    and_="and",
    or_="or",
    with_="with",
    without="without",
    some="some {slot}",
    hidden="That",
    unnamed="value",
)
