"""The fitted numbers of the meaning matcher. Read them as `tuning.NAME` where they are used."""

from dialog.tuning import Count, Factor, Nats, Share

Cosine = float

# Examples.
DRAWS_A_GRAPH: Count = 24
"""Sentences drawn from a command's phrases, and again from its samples. More fits slower."""
DRAWS_A_TEMPLATE: Count = 4
"""However many templates there are, each may give this many sentences."""

# Commands.
WHITENING: Factor = 10.0
"""More discounts further the ways in which the samples of one command differ."""
NEAREST_SHARE: Share = 0.4
"""Of a score, what the nearest example gives. The rest is from the centre of the examples."""
SHARPNESS: Factor = 30.0
"""Scores times this are log odds. Less asks more often."""
OPEN_WORDS_WEIGHT: Factor = 0.5
"""How much dictated and unlisted words still count. Less finds names in stray talk."""
TAGGED_WITHIN: Cosine = 0.3
"""Commands that score further behind the best are dropped untagged. More takes longer."""

# Slots.
FOUND_BONUS: Nats = 2.5
"""For a listed value, since the corpora leave many unmarked. More takes plain words for values."""
MISSPELLING_COST: Nats = 12.0
"""For a similarity of 0. Less takes plain words for misspelt entries."""
SLOT_SHARPNESS: Factor = 1.0
"""The scores of rival taggings times this are log odds. Less asks more often."""

# Scope.
INACTIVE_MARGIN: Cosine = 0.12
"""A command that is not listened for must lead by this to halve the chance of the others."""

# The tables below are log odds. `python -m training.meaning_weights` fits and prints them.
SCOPE_WEIGHTS: dict[str, Nats] = {
    "any": -1.73,
    "score": 10.55,
    "nearest sample": 0.4,
    "unexplained": -5.03,
    "least explained": -1.81,
    "open words": -7.97,
    "changed by stand-ins": -2.61,
}
SPAN_WEIGHTS: dict[str, tuple[Nats, Nats, Nats]] = {
    "any": (0.27, -4.72, -3.32),
    "lead-in seen": (-0.38, -0.21, -0.11),
    "both seen": (0.64, 1.12, 1.45),
    "plain with before": (-1.03, -1.17, -1.88),
    "plain with after": (-1.02, -0.56, 0.54),
    "usage": (0.64, 1.74, 1.72),
    "length": (2.04, 1.67, 0.54),
    "words": (0.29, -1.25, 0.02),
    "rarity": (0.82, 1.19, 0.35),
    "mean rarity": (2.93, 1.4, 2.42),
    "only common words": (-1.43, 0.0, -0.41),
    "plain words": (0.71, -0.93, -0.37),
    "only plain words": (-1.01, -0.53, -0.72),
    "explained": (-3.27, -7.5, -5.38),
    "first plain": (-0.62, -0.77, -0.81),
    "last plain": (-2.63, 0.36, 0.07),
    "listed words": (0.27, 0.84, 0.07),
    "inside another": (-1.11, -0.0, -0.61),
    "strange before": (-0.08, 0.32, 0.15),
    "strange after": (-0.38, 0.05, -0.84),
    "before seen": (0.11, 0.66, 0.14),
    "before alike": (0.89, -0.03, 0.24),
    "cue seen": (0.36, 0.84, 0.05),
    "cue alike": (0.15, 1.1, 2.21),
    "after seen": (0.71, 0.73, 0.12),
    "after alike": (-0.1, -0.1, 0.7),
    "stand-in alike": (-0.5, 6.17, -0.31),
    "rival's cue seen": (-1.04, -0.72, -0.32),
    "rival's cue alike": (-1.25, -0.02, -0.44),
    "rival's after seen": (0.24, 0.51, -0.5),
    "rival's stand-in alike": (-0.4, 0.65, 0.46),
}
"""For a stretch in a slot: as a value that was found, as an unlisted name, and as dictation."""
PAIR_WEIGHTS: dict[str, Nats] = {
    "order seen": 0.45,
    "order reversed": 0.46,
    "slot again": -2.58,
    "touching, seen": 1.23,
    "touching": -0.36,
    "touching, open": 0.36,
}
"""For two stretches of one utterance."""
