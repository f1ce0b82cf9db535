"""The fitted numbers of the meaning matcher. Read them as `tuning.NAME` where they are used."""

from dialog.tuning import Count, Factor, Nats, Share

Cosine = float

# Examples.
DRAWS_A_GRAPH: Count = 24
"""Sentences drawn from a command's phrases, and again from its samples. More fits slower."""
DRAWS_A_TEMPLATE: Count = 4
"""However many templates there are, each may give this many sentences."""

# Commands.
WHITENING: Factor = 1.0
"""More discounts further the ways in which the samples of one command differ."""
NEAREST_SHARE: Share = 0.3
"""Of a score, what the nearest example gives. The rest is from the centre of the examples."""
SHARPNESS: Factor = 30.0
"""Scores times this are log odds. Less asks more often."""
OPEN_WORDS_WEIGHT: Factor = 0.5
"""How much dictated and unlisted words still count. Less finds names in stray talk."""

# Scope.
BACKGROUND_BELOW: Cosine = 0.6
"""A background request that is nearer to an example is taken to be served, and is left out."""
INACTIVE_MARGIN: Cosine = 0.12
"""A command that is not listened for must lead by this to halve the chance of the others."""

# The tables below are log odds. `python -m training.meaning_weights` fits and prints them.
SCOPE_WEIGHTS: dict[str, Nats] = {
    "any": -3.0,
    "score": 6.0,
    "nearest sample": 8.0,
    "nearest background": -3.0,
    "near background": -3.0,
    "unexplained": -2.0,
    "least explained": 0.0,
    "open words": -2.0,
    "changed by stand-ins": 0.0,
    "length": 0.0,
}
SPAN_WEIGHTS: dict[str, tuple[Nats, Nats, Nats]] = {
    "any": (1.0, -7.0, -5.0),
    "built-in type": (0.0, 0.0, 0.0),
    "usage": (1.0, 2.0, 2.0),
    "misspelt": (-12.0, 0.0, 0.0),
    "length": (1.0, 0.0, 0.0),
    "words": (1.0, 0.0, 0.5),
    "rarity": (1.0, 1.0, 0.5),
    "mean rarity": (1.0, 1.0, 0.0),
    "only common words": (-3.0, 0.0, -2.0),
    "plain words": (-0.5, -2.0, -0.5),
    "only plain words": (-3.0, 0.0, -1.0),
    "explained": (0.0, 0.0, 0.0),
    "first plain": (0.0, 0.0, -1.0),
    "last plain": (0.0, 0.0, 0.0),
    "listed words": (0.0, -2.0, -1.0),
    "inside another": (-1.0, 0.0, 0.0),
    "strange before": (-0.5, -2.0, -1.0),
    "strange after": (-0.5, -2.0, -2.0),
    "before seen": (1.0, 1.0, 2.0),
    "before alike": (0.0, 1.0, 1.0),
    "cue seen": (1.0, 1.0, 1.0),
    "cue alike": (0.0, 0.0, 0.0),
    "after seen": (0.5, 1.0, 2.0),
    "after alike": (0.0, 0.0, 0.0),
    "stand-in alike": (0.0, 0.0, 0.0),
    "rival's cue seen": (-2.0, -2.0, -2.0),
    "rival's cue alike": (-4.0, -4.0, -4.0),
    "rival's after seen": (-0.5, 0.0, 0.0),
    "rival's after alike": (0.0, 0.0, 0.0),
    "rival's stand-in alike": (-4.0, 0.0, 0.0),
}
"""For a stretch in a slot: as a value that was found, as an unlisted name, and as dictation."""
PAIR_WEIGHTS: dict[str, Nats] = {
    "order seen": 0.5,
    "order reversed": 0.0,
    "slot again": -4.0,
    "touching, seen": 1.0,
    "touching": 0.0,
    "touching, open": -1.0,
}
"""For two stretches of one utterance."""
