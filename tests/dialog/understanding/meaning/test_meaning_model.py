import pytest

from dialog.understanding.meaning.model import MAX_WORDS, meaning_of
from recognizer.languages.en.normalise import normalise


@pytest.mark.parametrize(
    ("text", "intent", "slots"),
    [
        ("it's too loud", "quieter", []),
        ("turn the sound up a bit", "louder", []),
        ("could you lock the front door", "lock", []),
        ("could you unlock the front door", "unlock", []),
        ("has the door been locked", "isLocked", []),
        ("to Boston from Albany", "travel", [("destination", "boston"), ("origin", "albany")]),
        ("any trains from New York to York tomorrow", "travel", [("origin", "new york"), ("destination", "york"), ("day", "tomorrow")]),
        ("I was reading about a train to Boston", "travel", [("destination", "boston")]),
        ("I have to get to Reading", "travel", [("destination", "reading")]),
        ("could you get Zhivorad Quenneville on the line", "call", [("contact", "zhivorad quenneville")]),
        ("could you note down that the boiler needs a service", "note", [("text", "the boiler needs a service")]),
        pytest.param("jot down that the boiler needs a service", "note", [("text", "the boiler needs a service")], marks=pytest.mark.xfail(reason="a rare verb before dictation is judged out of scope")),
    ],
)  # fmt: skip
def test_free_wording_gives_its_intent_and_slots(read, text, intent, slots):
    meaning, words = read(text), normalise(text)
    best = meaning.choices[0]
    assert best.command.shape.intent == intent
    assert [(slot, " ".join(words[m.start : m.end])) for slot, m in best.slots] == slots
    assert meaning.in_scope > 0.5


def test_a_name_that_the_list_lacks_is_a_mention_without_values(read):
    [(slot, mention)] = read("I want to speak to Bartholomew Pruszynski").choices[0].slots
    assert (slot, *mention[:3]) == ("contact", 5, 7, ())


@pytest.mark.parametrize("text", ["what is the capital of Peru", "how long do I boil an egg", "tell me a joke"])  # fmt: skip
def test_other_requests_are_out_of_scope(read, text):
    assert read(text).in_scope < 0.2


def test_an_inactive_command_neither_competes_nor_passes_for_its_opposite(read):
    meaning = read("unlock the door", without="unlock")
    assert "unlock" not in [choice.command.shape.intent for choice in meaning.choices]
    assert meaning.in_scope < 0.2


def test_samples_of_what_to_reject_take_their_neighbours_only(read):
    rejected = ["lock the car door"]
    assert read("please lock my car door").in_scope > 0.5
    assert read("please lock my car door", rejected=rejected).in_scope < 0.2
    assert read("please lock the door", rejected=rejected).in_scope > 0.5


def test_the_reasons_are_the_nearest_sample_and_the_unexplained_words(read):
    best = read("lock the door at midnight").choices[0]
    assert best.nearest[0][0] == "lock the door"
    assert min(best.explained[:3]) > 0.6 > best.explained[-1]


def test_no_words_and_too_many_mean_nothing(read):
    assert read("").choices == read("lock " * (MAX_WORDS + 1)).choices == []
    assert read("zqxj " * MAX_WORDS).in_scope < 0.2


def test_cross_validation_names_a_misplaced_sample(load):
    report = meaning_of(load(("secure the door", "make it much louder"))).cross_validate()
    assert report.confusions[0][:2] == ("lock", "louder")
    assert "make it much louder" in report.confusions[0].samples
    assert report.accuracy["lock"] < report.accuracy["call"] == 1
    assert "note" not in report.accuracy
