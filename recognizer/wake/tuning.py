"""The wake word's weights and thresholds. `benchmarks.wake_words --fit` fits the weights."""

from recognizer.tuning import Chunks, Factor, Frames, Nats, Share

# Which audio is searched for a wake word.
WAKE_VOICE: Share = 0.05
"""The probability of speech that is worth a search. Lower hears more in noise, for more CPU."""
WAKE_LEVEL: Share = 0.15
"""The peak to which soft audio is raised. More hears softer speech, and less of it in noise."""
WAKE_BATCH: Chunks = 3
"""Given to the speech detector at once. More costs less CPU in quiet, and wakes later."""
WAKE_WINDOW: Chunks = 72
"""Searched at once, for a wake word of usual length. More fits slower speech, for more CPU."""
WAKE_WINDOW_PER_PHONE: Chunks = 6
"""The same for a long wake word."""
WAKE_HOP: Chunks = 28
"""Between searches while speech goes on. Less wakes sooner in mid-sentence, for more CPU."""
WAKE_SHORTEST_HOP: Chunks = 9
"""Between any two searches. Less wakes sooner after a stammer, and lets chatter cost more CPU."""
WAKE_PAUSE: Chunks = 5
"""Quiet after which speech is searched at once. Less wakes sooner, for more CPU."""
WAKE_GAP: Chunks = 25
"""Quiet after which earlier speech is forgotten. More allows a longer pause in a wake word."""
WAKE_LEAD_IN: Chunks = 16
"""Kept from before the speech. More keeps a soft first sound, for more CPU."""

# Which places get a closer look.
WAKE_FRAME_COST: Nats = 0.1
"""For each frame of a wake word. More keeps far sounds from joining up, and misses a drawl."""
WAKE_MISFIT: Nats = 2.4
"""Allowed for each phone, amid other speech. More misses less, for more CPU."""
WAKE_MISFIT_AFTER_PAUSE: Nats = 3.3
"""The same after a pause."""
WAKE_MISFIT_ALONE: Nats = 4.8
"""The same between two pauses."""
WAKE_NEIGHBOUR: Share = 0.6
"""Phones beside the word that count as other speech. More takes soft speech for a pause."""
WAKE_OWN_BEFORE: Frames = 3
WAKE_OWN_AFTER: Frames = 4
"""Beside its first and last phone, these still belong to the word."""
WAKE_SURROUNDINGS: Frames = 14
"""Beyond those, the frames in which other speech is looked for."""
WAKE_MARGIN: Frames = 14
"""Heard with the word where there is a pause. More keeps a sound that the phone model missed."""
WAKE_SLOWED: Factor = 0.87
"""The speed of one more hearing. It makes a child sound like an adult."""

# The decision. Each weight is in log-odds for a unit of that evidence.
WAKE_WEIGHTS: dict[str, float] = {
    "any": -0.15,
    "phones": 0.36,
    "rarity": 0.54,
    "misfit": -0.14,
    "mean text score": 0.86,
    "best text score": 0.6,
    "speech before": -0.84,
    "speech after": -0.94,
}
WAKE_HOPELESS: Nats = -6.0
"""Below this after the first hearing, no other follows. Lower misses less, for more CPU."""
WAKE_THRESHOLD: Nats = 0.0
"""The log-odds that wake, at a sensitivity of 0.5."""
WAKE_SENSITIVITY_RANGE: Nats = 8.0
"""How far the threshold moves from a sensitivity of 0 to one of 1."""
WAKE_DOUBT: Nats = 1.5
"""So far below the threshold, a wake word counts if a sure command follows in the same breath."""
