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
SHARPNESS: Factor = 16.0
"""Turns the commands' scores into log odds. Less asks more often."""
UNLISTED_WORDS_WEIGHT: Factor = 0.5
"""How much the words of an unlisted name still count. Less finds names in stray talk."""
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
VETO_SHARPNESS: Factor = 30.0
"""Turns the lead of a sample to reject, or of an inactive command, into log odds."""
INACTIVE_MARGIN: Cosine = 0.12
"""A command that is not listened for must lead by this to halve the chance of the others."""

# The tables below are log odds. `python -m training.meaning_weights` fits and prints them.
SCOPE_WEIGHTS: dict[str, Nats] = {
    "any": -2.46,
    "score": 10.28,
    "nearest sample": 0.97,
    "unexplained": -3.53,
    "least explained": -2.15,
    "unlisted words": -7.8,
    "dictation": -1.47,
    "bare dictation": -4.67,
    "changed by stand-ins": -2.03,
}
SPAN_WEIGHTS: dict[str, tuple[Nats, Nats, Nats]] = {
    "any": (0.23, -4.2, -3.52),
    "lead-in seen": (-0.4, -0.25, -0.35),
    "both seen": (0.64, 1.13, 2.1),
    "plain with before": (-0.98, -1.19, -3.2),
    "plain with after": (-1.06, -0.55, 0.6),
    "usage": (0.86, 1.68, 1.46),
    "length": (1.99, 1.99, 0.61),
    "words": (0.43, -0.99, 0.55),
    "rarity": (0.83, 1.46, -0.52),
    "mean rarity": (2.92, 1.12, 2.88),
    "only common words": (-1.14, 0.0, -0.67),
    "plain words": (0.59, -1.35, -0.62),
    "only plain words": (-0.86, -0.39, -0.9),
    "explained": (-3.54, -7.59, -6.46),
    "first plain": (-0.62, -0.93, 0.29),
    "last plain": (-2.65, 0.16, -0.24),
    "listed words": (0.23, -0.05, -0.38),
    "inside another": (-1.06, 0.03, -0.57),
    "strange words": (0.0, -0.8, -0.07),
    "ends the sentence": (0.23, -0.14, 0.42),
    "strange before": (-0.03, 0.3, 0.25),
    "strange after": (-0.35, -0.01, -1.12),
    "before seen": (0.13, 0.64, 0.42),
    "before alike": (0.93, 0.05, 0.65),
    "cue seen": (0.32, 0.84, -0.2),
    "cue alike": (0.22, 1.08, 2.41),
    "after seen": (0.66, 0.71, -0.38),
    "after alike": (-0.19, 0.09, 0.99),
    "stand-in alike": (-0.58, 6.15, -1.02),
    "rival's cue seen": (-1.05, -0.71, -0.04),
    "rival's cue alike": (-1.16, -0.06, -0.3),
    "rival's after seen": (0.14, 0.58, -0.29),
    "rival's stand-in alike": (-0.38, 0.65, 0.5),
}
"""For a stretch in a slot: as a value that was found, as an unlisted name, and as dictation."""
PAIR_WEIGHTS: dict[str, Nats] = {
    "order seen": 0.53,
    "order reversed": 0.54,
    "slot again": -2.67,
    "touching, seen": 0.86,
    "touching": -0.36,
    "touching, open": 0.52,
}
"""For two stretches of one utterance."""
