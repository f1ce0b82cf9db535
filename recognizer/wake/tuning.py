"""The wake word's weights and thresholds. `python -m benchmarks.wake_words --fit` fits the weights.

Read them as `tuning.NAME` where they are used. A comment opens each group.
"""

from recognizer.tuning import Chunks, Factor, Frames, Nats, Share

# Which audio is searched for a wake word.
VOICE: Share = 0.05
"""The probability of speech that is worth a search. Lower hears more in noise, for more CPU."""
LEVEL: Share = 0.15
"""The peak to which soft audio is raised. More hears softer speech, and less of it in noise."""
BATCH: Chunks = 3
"""Given to the speech detector at once. More costs less CPU in quiet, and wakes later."""
WINDOW: Chunks = 72
"""Searched at once, for a wake word of usual length. More fits slower speech, for more CPU."""
WINDOW_PER_PHONE: Chunks = 6
"""The same for a long wake word."""
HOP: Chunks = 28
"""Between searches while speech goes on. Less wakes sooner in mid-sentence, for more CPU."""
SHORTEST_HOP: Chunks = 9
"""Between any two searches. Less wakes sooner after a stammer, and lets chatter cost more CPU."""
PAUSE: Chunks = 5
"""Quiet after which speech is searched at once. Less wakes sooner, for more CPU."""
GAP: Chunks = 25
"""Quiet after which earlier speech is forgotten. More allows a longer pause in a wake word."""
LEAD_IN: Chunks = 16
"""Kept from before the speech. More keeps a soft first sound, for more CPU."""

# Which places get a closer look.
FRAME_COST: Nats = 0.1
"""For each frame of a wake word. More keeps far sounds from joining up, and misses a drawl."""
MISFIT: Nats = 2.4
"""Allowed for each phone, amid other speech. More misses less, for more CPU."""
MISFIT_AFTER_PAUSE: Nats = 3.3
"""The same after a pause."""
MISFIT_ALONE: Nats = 4.8
"""The same between two pauses."""
NEIGHBOUR: Share = 0.6
"""Phones beside the word that count as other speech. More takes soft speech for a pause."""
OWN_BEFORE: Frames = 3
OWN_AFTER: Frames = 4
"""Beside its first and last phone, these still belong to the word."""
SURROUNDINGS: Frames = 14
"""Beyond those, the frames in which other speech is looked for."""
MARGIN: Frames = 14
"""Heard with the word where there is a pause. More keeps a sound that the phone model missed."""
SLOWED: Factor = 0.87
"""The speed of one more hearing. It makes a child sound like an adult."""

# Glances between the windows, with which the Wyoming service reports a wake word as it ends.
GLANCE_HOP: Chunks = 9
"""Between glances while no wake word has begun, and a multiple of BATCH. Raise it to save
CPU. A short wake word is then reported late more often."""
GLANCE_SHARE: Share = 0.67
"""The length of a glance, as a share of a window. Raise it to fit slower speech, for more CPU."""
BEGUN_WITHIN: Frames = 48
"""The end of a glance, in which the first half of a wake word is looked for."""
MISFIT_BEGUN: Nats = 3.0
"""Allowed for each phone of that half. Raise it to report more words in time, for more CPU."""
ENDED_WITHIN: Frames = 13
"""A word that ended earlier than this is left to the regular windows."""
GLANCE_MARGIN: Nats = 2.0
"""Added to the threshold in a glance, which cannot yet hear whether the speech goes on. Lower it
to report more wake words in time. The service then wakes by mistake more often."""

# The decision. Each weight is in log-odds for a unit of that evidence.
WEIGHTS: dict[str, float] = {
    "any": -1.37,
    "phones": 0.3,
    "rarity": 0.61,
    "misfit": -0.15,
    "mean text score": -0.08,
    "best text score": 1.64,
    "speech before": -1.0,
    "speech after": -1.42,
}
HOPELESS: Nats = -6.0
"""Below this after the first hearing, no other follows. Lower misses less, for more CPU."""
THRESHOLD: Nats = 0.0
"""The log-odds that wake, at a sensitivity of 0.5."""
SENSITIVITY_RANGE: Nats = 8.0
"""How far the threshold moves from a sensitivity of 0 to one of 1."""
DOUBT: Nats = 1.5
"""So far below the threshold, a wake word counts if a sure command follows in the same breath."""
