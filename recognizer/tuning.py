"""The fitted weights and thresholds of the recognizer. `python -m training.tune` fits them again.

Read them as `tuning.NAME` where they are used. A comment opens each group.
"""

Nats = float
Share = float
"""From 0 to 1."""
Factor = float
Decibels = float
Seconds = float
Count = int
Chunks = int
"""Of 32 ms, as voice activity is judged."""
Frames = int
"""Of 24 ms, as the encoder gives them."""

# Defaults of the settings.
TEXT_BEAM: Count = 6
"""Token sequences kept a step. More help in noise, at about a tenth of the time each."""
PHONE_BEAM: Nats = 28.0
"""A wider beam survives more mispronounced phones, and takes longer."""
MAX_ACTIVE: Count = 2500
"""Phone search tokens kept a frame. More lose fewer names of a large list, and take longer."""
PHONE_WEIGHT: Factor = 0.46
"""The phone score's weight beside the text score. Rare names want more, common words less."""

# Noise.
CLEAN_SNR: Decibels = 22.0
"""Above this SNR no noise is taken off. Higher takes speech for noise, lower leaves noise in."""
CLEAN_GAPS: Decibels = 28.0
"""Nor is any where the short gaps are this deep, with the same trade-off."""
GAP_QUANTILE: Share = 0.08
"""Of the 32 ms frames, read as those gaps. Less takes a silent lead-in for a clean recording."""
NOISE_QUANTILE: Share = 0.3
"""Of a band's power, read as its noise. Higher is steadier, and counts more speech as noise."""
OVER_SUBTRACTION: Factor = 1.5
"""How much more than the noise is taken off a bin with no speech. More eats soft sounds."""
OVER_SUBTRACTION_DECAY: Factor = 0.2
"""How fast that falls with the bin's SNR. Faster spares speech, and leaves more noise."""
GAIN_FLOOR: Share = 0.25
"""The deepest cut. Deeper ones leave artefacts that harm the encoder more than the noise did."""
TARGET_SNR: Decibels = 25.0
"""For `snrNormalisation`. Lower makes all input more alike, and clean input duller."""
QUIET_BAND_RATIO: Factor = 2.5
"""Up to this times its floor, a band is noise. More compares microphones on speech too."""
QUIET_BAND_QUANTILE: Share = 0.2
"""Of a band's power, read as that floor. Higher needs longer pauses."""

# Voice activity.
SURE_SPEECH: Share = 0.4
"""Speech must reach this probability somewhere. Higher hears less noise, and misses soft words."""
SURE_SPEECH_IN_NOISE: Share = 0.75
"""The same in noise, as a share of the recording's highest probability."""
POSSIBLE_SPEECH: Share = 0.15
"""Speech extends while above this probability. Higher keeps less noise, and clips words."""
SPEECH_LEAD_IN: Chunks = 8
"""Kept before speech. More saves soft onsets, and gives the encoder more noise and work."""
SPEECH_LEAD_OUT: Chunks = 6
"""The same after speech."""
BARE_WORD: Seconds = 0.75
"""A shorter recording is given silent margins. More leaves the noise in longer ones."""
SHORT_SPEECH: Seconds = 1.3
"""Up to this length, speech is given further silence. More costs time for less gain."""
SHORT_SPEECH_MARGIN: Chunks = 8
"""That silence, at each end. More takes longer, and lets the decoder invent words."""
PAUSE_QUANTILE: Share = 0.15
"""Of the chunks' energies, read as the floor. Higher needs longer pauses."""
QUIET_RECORDING_RATIO: Factor = 300.0
"""With a peak this far above the floor, pauses are skipped. Less is quicker, and riskier."""
PAUSE_RATIO: Factor = 4.0
"""Up to this times the floor, a chunk is a pause. More saves time, and risks soft words."""
INAUDIBLE_RATIO: Factor = 10_000.0
"""So is a chunk this far below the peak. Less saves time, and risks soft words."""
LOUD_GAP_RATIO: Factor = 20.0
"""A gap in speech that is less far below the peak is kept. More keeps fillers, and clatter."""
LONGEST_LOUD_GAP: Chunks = 20
"""Unless it is longer than this, with the same trade-off."""
DETECTOR_CONTEXT: Chunks = 5
"""Of a pause, that the detector still hears. More finds edges better, and takes longer."""
SURELY_BLANK: Share = 0.7
"""Where the blank is never less likely, nobody spoke. Higher hears faint words, and more noise."""

# Crowds.
CROWD_VOICED_SHARE: Share = 0.75
"""With less of the recording voiced, there is no crowd. Lower trims more, and risks the user."""
CROWD_SMOOTHING: Chunks = 20
"""Levels are averaged this far to each side. More ignores shouts, and blurs the user's edges."""
CROWD_QUANTILE: Share = 0.3
"""Of the levels, read as the crowd's. Higher needs more of the recording to be crowd."""
USER_RISE: Share = 0.3
"""Of the way from the crowd to the peak, where the user begins. More trims soft words too."""
LEAST_USER_RISE: Decibels = 1.2
"""The user is at least this far above the crowd. Less takes a swell of the crowd for the user."""
GREATEST_USER_RISE: Share = 0.7
"""But never further up that way than this. More trims the user in a loud crowd."""
LULL_WEIGHT: Factor = 0.3
"""Of a lull, against the loud stretch beyond it. More trims swells, and words after a pause."""
USER_LEAD_IN: Chunks = 8
"""Kept before the user. More saves soft words, and keeps more murmur."""
USER_LEAD_OUT: Chunks = 20
"""The same after the user."""
SHORTEST_CROWD: Seconds = 1.5
"""Shorter murmur stays. Less trims more, and may cut a soft phrase."""
CROWD_SWING: Decibels = 6.0
"""One voice rises and falls by more than this. Higher trims thin crowds, and a soft user."""
CROWD_PEAK_QUANTILE: Share = 0.9
"""Of the murmur's levels, read as its peak. Higher trims less often."""
CROWD_DEPTH: Decibels = 12.5
"""How far that must lie below the user. Less trims louder crowds, and risks the user."""
CROWD_DEPTH_PER_SECOND: Decibels = 1.5
"""The longer murmur goes on, the less depth will do. More risks a long soft phrase."""
LONG_CROWD: Seconds = 4.0
"""Beyond this, length lowers the depth no further. More risks a long soft phrase."""

# Endpointing.
ONSET: Share = 0.5
"""The probability at which live speech begins. Lower is sooner, and noise triggers it."""
ONSET_LENGTH: Chunks = 3
"""How long it must hold. More ignores clicks, and delays barge-in."""
STILL_SPEAKING: Share = 0.25
"""Below this probability a pause begins. Higher ends sooner in noise, and cuts soft words."""
LIVE_LEAD_IN: Chunks = 20
"""Kept from before the onset. More keeps the first syllable whole, and more noise."""
LEAD_IN_OVER_PROMPT: Chunks = 9
"""The same while a prompt plays, where more also keeps more echo."""
LEAD_IN_WITH_BUTTON: Chunks = 200
"""The same with a talk button. More saves a soft word that the detector missed."""
MAX_LIVE_GAIN: Factor = 30.0
"""How far soft input is raised for the detector. More hears whispers, and the next room."""

# Echo.
ECHO_LENGTH: Chunks = 12
"""Including the loudspeaker's delay. More cancels larger rooms, and learns more slowly."""
ECHO_PRIOR_DECAY: Share = 0.7
"""Of the echo, expected a chunk later. More suits long delays, and learns more slowly."""
ROOM_DRIFT: Share = 2e-4
"""How much the room changes in a chunk. More follows movement, and leaves more echo."""
ECHO_LEARNING: Share = 0.25
"""Theory says a half, but neighbouring blocks are alike. More makes the filter sure too soon."""
RESIDUE_MEMORY: Share = 0.5
"""Of the residue's level, kept each chunk. More is steadier, and notices the user later."""
RESIDUE_CAUTION: Factor = 2.0
"""How much a residue slows learning. More keeps the user from upsetting the filter."""
ECHO_MEMORY: Share = 0.7
"""Of recent echo, remembered each chunk. More ignores reverberation, and delays barge-in."""
UNMODELLED_ECHO: Share = 0.004
"""Of recent echo, that no filter of this length removes. More misses a soft user."""
UNCERTAIN_ECHO: Factor = 0.5
"""The echo expected from the filter's doubt. Less lets the first prompt interrupt itself."""
LEAST_ECHO_FOUND: Share = 0.5
"""Of the expected echo. With less heard, the room is learnt anew. More does so over the user."""
TELLING_ECHO: Share = 0.25
"""Of all that is heard, the expected echo must be this much for that, with the opposite risk."""
LEARNT_ECHO: Factor = 2.0
"""And this many times the filter's doubt. Less starts anew before anything is learnt."""
ECHO_CHECK_MEMORY: Share = 0.3
"""Of that evidence, kept each chunk. More is steadier, and lets a moved echo interrupt."""
BACKGROUND_RISE: Share = 0.02
"""How fast the background may grow each chunk. More follows noise, and absorbs the user."""
BACKGROUND_MARGIN: Factor = 2.0
"""The residue expected from the background. Less lets noise interrupt a prompt."""
USER_RATIO: Factor = 2.0
"""A residue this much above all that is the user. Lower barges in sooner, and on echo."""

# Pronunciations.
GUESS_BEAM_WIDTH: Count = 12
"""Guesses kept a letter. More find rarer pronunciations, and slow a list change."""
GUESS_BEAM: Nats = 7.0
"""How far behind the best they may be, with the same trade-off."""
GUESSES: Count = 4
"""Pronunciations of a word in no dictionary. More hold the right one, and rival other names."""
MAX_GUESS_COST: Nats = 3.0
"""A guess further behind the best is dropped, with the same trade-off."""
GUESS_WEIGHT: Factor = 0.7
"""Of a guess's cost in the search. More trusts the first guess over the audio."""
EVERYDAY_VARIANT_COST: Nats = 0.7
"""For a common way to say a word that the dictionary lacks. Less blurs "prince" and "prints"."""
LIKELY_GUESS_COST: Nats = 0.5
"""Guesses this near the best make names sound alike. More asks more often which was meant."""

# Phone scores.
PHONE_SHARPNESS: Factor = 0.85
"""On the network's log-odds, which are too sure. This gives the least loss on dev speakers."""
BLANK_PENALTY: Nats = 2.0
"""CTC says "blank" when unsure. Less favours short sentences in noise, more favours long ones."""
SILENCE_PENALTY: Nats = 1.5
"""The same for the frame head."""
MAX_PHONE_COST: Nats = 14.0
"""No sound costs more in a frame. Less forgives an odd phone, and tells like names apart less."""
FRAME_CHANCE_FLOOR: Share = 1e-4
"""The same for the frame head, as a probability: more forgives more."""
LOOP_PHONE_COST: Nats = 1.0
"""For each phone of a free loop. Less lets an unknown name swallow the words around it."""
ALIGNMENT_BEAM: Nats = 40.0
"""For one given sentence. Less is quicker, and may miss its best alignment."""

# Text scores.
LETTER_REWARD: Nats = 0.3
"""With less the beam stalls on short tokens, and with more it runs ahead of the audio."""
OPTIONS_PER_BEAM_PLACE: Count = 8
"""Tokens tried for each place in the beam. More get past variants in case, and take longer."""
TOKEN_SOFTENING: Nats = 3.0
"""Beyond this a token's cost grows slowly. More trusts the decoder, which is sure of its errors."""
LEAST_LETTER_COST: Nats = 0.15
"""What an unscored letter is hoped to cost. More drops rivals sooner, and some wrongly."""
USUAL_LETTER_COST: Nats = 0.6
"""What it is expected to cost. More puts unfinished rivals further down."""
GREATEST_LETTER_COST: Nats = 2.0
"""What it is feared to cost. More carries on the longest path rather than the likeliest."""
PATHS_PER_PLACE: Count = 3
"""Spellings kept at one place in a sentence. More score it better, and take longer."""
WORTHWHILE_GAIN: Nats = 0.7
"""Another spelling must promise this much. Less scores better, and takes longer."""
DETOURS: Count = 2
"""Other spellings tried in one decoder call. More score better, and take longer."""
DETOUR_ROUNDS: Count = 3
"""The calls in which a sentence may try them, with the same trade-off."""
UNFINISHED_ROUNDS: Count = 9
"""The calls for a sentence with no whole spelling yet. Fewer leave more scores as estimates."""

# Ranking.
FRAME_SHARE: Share = 0.13
"""The frame head's share of the phone score. More heeds a sound's length, and less its order."""
PRIOR_WEIGHT: Share = 0.34
"""Of the decoder's language prior, given back. More helps rare names, and lets them win wrongly."""
COMMON_WORD_SURPRISE: Nats = 7.5
"""The decoder's surprise at a common word. More favours sentences of many words."""
NUMBER_SURPRISE: Nats = 14.0
"""At a number from eleven to ninety. More favours these over words that sound like them."""
LETTER_SURPRISE: Nats = 13.0
"""At a spelt letter. More favours spelling over words that sound like it."""
GIVEN_PHONE_SURPRISE: Nats = 4.7
"""At each phone that an author gave. More favours such words."""
CLOSE_CALL: Nats = 6.0
"""With a rival this near, the audio is heard again in another form. More takes longer."""
SLOWED: Factor = 0.92
"""The speed of one such hearing. Less differs more from the first, and is less like speech."""
REHEARD_IN_NOISE: Seconds = 16.0
"""Of audio, in all such hearings together. More settles longer utterances, and takes longer."""
REHEARD_IN_QUIET: Seconds = 3.4
"""The same for clean audio, where short words gain most."""
UNKNOWN_WORD_DOUBT: Nats = 2.0
"""Off the log-odds with a word to spare. Less accepts loose wording, and stray speech."""
NEAR_WORDS: Count = 4
"""Other words that a single word is held against. More find stray words, and take longer."""
NEAR_WORD_DOUBT: Factor = 1.0
"""Of that word's lead, off the log-odds. More rejects stray words, and mumbled commands."""
NEAR_WORD_TO_ASK: Nats = 2.5
"""With another word this close, a one-word command draws a question. Less acts on that word."""
NEAR_WORD_MARGIN: Nats = 2.0
"""One this far behind begins to lower the confidence. More doubts clear commands too."""

# Stages.
RIVALS: Count = 10
"""Sentences kept apart in the search, however few are returned. More take longer."""
NARROW_SEARCH: Share = 0.6
"""Of `phoneBeam` and `maxActive`, for the first search. Less is quicker, and misses rivals."""
PHONE_MARGIN: Nats = 14.0
"""Candidates further behind by phones get no text score. More rescues more, and takes longer."""
TEXT_MARGIN: Nats = 8.0
"""The same for the text search."""
TEXT_CANDIDATES: Count = 16
"""Taken from the text search. More rescue more, and take longer."""
SCORING_MARGIN: Nats = 6.0
"""A rival further behind is scored no further. More ranks rivals better, and takes longer."""
CLEAR_LEAD: Nats = 5.0
"""With this lead the phones may decide alone. Less is quicker, and checks less."""
SAME_MEANING_FACTOR: Factor = 8.0
"""On a lead over a rival that means the same. More is quicker, and mishears small words."""
FEWEST_CLEAR_PHONES: Count = 7
"""Shorter sentences always get a text score. Fewer is quicker, but a word is easily misheard."""
CLEAR_MISFIT: Nats = 7.0
"""So do those whose worst word fits worse. More is quicker, and overlooks a wrong word."""
CLEAR_GAP_PER_PHONE: Nats = 0.8
"""And those further behind a free phone loop. More is quicker, and passes stray speech."""
FAIR_GAP_PER_PHONE: Nats = 1.5
"""Further behind, the wide search follows. More is quicker, and misses other wording."""
AGREED_TEXT_GAP: Nats = 5.0
"""The same for the gap to the decoder's favourite tokens."""
GAP_PER_RARITY: Factor = 0.35
"""Rare words are allowed a wider gap. More is quicker for names, and checks them less."""
FAIR_MISFIT: Nats = 12.0
"""But not if a word fits the phones worse than this. More passes more unlisted names."""
SURELY_THE_PHRASE: Share = 0.85
"""Below this confidence, other wording is always sought. Less is quicker, and drops words."""
LONG_STRING: Count = 6
"""So many digits or letters always get the wide search. More is quicker, and drops a digit."""
SPARE_TOKENS: Count = 5
"""The free transcript's tokens beyond one a phone. More lets noise make it loop for longer."""

# Other wording.
OFF_THE_PHRASES: Nats = 25.0
"""With this lead of the free transcript's phones, no phrase is scored. Less is quick but rash."""
CLEAR_TOKEN_COST: Nats = 0.7
"""The decoder must be this sure of each token for that. More is quicker, and loses in noise."""
MADE_UP_WORDS: Share = 0.2
"""And fewer than this of its words may be in no dictionary, with the same trade-off."""
LEAVING_COST: Nats = 3.0
"""For leaving the phrases. More holds to them in noise, less reports other wording faithfully."""
UNKNOWN_RUN_COST: Nats = 3.0
"""For a run of words that no phrase has, with the same trade-off."""
DICTATED_WORD_COST: Nats = 3.0
"""For each word of the free transcript, with the same trade-off."""
UNKNOWN_SOUND_COST: Nats = 5.0
"""For one more word that is heard by its phones alone, with the same trade-off."""
NAME_COST: Nats = 3.0
"""For a list entry in the free transcript. Less finds more names, also where there are none."""
NAME_MARGIN: Nats = 10.0
"""Such an entry may fit the phones this much worse than the words it replaces. More is slower."""
BACK_OFF_COST: Nats = 2.0
"""For a known word in a new place, with the same trade-off."""
ONE_SOUND_COST: Nats = 1.5
"""For a word such as "a" there, which any vowel's tail fits. More drops real ones."""
LOOSE_END_COST: Nats = 1.0
"""For ending where no phrase ends, with the same trade-off."""
BIGRAM_WEIGHT: Factor = 0.3
"""Of the bigram's own costs there. More trusts the phrases' word order over the audio."""
KNOWN_PAIR_WEIGHT: Factor = 0.12
"""The same for words in a known order. More bends a long sentence into a phrase, which is free."""
PROPOSED_WORD_COST: Nats = 8.5
"""For an extra word that the decoder expects. Less hears such words in noise too."""
NAMELESS_WORD_COST: Nats = 12.0
"""For an extra word with no spelling. Less hears such words in noise too."""
HOPE_FROM_TEXT: Share = 0.5
"""Of the free transcript's lead in text, granted to other wording. More is slower."""
LOOSE_CANDIDATES: Count = 3
"""Taken from each search outside the phrases. More find more, and take longer."""
LOOSE_SEARCH_DIVISOR: Count = 3
"""Those searches get `maxActive` over this. More is quicker, and finds less."""
LOOSE_SCORING_MARGIN: Nats = 20.0
"""Other wording further behind is dropped. More fills the n-best, and takes longer."""
PROPOSED_WORDS: Count = 200
"""The decoder's likeliest tokens that may be the extra word. More find more, and take longer."""
KEPT_WORDS: Count = 2
"""Of those, how many get a text score, with the same trade-off."""
PROPOSED_WORDS_ACTIVE: Count = 300
"""Tokens a frame in the search among them, with the same trade-off."""
TRANSCRIPT_ACTIVE: Count = 500
"""Tokens a frame in the search among a transcript's readings, with the same trade-off."""

# Free transcripts.
TRANSCRIPTS: Count = 5
"""The text decoder's likeliest texts that are weighed. More hold the right one, and take longer."""
TRANSCRIPT_MARGIN: Nats = 4.0
"""How far behind the best they may be, with the same trade-off."""
WORDING_MARGIN: Nats = 16.0
"""Free wording further behind is not ranked anew. More lets a sentence win by leaving words out."""
MOST_BLENDS: Count = 6
"""With more differences from the transcript, a candidate is not blended with it. More is slower."""
HOMOPHONE_LAG: Nats = 0.3
"""How far a sentence that sounds like the best is behind it. Less leaves more to the dialog."""
NAMELESS_WORD_LAG: Nats = 2.0
"""Taken from a sentence with an unspelt word, once others spell it. Less reports "<unk>" more."""
WORDING_SCALE: Factor = 2.0
"""On the fitted scores of free wording, since all others count much twice. Less asks more often."""
LETTERS_PER_PHONE: Factor = 3.0
"""A transcript ends at so many letters and spaces. More lets noise make it loop for longer."""

# The larger transcriber.
SECOND_CLOSE_CALL: Nats = 4.0
"""It is asked if phrases that differ in what they do are this close. More asks it more often."""
SECOND_TRANSCRIPTS: Count = 2
"""Its likeliest texts that are weighed. More hold the right one, and take longer."""
SECOND_TRANSCRIPT_MARGIN: Nats = 1.5
"""How far behind the best they may be, with the same trade-off."""
SECOND_CANDIDATES: Count = 4
"""The best candidates that it scores, with the same trade-off."""
SECOND_PHRASES: Count = 2
"""And the best sentences of the phrases, with the same trade-off."""
SECOND_SCORING_MARGIN: Nats = 6.0
"""One that falls this far behind is scored no further, with the same trade-off."""
SECOND_SHARE: Share = 0.6
"""Its share of the text score. More helps with accents, and less with short words."""
WHISPER_MARGIN: Seconds = 0.3
"""Of silence, encoded with the speech. More takes longer, and less lets it repeat itself."""
PROMPT_SENTENCES: Count = 4
"""Of the author's, in its prompt. More hold the right word more often, and take longer."""
PROMPT_TOKENS: Count = 100
"""The most that the prompt may hold, with the same trade-off."""
PROMPTED_ENTRY_LIKENESS: Share = 0.7
"""An entry spelt this much like the transcript is in the prompt. Less suggests unsaid names."""

# Unlisted names.
SURELY_LISTED: Share = 0.5
"""Above this confidence no unlisted name is sought. Higher seeks more often, and takes longer."""
UNLISTED_SEARCH_DIVISOR: Count = 5
"""That search gets `maxActive` over this. More is quicker, and finds fewer."""
SHORTEST_NAME: Frames = 8
"""Less reports short names, and coughs."""
LONGEST_NAME: Frames = 110
"""More reports long names, and whole stray sentences."""
NAME_REACH: Frames = 2
"""A word centred this far before the slot is part of the name. More takes in the phrase."""
CARRIER_GAP_PER_PHONE: Nats = 1.2
"""How badly the phrase around it may fit. More finds names in noise, and in stray speech."""

# Disfluencies.
LIKELY_EVENT: Share = 0.35
"""The frame head's probability within an event. Lower finds more, and takes words for them."""
SHORTEST_FILLER: Frames = 5
"""Less finds more, and takes "a" for one."""
SHORTEST_FRAGMENT: Frames = 3
"""Less finds more, and takes short words for them."""
MIN_FILLER_CONFIDENCE: Share = 0.3
"""Filler symbols for each phone. Lower finds more, and takes words for them."""
MIN_FRAGMENT_CONFIDENCE: Share = 0.3
"""The fragment symbol's probability, with the same trade-off."""
FALSE_START_FIT: Share = 0.66
"""Of a spare word's sound, that the next word's beginning must explain. Less drops real words."""
WRITTEN_FILLER_CONFIDENCE: Share = 0.5
"""What is reported for a filler that only the text decoder heard. It decides nothing."""
SYMBOL_REACH: Frames = 4
"""CTC may emit a symbol this long after its sound. More borrows the next event's symbol."""
FRAGMENT_FRAME_COST: Nats = 0.7
"""For passing over a frame of a fragment. Less skips real words too."""
EVENT_IN_WORDS: Share = 0.5
"""An event with this much inside words is none. More keeps events that hide a word."""

# Long lists.
FORMS_PER_NAME: Count = 4
"""Pronunciations in the index. More find more names, and make it larger and slower."""
LATER_READING_COST: Nats = 0.1
"""For each step down a token's readings. More indexes other sounds before other readings."""
SPAN_CANDIDATES: Count = 4
"""Sentences that may tell where the name lies. More miss fewer places, and take longer."""
SPAN_SEARCH_DIVISOR: Count = 4
"""Their search gets `maxActive` over this. More is quicker, and misses more."""
SPAN_MARGIN: Nats = 12.0
"""How far behind the best they may be. More misses fewer places, and takes longer."""
SPAN_WEIGHT: Factor = 0.5
"""Of that distance, charged to a name there. More trusts the likeliest place."""
SPAN_SLACK: Frames = 6
"""How far a name's edge may lie from that place. More forgives more, and admits more rivals."""
SPAN_SLACK_COST: Nats = 1.5
"""For each of those frames. Less lets a name reach into its carrier phrase."""
FAINTEST_SOUND: Share = 0.15
"""A frame less likely to be a phone is a blank. Lower keeps swallowed phones, and noise."""
ACCESS_WIDTH: Count = 2500
"""Tree nodes kept a level in lexical access. More lose fewer names, and take longer."""
TYPED_ACCESS_WIDTH: Count = 500
"""The same for typed text, whose phones are known."""
ACCESS_BEAM: Nats = 16.0
"""How far behind the best those nodes may be, with the same trade-off."""
COST_AHEAD: Nats = 0.9
"""Expected of a heard phone beyond its least. More favours prefixes that explain many sounds."""
ACCESS_BAND: Count = 6
"""How far the counts of phones and sounds may drift apart. More forgives more, and is slower."""
ACCESS_BAND_PER_SOUND: Factor = 0.5
"""Stray sounds add up, so the band widens with the name, with the same trade-off."""
ACCESS_CANDIDATES: Count = 1000
"""Forms that get a CTC score. More lose fewer names, and take longer."""
FINALISTS: Count = 120
"""Names that go on to the full searches, with the same trade-off."""
LONG_LIST_RIVALS_FACTOR: Count = 4
"""A long list gets this many times the rivals. More fill its n-best better, and take longer."""
LONG_LIST_MARGIN_FACTOR: Factor = 2.0
"""And this many times PHONE_MARGIN, with the same trade-off."""

# Spelling.
LETTER_BEAM: Count = 6
"""Strings kept a step. More lose the right one less often, and take longer."""
LETTER_MARGIN: Nats = 12.0
"""How far behind the best they may be, with the same trade-off."""
LETTER_TEXT_WEIGHT: Factor = 1.0
"""Of the text decoder beside the phones. More helps with accents, but it strays in long strings."""
SECOND_LETTER_WEIGHT: Factor = 2.0
"""The same for the larger transcriber."""
LETTER_PRIOR_WEIGHT: Factor = 1.0
"""Of the letter prior. More mends common names, and makes rare ones more common."""
SIGN_REWARD: Nats = 1.5
"""For each letter or digit. Less drops faint ones, and more makes them of noise."""
CODE_COST: Nats = 3.0
"""For a string that is no word or name. Less suits codes, and more suits names."""
ACCENT_COST: Nats = 2.5
"""For a letter said with an accent. Less forgives more, and tells P from B less well."""
LETTER_RELIABILITY: Share = 0.94
"""The chance that one spelt letter is right. Less reads shorter spellings back."""
ONLY_LETTERS: Share = 0.85
"""With this much of a transcript in letters, no example was given. Less spells examples out."""
SAID_NAME_LIKENESS: Share = 0.5
"""Of a word to the letters beside it, if it is the name itself. Less drops letters as a name."""

# Kaldi.
KALDI_EVEN_GAP: Nats = 9.0
"""A second, behind free recognition, at which confidence is a half. More accepts stray speech."""
KALDI_GAP_SCALE: Nats = 3.5
"""The gap that takes one off the log-odds. More asks over a wider range."""
