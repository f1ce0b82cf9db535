"""Another model can give the free transcript. Speech here is synthetic."""

from dialog.model.phrases.templates import compile_templates
from recognizer.engines.neural import NeuralRecognizer
from recognizer.ranking.transcriber import DecoderTranscriber, Transcript
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from tests.support import ENGLISH, speech


class Stenographer:
    """It knows what was said, and counts how often it is asked."""

    def __init__(self, text):
        self.text, self.calls = text, 0

    def transcribe(self, heard):
        self.calls += 1
        return Transcript(self.text, is_clear=True)


def n_best(said, transcriber):
    grammar = Grammar(ENGLISH, [compile_templates(["open the door"], ENGLISH)])
    found = NeuralRecognizer(None, transcriber).recognize(
        speech(said), grammar, {}, SearchSettings()
    )
    return [" ".join(heard.words) for heard in found]


def test_its_text_is_ranked_with_the_other_hypotheses():
    said = "please ask the apothecary for sassafras and gentian"
    assert said not in n_best(said, DecoderTranscriber())
    assert said in n_best(said, Stenographer(said))


def test_a_clear_phrase_needs_no_transcript():
    stenographer = Stenographer("something else")
    assert n_best("open the door", stenographer)[0] == "open the door"
    assert stenographer.calls == 0
