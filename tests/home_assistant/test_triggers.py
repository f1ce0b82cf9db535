"""The sentences that trigger automations are listened for. The speech is synthetic."""

from tests.home_assistant.caller import slots_of
from tests.serving import eventually

TRIGGERS = ["good night", "(it's|it is) movie time", "remember [that] {fact}"]


def test_a_trigger_is_transcribed_beside_the_commands(start, follow, assistant):
    assistant.triggers = TRIGGERS
    caller = start(*follow())
    assert caller.transcribe("good night") == "good night"
    assert caller.transcribe("it is movie time") == "it is movie time"
    assert caller.transcribe("remember that the car is red") == "remember that the car is red."
    assert caller.transcribe("turn on the floor lamp") == "turn on the Floor Lamp"
    assert caller.transcribe("what a lovely morning") == ""


def test_a_trigger_is_not_taken_for_the_answer_to_an_open_question(start, follow, assistant):
    assistant.triggers = TRIGGERS
    caller = start(*follow())
    assert caller.say("turn on the floor lamp tomorrow").data["continue_conversation"]
    assert caller.transcribe("good night") == "good night"
    answer = caller.say("good night")
    assert answer.type != "intent" and answer.data["text"] == "Goodbye."
    assert caller.say("turn on the floor lamp tomorrow").data["continue_conversation"]
    assert slots_of(caller.say(caller.transcribe("yes"))) == {"name": "Floor Lamp"}


def test_triggers_are_followed_and_a_faulty_one_is_named(start, follow, assistant, caplog):
    model, follower = follow()
    caller = start(model, follower)
    assert caller.transcribe("good night") != "good night"
    assistant.triggers = ["<greeting> there", "good night"]
    assistant.announce("automation_reloaded")
    eventually(lambda: follower.home.triggers)
    assert caller.transcribe("good night") == "good night"
    assert "'<greeting> there': there is no rule 'greeting'" in caplog.text
