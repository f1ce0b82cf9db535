"""The shapes of a talk model's `settings` and `messages`."""

from typing import Any, Literal

from pydantic import Field, model_validator

from dialog import tuning
from dialog.model.shape import Shape, Share, Timeout
from recognizer.search.settings import SearchSettings

PRESETS: dict[str, dict[str, object]] = {
    "headset": {"spectralSubtraction": False, "crowdTrimming": False},
    "car": {"spectralSubtraction": True, "crowdTrimming": False},
    "kiosk": {"spectralSubtraction": True, "crowdTrimming": True, "rejectBelow": 0.2},
}


class SettingsShape(Shape):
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
    """More misses fewer wake words, and wakes more often by mistake."""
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
    """What the dialog says of its own accord."""

    no_input: str = "Sorry, I did not hear anything."
    no_match: str = "Sorry, I did not understand."
    unlisted: str = "I could not find {heard}."
    confirm: str = "Did you say: {heard}?"
    meant: str = "Did you mean: {heard}?"
    further: str = "You also said: {heard}. Shall I do that?"
    not_now: str = "I cannot do this now: {heard}."
    either: str = "Did you mean: {choices}?"
    leftover: str = 'I would have to leave out "{heard}".'
    out_of_range: str = "{heard} is not possible. I need {range}."
    ask: str = "What should the {slot} be?"
    spell: str = "Please spell the {slot}."
    go_on: str = "I have {heard}, and need {range}. Go on."
    go_on_secret: str = "Go on."
    pick: str = "Which one? {choices}."
    correct: str = "What should I change?"
    cancelled: str = "Cancelled."
    give_up: str = "Let us leave that for now."
    failed: str = "Sorry, that did not work."
    timed_out: str = "Sorry, that is taking too long."
    invalid: str = "That is not possible."
    help: str = "You can say: {choices}."
