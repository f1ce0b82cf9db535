"""whisper-base as the larger transcriber, on real and synthetic speech."""

import csv

import numpy as np
import pytest

from benchmarks.sets.parts import in_part
from dialog.model.phrases.templates import compile_templates
from evaluation_ui.agreement.wording import word_errors
from recognizer.engines.neural import shared_recognizer
from recognizer.search.free_search import FreeSearch
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from recognizer.search.text_search import run_searches
from recognizer.sound.audio import read_audio
from recognizer.whisper.installing import shared_whisper
from tests.support import ENGLISH, command, published_whisper, shared, speech

SETTINGS = {"transcriber": "whisper-base"}


@pytest.fixture(autouse=True)
def whisper():
    published_whisper("whisper-base")
    return shared_whisper("whisper-base")


def written(whisper, samples):
    decoding = whisper.listen(samples, "en", "")
    run_searches(decoding, [search := FreeSearch(decoding.max_tokens)])
    return " ".join(ENGLISH.normalise(decoding.tokens.text(search.tokens)))


@pytest.mark.parametrize("said", ["time", "next please", "how do i get to the station from here"])
def test_a_short_window_does_not_make_it_repeat_itself(whisper, said):
    assert written(whisper, speech(said)) == said


def test_speech_that_fills_the_whole_window(whisper):
    sentence = speech("the quick brown fox jumps over the lazy dog")
    assert written(whisper, np.resize(sentence, 31 * 16000)).startswith("the quick brown fox")


class Watched:
    """Notes each prompt. With `hears`, Whisper is given other audio than the small networks."""

    def __init__(self, whisper, hears=None):
        self.whisper, self.hears, self.prompts = whisper, hears, []

    def listen(self, samples, language, prompt):
        self.prompts.append(prompt)
        return self.whisper.listen(samples if self.hears is None else self.hears, language, prompt)


def n_best(samples, transcriber):
    phrases = compile_templates(["(open|close) the garage door"], ENGLISH)
    samples_graph = compile_templates(
        [f"my {part} hurts a lot" for part in ("knee", "ear")], ENGLISH
    )
    grammar = Grammar(ENGLISH, [phrases], [samples_graph])
    recognizer = shared_recognizer().with_transcriber(transcriber)
    return recognizer.recognize(samples, grammar, {}, SearchSettings())


def test_a_clear_phrase_does_not_need_it(whisper):
    best = n_best(speech("open the garage door"), watched := Watched(whisper))[0]
    assert best.text == "open the garage door" and best.confidence > 0.9
    assert watched.prompts == []


def test_its_text_is_ranked_with_the_other_hypotheses(whisper):
    said = "please ask the apothecary for sassafras and gentian"

    def texts(transcriber):
        return [" ".join(heard.words) for heard in n_best(speech(said), transcriber)]

    assert said not in texts(None)
    assert said in texts(whisper)


def test_its_prompt_ends_with_the_nearest_samples(whisper):
    n_best(speech("since yesterday my knee really hurts"), watched := Watched(whisper))
    (prompt,) = watched.prompts
    assert ["hurts" in sentence for sentence in prompt.split(". ")] == [False, False, True, True]


def test_real_accents_are_dictated_with_fewer_errors(talk):
    manifest = shared("data/non-native/manifest.csv")
    rows = in_part(
        csv.DictReader(manifest.read_text().splitlines()), "tuning", lambda row: row["speaker"]
    )

    def errors(settings):
        session = talk(
            command(["{text}"], slots={"text": {"type": "dictation"}}), settings=settings
        )
        turns = ((row["text"], session.hear(manifest.parent / row["audio"])) for row in rows[::5])
        return sum(word_errors(said, turn.n_best[0].text, ENGLISH) for said, turn in turns)

    assert errors(SETTINGS) < errors({})


def test_a_listed_name_is_still_found_by_its_phones(calling):
    session = calling(["Zhivorad Quenneville", "Alisa McGee"], settings=SETTINGS)
    turn = session.hear(speech("would you be so kind as to call Zhivorad Quenneville"), 16000)
    assert turn.slots == {"name": "Zhivorad Quenneville"}


@pytest.fixture
def doors(talk):
    return talk(
        command(["unlock the front door"], "unlock", samples=["let me in", "thank you", "you"]),
        command(["turn on the heating"], "heat", samples=["it is cold in here", "I am freezing"]),
        settings=SETTINGS,
    )


def noises():
    random, seconds = np.random.default_rng(0), np.arange(48000) / 16000
    kitchen = read_audio(shared("data/noise/kitchen.flac"))
    yield np.zeros(48000, np.float32)
    yield 0.2 * random.standard_normal(48000)
    yield 0.3 * np.sign(np.sin(2 * np.pi * 130 * seconds)) * np.sin(9 * seconds) ** 2
    yield from (kitchen[at * 48000 : (at + 1) * 48000] for at in range(4))
    # These pass for speech, so the transcriber is asked about them.
    for text in ("unlock the front door", "it is cold in here", "turn on the heating"):
        yield from (speech(text, voice)[::-1] for voice in ("rms", "slt"))


def test_silence_and_noise_cause_no_action(doors, whisper, monkeypatch):
    watched = Watched(whisper)
    monkeypatch.setattr("recognizer.whisper.installing.shared_whisper", lambda _: watched)
    for samples in noises():
        turn = doors.hear(samples.astype(np.float32), 16000)
        assert not turn.complete, turn.n_best[:1]
        doors.read("cancel")
    assert len(watched.prompts) >= 4


@pytest.mark.parametrize(
    "said", ["where is the front desk", "the door", "good morning", "unlike the frontier"]
)
def test_a_transcriber_that_repeats_its_prompt_causes_no_action(doors, whisper, monkeypatch, said):
    parrot = Watched(whisper, hears=speech("unlock the front door"))
    monkeypatch.setattr("recognizer.whisper.installing.shared_whisper", lambda _: parrot)
    turn = doors.hear(speech(said), 16000)
    assert parrot.prompts and not turn.complete


@pytest.mark.parametrize(("own", "other"), [("hair", "ear"), ("back", "neck"), ("knee", "teeth")])
def test_where_the_two_disagree_on_the_command_it_asks(talk, whisper, monkeypatch, own, other):
    def complaint(part):
        samples = [f"there is something wrong with my {part}", f"my {part} is bothering me"]
        return command([f"help with my {part}"], part, samples=samples)

    def turn_if_it_hears(part):
        watched = Watched(whisper, hears=speech(f"something is wrong with my {part}"))
        monkeypatch.setattr("recognizer.whisper.installing.shared_whisper", lambda _: watched)
        session = talk(complaint(own), complaint(other), settings=SETTINGS)
        return session.hear(speech(f"something is wrong with my {own}"), 16000)

    assert (turn_if_it_hears(own).intent, turn_if_it_hears(own).complete) == (own, True)
    assert turn_if_it_hears(other).needs_confirmation
