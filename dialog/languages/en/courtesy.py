"""How people are polite in English."""

from dialog.languages.phrasing import Courtesy

_IF_YOU_PLEASE = "if (you (can|could|would|will|please|(don't|wouldn't) mind)|possible|that's okay)"

_THANKS = (
    "(thanks [a lot|so much|very much]|thank you [so much|very much|kindly]|many thanks|cheers)"
)

_ASKING_FOR = (
    "((may|can|could) (I|we) [please] (have|get)|(give|get) (me|us)|(I'll|we'll) (have|take))"
)

_OPENINGS = [
    "(hey|hi|hello) [there]", "good (morning|afternoon|evening)", "(excuse|pardon) me", "sorry",
    "(oh|okay|alright|all right|right|well|so|and|also|then|now|actually|yes|yeah|look|listen)",
    "(can|could|would|will) you [possibly|maybe|perhaps|quickly]", "would you mind", "do you mind",
    "(can|could|may) I please", "(can|could) we", "do you think you (can|could)", "why don't you",
    "would you be (able|so (kind|good) as|(kind|good) enough) to", "be so (kind|good) as to",
    "(is it|would it be) possible [for you] to", "be (a dear|so kind) and",
    "(I wonder|I was wondering|I'm wondering) (if|whether) you (can|could|would)",
    "(it would be|it'd be) (great|nice|good) if you (could|would)",
    "(I'd|I would) appreciate it if you (could|would)", "do me a (favor|favour) [and]",
    "(I|we) [just|really] (want|need|would like|would love) [[you] to]", "(I|we) wanna",
    "(I'd|we'd) [just|really] (like|love) [[you] to]", "(let's|let us)", "go (ahead|on) [and]",
    "(I|we) have [got] to", "let me", "try [to|and]", "I said",
    "(quick|quickly)", _ASKING_FOR, _IF_YOU_PLEASE, _THANKS,
]  # fmt: skip

_CLOSINGS = [
    "for (me|us)", "[right] now", "(right|straight) away", "(at once|immediately)",
    "(quickly|real quick)", "(will|would|could|can) you", "(okay|alright|then)",
    "(I|I'd) appreciate it", "much appreciated", _IF_YOU_PLEASE, _THANKS,
]  # fmt: skip

_ASIDES = [
    "[okay|hey] (can|could|would|will) you [please]", "[okay] go ahead and", "I'd like to",
    "(um|uh)", "for me", "(it|her|him|them)", "(thanks|thank you)", "(I mean|no sorry|no wait)",
    "(should|did|can) (I|you)", "(don't|do not)", "(and|what about)", "again", "a bit more", "that",
    "(today|tonight|tomorrow|later)",
]  # fmt: skip


COURTESY = Courtesy(
    openings=_OPENINGS,
    closings=_CLOSINGS,
    wishes=[_ASKING_FOR, "((I|we) (want|need|would like)|(I'd|we'd) like)", "(book|order|reserve)"],
    asides=_ASIDES,
    endings=("please", "thanks", "thank you"),
)
