"""How long live audio is waited for. `python -m benchmarks.hands_free` shows the effect."""

from recognizer.tuning import Chunks, Factor, Seconds, Share

# The quiet that ends a turn. Less answers sooner, and cuts more people short.
PAUSE_AFTER_WHOLE: Seconds = 0.22
"""After a command that nothing would extend."""
PAUSE_AFTER_EXTENSIBLE: Seconds = 0.7
"""After a command to which a slot or a longer value could still be added."""
USUAL_PAUSE: Seconds = 0.7
"""After words of which nothing can be told."""
PAUSE_AFTER_UNFINISHED: Seconds = 1.4
"""In the middle of a phrase or a string of digits, and after a hesitation."""
EARLY_CONFIDENCE: Share = 0.7
"""Needed for an early end. With less, half a word or number may have been completed by a guess."""

# Recognizing while the pause lasts.
PREVIEW_AFTER: Chunks = 4
"""Quiet before it begins. Less has the result sooner, and wastes CPU between words."""
PREVIEW_EFFORT: Factor = 3.0
"""How often over an utterance may be recognized so. More serves halting speech, for more CPU."""

# Staying awake.
ATTENTION: Seconds = 8.0
"""Silence after which the dialog sleeps. More allows for thought, and for stray speech."""
WAKE_WORD_DELAY: Chunks = 20
"""While awake, how far into an utterance a wake word still begins it anew, and is no content."""
WAKE_WORD_TAIL: Chunks = 12
"""A rejected sound this short, just after the wake word, is its end. More swallows short words."""
LONGEST_TRIAL: Chunks = 250
"""Of a command after a doubtful wake word. More lets other people's talk cost more CPU."""
