"""The fitted weights and thresholds of the matchers. `python -m training.tune` fits them again.

Read them as `tuning.NAME` where they are used, so that the fit can try other values.
"""

Nats = float
Share = float
"""From 0 to 1."""
WordCost = float
"""A word that the phrase has no place for costs 1."""
Factor = float
Percent = float
Count = int
Cosine = float

# Defaults of the settings.
MAX_INTENT_DISTANCE: Share = 0.34
"""How much may differ from the nearest phrase. More understands looser wording, and stray talk."""
REJECT_BELOW: Share = 0.08
"""Higher accepts less stray speech, and loses accented and noisy commands."""
CONFIRM_BELOW: Share = 0.5
"""Higher does less wrongly, and asks more often."""

# List entries.
MIN_SIMILARITY: Percent = 82.0
"""How alike a misspelt name must be. Lower forgives more, and takes one name for another."""
MIN_FUZZY_LETTERS: Count = 5
"""Shorter text must be exact, since there one letter makes another name: KNCT is not KNCX."""
MAX_POPULARITY_COST: Nats = 4.0
"""What the least popular entry pays. More lets popularity overrule the audio."""
TYPED_SPELLING_POWER: Factor = 2.0
"""A typed name's similarity to this power is its confidence. Higher asks about more typos."""
HEARD_SPELLING_POWER: Factor = 6.0
"""The same for speech. It was searched by sound already, so a like spelling says less."""
SURELY_TYPED: Share = 0.95
"""Typed text below this confidence is searched for misspelt names too, which takes longer."""
CLEARLY_HEARD: Share = 0.5
"""From this confidence, words may be reported as an unlisted name. Lower reports more noise."""
UNLISTED_DISTANCE_SHARE: Share = 0.3
"""Of the usual distance, for a phrase around an unlisted name. More finds names in stray talk."""

# The distance from a phrase.
SLOT_SUPPORT: WordCost = 1.5
"""How much a filled slot speaks for its phrase. More lets a name alone carry a loose sentence."""
EMPTY_WORD_COST: WordCost = 0.03
"""For politeness and hesitation. More takes a very polite request for something else."""
SMALL_WORD_COST: WordCost = 0.15
"""For an added or missing "the" or "to". More rejects what would have got a question."""
PARTICLE_COST: WordCost = 0.5
"""The same for "on" or "from"."""
QUESTION_WORD_COST: WordCost = 1.5
"""The same for "who" or "did". Less answers a question by offering to do the thing."""
REVERSAL_COST: WordCost = 4.0
"""The same for "not" or "off". Less offers to do what was just forbidden."""
MAX_COST: WordCost = 4.0
"""No phrase is sought further away. More allows longer detours, and takes longer."""
MAX_COST_A_WORD: WordCost = 0.25
"""The same for each word of a long utterance."""
SAMPLE_COST: WordCost = 0.3
"""The same for a sample, where the meaning matcher can take over."""
REPEAT_BEAM: WordCost = 1.5
"""With repeated slots, readings further behind are given up. More finds more, and takes longer."""
SHORTLIST_MARGIN: WordCost = 0.5
"""Phrases this close to the nearest go on to DTW. More takes longer."""

# Rival hypotheses.
DISTANCE_COST: Nats = 35.0
"""For a distance of 1. More prefers a hypothesis that fits its phrase to a likelier one."""
RIVAL_MARGIN: Nats = 12.0
"""Hypotheses further behind are not read. More takes longer."""
TEMPERATURE: Factor = 1.5
"""Scores are divided by this to give shares, as both scorers count much twice. More asks more."""
CLOSE_RIVAL: Share = 0.5
"""An entry with this much of the best one's share is offered beside it. Less offers more."""
OUT_OF_RANGE_COST: Nats = 3.0
"""A value outside its range is less likely said. More bends it into the range."""
FOIL_COST: Nats = 2.0
"""For a word's opposite where no phrase has it. More hears "lock" as "unlock"; less rejects."""
WORDING_REFUND: Share = 0.6
"""Of a rival's charge for its extra words. More asks about words that only the noise made."""

# Free wording.
IN_SCOPE_TO_ASK: Share = 0.4
"""Below this chance that the model serves a request, it is rejected. Higher loses odd wording."""
IN_SCOPE_TO_ACT: Share = 0.8
"""Below this it gets a question. Lower acts on requests that were meant for something else."""
INTENT_TO_ACT: Share = 0.81
"""The same for the chance of the intent. Lower takes one intent for its neighbour."""
SLOTS_TO_ACT: Share = 0.8
"""The same for the chance of the slots. Lower mixes up their roles."""
RIVAL_INTENT: Share = 0.1
"""An intent with this much of the best one's chance is offered beside it. Less offers more."""
LIKE_A_SAMPLE_WORD: Cosine = 0.75
"""A new word this like a sample's word is explained by it. Lower asks less, and drops words."""
LIKE_AN_OPEN_SAMPLE_WORD: Cosine = 0.2
"""The same for a command whose samples keep bringing new words."""
OPEN_SAMPLES: Count = 6
"""So many samples with a word of their own show that. Fewer asks less, and drops words."""
QUESTION_SHARE: Share = 0.3
"""A command with this share of questions in its samples takes any question. Lower asks less."""
MEANING_WEIGHT: Factor = 3.0
"""Of a hypothesis's log chance to make sense, beside its score. More hears what it would like."""
UNLISTED_COST: Nats = 5.0
"""For free wording that lacks a listed name. More takes an unknown name for a listed one."""
