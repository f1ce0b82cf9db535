"""Typical English values, for where a slot needs one and nobody has said any."""

TYPICAL_VALUES = {
    "number": "five",
    "ordinal": "third",
    "digits": "one two three",
    "yesNo": "yes",
    "date": "tomorrow",
    "time": "six o'clock",
    "duration": "ten minutes",
    "dateTime": "tomorrow at six",
    "period": "tomorrow morning",
    "code": "a b one two",
    "money": "five dollars",
    "spelling": "a b c",
    "dictation": "something",
    "list": "name",
    "entry": "jordan",  # It can be a person or a place.
}

SAMPLE_DICTATIONS = (
    "I am on my way",
    "see you at the station",
    "the meeting is over",
    "thank you very much",
)
