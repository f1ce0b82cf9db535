"""The fitted weights and thresholds of the dialog. `python -m training.tune` fits them again.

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
Seconds = float
Chunks = int
"""Of 32 ms, as voice activity is judged."""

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
SURELY_A_PART: Share = 0.85
"""From this confidence, one word of an entry counts as heard. Lower offers it for a stranger."""
MAY_BE_A_PART: Share = 0.2
"""The same, where no other words fit the audio as well."""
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
LIGHT_WORD_COST: WordCost = 0.5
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
AS_LIKELY: Nats = 1.0
"""A rival this close may be cut into several commands. More drops what the first one heard."""
TEMPERATURE: Factor = 1.5
"""Scores are divided by this to give shares, as both scorers count much twice. More asks more."""
CLOSE_RIVAL: Share = 0.5
"""An entry with this much of the best one's share is offered beside it. Less offers more."""
DISPUTE_TO_ASK: Share = 0.3
"""The sense that one transcriber's own choice must make to draw a question. Less asks more."""
SAME_SPEECH: Share = 0.55
"""A transcriber's own text with fewer letters in common draws a question. More asks more."""
RIVAL_TO_ASK: Share = 0.08
"""With this much, a rival that would do something else draws a question. More acts wrongly."""
OUT_OF_RANGE_COST: Nats = 3.0
"""A value outside its range is less likely said. More bends it into the range."""
FOIL_COST: Nats = 1.0
"""For a word's opposite where no phrase has it. More hears "lock" as "unlock"; less rejects."""
UNUSUAL_TURN_COST: Nats = 3.0
"""For a further item or detail of an order. Less makes them of small words, more drops some."""
POLITE_ENDING_COST: Nats = 2.0
"""For "please" after a phrase. More takes it for a value like it, and less does the opposite."""
WORDING_REFUND: Share = 0.6
"""Of a rival's charge for its extra words. More asks about words that only the noise made."""
OTHER_WORDS_SCALE: Nats = 8.0
"""A lead of other words that takes one off the log-odds. Less rejects stray and noisy speech."""
SHORT_DICTATION: Count = 3
"""Up to so many dictated words are asked about if one is unknown. More asks about any name."""
SURELY_AN_ENTRY: Share = 0.85
"""Below this a slot is asked about, if a plain word fits the audio better. Higher asks more."""

# Free wording.
IN_SCOPE_TO_ASK: Share = 0.3
"""Below this chance that the model serves a request, it is rejected. Higher loses odd wording."""
SENSE_TO_ASK: Share = 0.1
"""The same for all chances together, in speech with words left over. Higher loses mishearings."""
IN_SCOPE_TO_ACT: Share = 0.8
"""Below this it gets a question. Lower acts on requests that were meant for something else."""
INTENT_TO_ACT: Share = 0.78
"""The same for the chance of the intent. Lower takes one intent for its neighbour."""
SLOTS_TO_ACT: Share = 0.8
"""The same for the chance of the slots. Lower mixes up their roles."""
RIVAL_INTENT: Share = 0.1
"""An intent with this much of the best one's chance is offered beside it. Less offers more."""
LIKE_A_SAMPLE_WORD: Cosine = 0.75
"""A new word this like a sample's word is explained by it. Lower asks less, and drops words."""
LIKE_AN_OPEN_SAMPLE_WORD: Cosine = 0.2
"""The same for a command whose samples keep bringing new words."""
MOST_LEFT_OVER: Count = 2
"""A reading may leave this many words over, or under half. More asks about stray talk."""
LIKELY_CLAUSE: Share = 0.45
"""From this confidence, one clause of a rejected remark is asked about. Lower asks more."""
LONE_WORD_TO_ASK: Share = 0.4
"""A single word needs this chance to make sense. Lower asks about stray words."""
OPEN_SAMPLES: Count = 6
"""So many samples with a word of their own show that. Fewer asks less, and drops words."""
QUESTION_SHARE: Share = 0.3
"""A command with this share of questions in its samples takes any question. Lower asks less."""
TOPIC_SHARE: Share = 0.4
"""With this share of questions and reports, a command takes any detail in one. Lower asks less."""
MEANING_WEIGHT: Factor = 3.0
"""Of a hypothesis's log chance to make sense, beside its score. More hears what it would like."""
UNLISTED_COST: Nats = 5.0
"""For free wording that lacks a listed name. More takes an unknown name for a listed one."""

# The meaning matcher's examples.
DRAWS_A_GRAPH: Count = 24
"""Sentences drawn from a command's phrases, and again from its samples. More fits slower."""
DRAWS_A_TEMPLATE: Count = 4
"""However many templates there are, each may give this many sentences."""

# The meaning matcher's commands.
WHITENING: Factor = 10.0
"""More discounts further the ways in which the samples of one command differ."""
NEAREST_SHARE: Share = 0.4
"""Of a score, what the nearest example gives. The rest is from the centre of the examples."""
WORD_FIT_SHARE: Share = 0.5
"""Of a lead, what the single words give. More lets one shared word outweigh the sentence."""
OUTSIDER_FIT: Cosine = 0.2
"""How much worse the words fit a command that is not among the leaders. Less asks more often."""
SHARPNESS: Factor = 16.0
"""Turns the commands' scores into log odds. Less asks more often."""
UNLISTED_WORDS_WEIGHT: Factor = 0.5
"""How much the words of an unlisted name still count. Less finds names in stray talk."""
TAGGED_WITHIN: Cosine = 0.3
"""Commands that score further behind the best are dropped untagged. More takes longer."""

# The meaning matcher's slots.
FOUND_BONUS: Nats = 2.5
"""For a listed value, since the corpora leave many unmarked. More takes plain words for values."""
MISSPELLING_COST: Nats = 12.0
"""For a similarity of 0. Less takes plain words for misspelt entries."""
SLOT_SHARPNESS: Factor = 1.0
"""The scores of rival taggings times this are log odds. Less asks more often."""

# The meaning matcher's scope.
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

# Live audio, from here on. `python -m benchmarks.hands_free` shows its effect.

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

# Replies in people's own words.
REPLY_REFUND: Share = 0.9
"""As `WORDING_REFUND`. Less hears values in small words, and more hears names as plain words."""
ANSWER_BONUS: Nats = 6.0
"""For a hypothesis that gives what was asked for. More finds that in any sounds."""
UNANNOUNCED_CHANGE_COST: Nats = 5.0
"""For one that changes another slot with no word of it. Less lets a mishearing undo an answer."""
SURELY_YES: Share = 0.9
"""From this chance a reply counts as a yes. Lower takes a reservation for one."""
CERTAINLY_YES: Share = 0.97
"""The same for a reply with a word such as "if", "but" or "not" in it."""
LIKELY_NO: Share = 0.6
"""The same for a no. Lower drops a command that the user had only wondered about."""
SURELY_TALK: Share = 0.7
"""The same for "wait", "cancel" and the like. Lower takes requests and dictation for those."""
CERTAINLY_TALK: Share = 0.93
"""The same where anything may be said: in dictation or at no question. Also to drop a form."""
TALK_AT_NO_QUESTION: Share = 0.85
"""What one kind of talk needs by itself there. Lower answers stray requests with help."""
MAY_BE_TALK: Share = 0.5
"""From this chance that dictated words are no text, they are asked about. Lower asks more."""
LIKELY_A_VALUE: Share = 0.5
"""From this chance words are taken as a value. Lower takes the "one" of "the quiet one"."""
MAY_BE_A_VALUE: Share = 0.2
"""From this chance the value that was asked for is taken with a question. Lower asks more."""
MAY_BE_REFUSED: Share = 0.3
"""From this chance a value counts as refused. Higher takes values that were refused."""
HARDLY_REFUSED: Share = 0.03
"""Above this chance, a value beside a negation draws a question. Higher asks less."""
WORD_MATTERS: Share = 0.5
"""From this chance a word of a reply is left over. Higher passes over conditions."""
SURELY_FILLER: Share = 0.9
"""From this chance an "if" beside a value is passed over. Lower drops conditions."""
SURELY_A_GREETING: Share = 0.9
"""From this chance the words before a request are cut off. Lower drops part of the request."""
UNRELATED_WORDS: Cosine = 0.3
"""Words that are less alike say nothing of each other. Lower finds cues for slots everywhere."""
HAS_A_DIRECTION: Share = 0.4
"""From this lead a value counts as a start or an end. Lower guesses where it should ask."""
FAINT_CUE: Share = 0.15
"""A noun that is less like a slot's words counts something else. Higher loses its number."""
VALUE_LEFT_OVER: Nats = 4.0
"""For a value that gets no slot. Less leaves values out, and more forces them into a slot."""
SLOT_MARGIN: Nats = 0.5
"""If another slot fits a value within this, the dialog asks which is meant. More asks more."""
SLOT_WEIGHTS: dict[str, Nats] = {
    "asked": 1.2,
    "empty": 0.8,
    "filled, of a change": 0.6,
    "latest, of a change": 1.2,
    "read back": 1.0,
    "against the order": -0.7,
    "held already": 0.8,
    "held, and refused": 3.0,
    "replaces the refused": 3.0,
    "bare number": -1.5,
    "counts something": -4.0,
    "on the wrong side of today": -3.0,
    "years from the held day": -1.5,
    "out of range": -2.5,
    "misspelt": -5.0,
    "direction": 2.0,
    "words before": 2.0,
    "words after": 0.5,
    "unit": 4.0,
    "another unit": -9.0,
    "its preposition": 1.0,
}
"""What speaks for a slot as the one that a value of a reply is meant for."""

CHOICE_MARGIN: Nats = 8.0
"""A hypothesis this far behind the best may be a choice. More hears one in other words."""
FOLLOW_UP_MARGIN: Nats = 4.0
"""A hypothesis this far behind the best may be a follow-up. More hears one in other words."""

# Commands that are `harmless`.
HARMLESS_MEANING: Share = 0.5
"""Each of the meaning matcher's chances need only reach this. Lower acts wrongly more often."""
HARMLESS_HEARING: Share = 0.25
"""The same for the confidence, in place of the setting `confirmBelow`."""
