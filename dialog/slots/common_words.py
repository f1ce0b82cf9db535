"""English words that hold a sentence together, and so are unlikely to be a name."""

HESITATIONS = "um uh er erm ah hmm mm oh well hey hi hello okay please thanks thank kindly just now"
SMALL_WORDS = (
    "a an the to for me my i i'd i'll i'm you your could would can will shall like want wanna "
    "need let's let us it that this of and so then go ahead some with at in up quickly right"
)
REVERSALS = (
    "not don't dont never no stop cancel delete remove block without off "
    "won't can't didn't shouldn't doesn't"
)
QUESTIONS = "who what when where why how which did does what's who's"
PARTICLES = "on is are do from up"
_COMMON = frozenset(f"{HESITATIONS} {SMALL_WORDS} {REVERSALS} {QUESTIONS} {PARTICLES}".split())


def could_be_name(word: str) -> bool:
    return word not in _COMMON
