"""English, as the dialog needs it."""

from pathlib import Path

from dialog.languages.en.cautions import CAUTION_PATTERNS
from dialog.languages.en.choosing import CHOOSING
from dialog.languages.en.courtesy import COURTESY
from dialog.languages.en.examples import SAMPLE_DICTATIONS, TYPICAL_VALUES
from dialog.languages.en.follow_ups import FOLLOW_UPS
from dialog.languages.en.home_replies import HOME_REPLIES
from dialog.languages.en.inflection import EnglishInflection
from dialog.languages.en.items import ITEM_EDITS, ROWS
from dialog.languages.en.messages import MESSAGES, PROMPT_WORDS
from dialog.languages.en.opposites import OPPOSITES
from dialog.languages.en.replies import CORRECTIONS, REPLIES
from dialog.languages.en.values import counting, quantities, saying, wordings
from dialog.languages.en.values.kinds import VALUE_GRAMMARS
from dialog.languages.en.words import WORDS
from dialog.languages.language import EncoderFiles, Language
from recognizer.languages.en import SpokenEnglish

SHIPPED_ENCODER = EncoderFiles(Path(__file__).parents[2] / "data", "the")


class English(SpokenEnglish, Language):
    """Gathers what the files of this folder hold."""

    messages = MESSAGES
    replies = REPLIES
    prompt_words = PROMPT_WORDS
    words = WORDS
    inflection = EnglishInflection()
    opposites = OPPOSITES
    courtesy = COURTESY
    corrections = CORRECTIONS
    choosing = CHOOSING
    follow_ups = FOLLOW_UPS
    rows = ROWS
    item_edits = ITEM_EDITS

    value_grammars = VALUE_GRAMMARS
    can_judge_spelling = True
    letters_heard_alike = ("bcdegptvz", "ajk", "fsx", "mnl", "iyr", "qu", "ah", "ae", "gj", "cs")

    sentence_encoder = SHIPPED_ENCODER
    typical_values = TYPICAL_VALUES
    caution_patterns = CAUTION_PATTERNS

    sample_dictations = SAMPLE_DICTATIONS
    home_replies = HOME_REPLIES

    say_typed = staticmethod(saying.say_typed)
    plain_numbers = staticmethod(counting.plain_numbers)
    claimed_words = staticmethod(quantities.claimed_words)
    with_currency_names = staticmethod(wordings.with_currency_names)
    spans_of = staticmethod(wordings.spans_of)


LANGUAGE = English()
