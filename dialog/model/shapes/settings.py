"""The shapes of a talk model's `settings` and `messages`."""

from typing import Any, Literal

from pydantic import Field, model_validator

from dialog import tuning
from dialog.model.shapes.base import Shape, Share, Timeout
from recognizer.search.settings import SearchSettings

PRESETS: dict[str, dict[str, object]] = {
    "headset": {"spectralSubtraction": False, "crowdTrimming": False},
    "car": {"spectralSubtraction": True, "crowdTrimming": False},
    "kiosk": {"spectralSubtraction": True, "crowdTrimming": True, "rejectBelow": 0.2},
}


class SettingsShape(Shape):
    """How a model is heard and understood."""

    preset: Literal["headset", "car", "kiosk"] | None = None
    """Other defaults, for where the microphone is."""
    n_best: int = Field(default=SearchSettings.n_best, ge=1, le=50)
    text_beam: int = Field(default=SearchSettings.text_beam, ge=1, le=64)
    phone_beam: float = Field(default=SearchSettings.phone_beam, ge=5, le=200)
    max_active: int = Field(default=SearchSettings.max_active, ge=50, le=50_000)
    phone_weight: float = Field(default=SearchSettings.phone_weight, ge=0, le=10)
    spectral_subtraction: bool = SearchSettings.spectral_subtraction
    snr_normalisation: bool = SearchSettings.snr_normalisation
    crowd_trimming: bool = SearchSettings.crowd_trimming
    wake_sensitivity: Share = 0.5
    """Raise it to miss fewer wake words. The dialog then wakes by mistake more often."""
    transcriber: str | None = None
    """For free wording: whisper-tiny, whisper-base, whisper-small, a hub id or a folder."""
    moonshine: str | None = None
    """A folder with another Moonshine model for the text search."""
    kaldi: str | None = None
    """A folder with a vosk model, to use Kaldi instead of the default engine."""
    server: str | None = None
    """tcp://HOST:PORT of a `spidget serve` that does the recognizing."""
    slot_matching: Literal["nBest", "firstBest"] = "nBest"
    free_wording: bool = True
    """With false, only the phrases and samples themselves are understood."""
    max_intent_distance: Share = tuning.MAX_INTENT_DISTANCE
    """The share of an utterance that may differ from the nearest phrase."""
    reject_below: Share = tuning.REJECT_BELOW
    confirm_below: Share = tuning.CONFIRM_BELOW
    several_at_once: bool = False
    """Carries out all commands of an utterance. Set it if your program reads `following`."""
    max_failures: int = Field(default=3, ge=1)
    """Silences and rejections in a row after which the dialog gives up."""
    action_timeout: Timeout | None = None
    """The seconds that an action may take, unless it has a `timeout` of its own."""

    @model_validator(mode="before")
    @classmethod
    def _apply_preset(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        given = {key: value for key, value in content.items() if value is not None}
        return PRESETS.get(str(content.get("preset")), {}) | given


class MessagesShape(Shape):
    """What the dialog says of its own accord. The model's language gives those left out."""

    no_input: str = ""
    """After a silence."""
    no_match: str = ""
    """After words that were not understood."""
    unlisted: str = ""
    """For a name, {heard}, that is in no list."""
    too_many: str = ""
    """For a part of a name, {heard}, that too many entries have."""
    confirm: str = ""
    """Asks about words, {heard}, that were hard to hear."""
    meant: str = ""
    """Asks whether the command {heard} was meant."""
    further: str = ""
    """Asks about a further command, {heard}, of the same utterance."""
    not_now: str = ""
    """For a further command, {heard}, that the talk does not listen for."""
    either: str = ""
    """Asks which of two commands, {choices}, was meant."""
    leftover: str = ""
    """Names the words, {heard}, that a command would leave out. By default nothing is said."""
    out_of_range: str = ""
    """For a value, {heard}, outside its slot's {range}."""
    ask: str = ""
    """Asks for a {slot} that has no question of its own."""
    spell: str = ""
    """Asks to spell a {slot}."""
    go_on: str = ""
    """Says the digits or letters so far, {heard}, and the {range} of their number."""
    go_on_secret: str = ""
    """The same for a secret, which is not said back."""
    pick: str = ""
    """Asks which of several values, {choices}, was meant."""
    offer: str = ""
    """Reads out some entries, {choices}, before the question of a slot that has `offer`."""
    offer_more: str = ""
    """After those, if there are more."""
    offer_one: str = ""
    """Asks whether to take the one entry that was read out or asked about."""
    no_others: str = ""
    """When all entries have been read out."""
    nothing_fits: str = ""
    """When no entry fits what was asked for."""
    nothing_to_offer: str = ""
    """When the list is empty, whatever the other slots are."""
    gone: str = ""
    """For an entry, {heard}, that was picked and is no longer on offer."""
    about: str = ""
    """Answers a question about an entry, {heard}, with its keys, {choices}."""
    cannot_tell: str = ""
    """When no key of the entry has the answer."""
    correct: str = ""
    """After a "no" to a form."""
    cancelled: str = ""
    """After a command was dropped."""
    nothing_to_undo: str = ""
    """After "undo", where no command can be taken back."""
    give_up: str = ""
    """After too many failures in a row."""
    failed: str = ""
    """After an action failed."""
    timed_out: str = ""
    """After an action took too long."""
    invalid: str = ""
    """For a value that fails a check with no message of its own."""
    help: str = ""
    """Lists what can be said, {choices}."""
    which_slot: str = ""
    """Asks which of two slots, {choices}, a value, {heard}, is for."""
    changed: str = ""
    """After a correction, where the next question does not say it back."""
    refused: str = ""
    """After a value was refused, before the slot is asked for."""
    read_back: str = ""
    """Says a doubtful command, {heard}, before a `confirm` that does not."""
    need_yes_or_no: str = ""
    """After a yes with a condition, a question or an afterthought."""
    wait: str = ""
    """After "hold on"."""
    why: str = ""
    """After "why do you ask"."""
    cannot_skip: str = ""
    """After the user will not give a slot that is required."""
    thanks: str = ""
    """After thanks."""
    goodbye: str = ""
    """After a goodbye."""
    hello: str = ""
    """After a greeting with no request."""
