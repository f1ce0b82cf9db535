"""The English words that turn a request into a question, a condition or a report.

In these patterns, "_" stands for a word of a slot's value.
"""

from dialog.languages.en.words import WORDS

_WHO = "(?:i|you|we|he|she|it|they|there|the|my|our|that|this|anyone|anybody|someone|_)"

_DAYS = "(?:mon|tues|wednes|thurs|fri|satur|sun|to|yester|week)days?"

_NUMBER = f"(?:{'|'.join(sorted(WORDS.numbers - {'one', 'oh'}))})"

CAUTION_PATTERNS = {
    "question how": "how(?! about)",
    "question why": "why",
    "question what": "^(?:what(?! about)|what's|whats|which|who|who's|when|when's|where|where's)",
    "question if": f"^(?:is|are|am|does|do(?= i| you| we| they)|has|will|would|isn't)(?= {_WHO})"
    "|whether|(?:check|see|know|tell me|wonder|wondering) if",
    "question did": f"^(?:did|didn't|was|were|have|had)(?= {_WHO})",
    "question should": "(?:should|shall|must|ought) (?:i|we)",
    "question can": "^(?:can|could|may) (?:i|we|it|he|she|they|anyone)(?! get| have)",
    "prohibition": "(?:^|(?<=and )|(?<=but ))(?:don't|dont|do not|never)",
    "refusal": "^(?:not|no)|(?:don't|dont|do not|didn't) (?:want|need)"
    "|no need|(?:should|must|better|rather|let's|to) (?:not|never)|shouldn't|mustn't|not to",
    "ending": "stop|quit|cancel|undo|forget|never mind|abort",
    "negation": r"\w+n't|not|never|cannot|dont|cant|wont|nothing|none|no",
    "exception": "except|without|instead|minus|but|besides|excluding|(?:apart|aside) from"
    "|(?:other|rather) than",
    "alternative": "or|either|nor",
    "addition": "and|also|plus|both|as well",
    "condition": "if|unless|whenever|(?<=. )when|until|till|once|while|in case|as (?:soon|long) as"
    "|provided|after|before",
    "time": f"{_DAYS}|tomorrow|tonight|later|soon|noon|midnight|morning|afternoon|evening|night"
    "|o'clock|(?:second|minute|hour|day|week|weekend|month|year)s?|in a (?:bit|while|moment)"
    "|daily|weekly|monthly|every|at one",
    "number": _NUMBER,
    "possibility": "maybe|perhaps|might|probably|thinking|considering|suppose|imagine|pretend",
    "report": "was|were|had|already|almost|nearly|used to|said|says|told|forgot|he|she|they",
    "reminder": "remind|reminder|remember to",
}
