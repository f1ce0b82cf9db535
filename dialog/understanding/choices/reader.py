"""Reads a reply to an offer as one act."""

from collections.abc import Iterator
from dataclasses import replace

from dialog import tuning
from dialog.model.talk_model import TalkModel
from dialog.understanding.acts import (
    Act,
    AskAbout,
    AskForOthers,
    Cancel,
    CommandAct,
    FilledSlot,
    GiveValues,
    GoBack,
    Help,
    Match,
    NarrowOffer,
    No,
    Pick,
    Skip,
    Wait,
    Yes,
)
from dialog.understanding.choices.choice_reply import ChoiceReply
from dialog.understanding.choices.options import OpenOffer, Option
from dialog.understanding.choices.phrases import choice_phrases
from dialog.understanding.choices.questions import (
    asks_about_options,
    keys_asked_for,
    options_asked_about,
)
from dialog.understanding.choices.selection import Selector
from dialog.understanding.doubts import CloseRival, Doubt, Guess, LeftOver, OutOfRange, PoorlyHeard
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.reply_hypotheses import close_to_the_best
from dialog.understanding.replies.short_replies import picks
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.result import Understanding
from dialog.understanding.words.dropped_words import score_by_audio
from dialog.values.entries import Entry

_MOST_WORDS = 40


def as_choice(
    usual: Understanding, question: OpenQuestion | None, phrases: PhraseReader
) -> Understanding:
    """Return what a reply does about the open offer. If nothing, the `usual` understanding."""
    if not question or not (offer := question.offer) or _stands_by_itself(usual, question, offer):
        return usual
    language, other = phrases.model.language, usual.likely_act
    options = [Option(value, language) for value in offer.values]
    hypotheses = close_to_the_best(usual.n_best, tuning.CHOICE_MARGIN, _MOST_WORDS, language)
    replies = (ChoiceReply(heard, options, offer, phrases) for heard in hypotheses)
    found = [
        (one.heard, act) for one in replies if (act := _act_of(one, other, question, phrases.model))
    ]
    if not (found := [pair for pair in found if not _finds_nothing(pair[1])] or found):
        return usual
    heard, act = found[0]
    # With another day for a slot of the form, there may well be something to offer.
    changes_the_form = isinstance(other, CommandAct) and (other.slots or other.has(OutOfRange))
    if _finds_nothing(act) and (changes_the_form or offer.is_taken):
        return usual
    # "Friday with Raman" is no pick of the one Friday with Morgan.
    if isinstance(other, GiveValues) and _has_other_entry(other, offer) and act.leftover:
        return usual
    least = score_by_audio(heard) - tuning.AS_LIKELY
    rivals = [
        one for rival, one in found if score_by_audio(rival) > least and isinstance(one, GiveValues)
    ]
    if isinstance(act, GiveValues) and any(one.values != act.values for one in rivals):
        act = act.doubted(CloseRival())
    return replace(usual, acts=(act,))


def _stands_by_itself(usual: Understanding, question: OpenQuestion, offer: OpenOffer) -> bool:
    """Whether the utterance is, word for word, a whole entry, another command or a short reply."""
    act = usual.likely_act
    if usual.acts[1:] or (offer.is_taken and isinstance(act, Yes) and act.is_clear):
        return True
    if (
        not act
        or act.match.matcher != "phrases"
        or act.doubts
        or isinstance(act, Pick | NarrowOffer)
    ):
        return False
    if isinstance(act, CommandAct) and not _is_other_command(act, question):
        filled = act.slots.get(str(offer.slot))
        return bool(filled and isinstance(filled.value, Entry) and not filled.choices)
    return True


def _is_other_command(act: Act | None, question: OpenQuestion) -> bool:
    own = question.command.shape if question.command else None
    return isinstance(act, CommandAct) and act.command.shape is not own


def _has_other_entry(act: GiveValues, offer: OpenOffer) -> bool:
    return any(isinstance(value, Entry) for key, value in act.values.items() if key != offer.slot)


def _finds_nothing(act: Act) -> bool:
    return isinstance(act, NarrowOffer) and not act.kept and not act.ruled_out


def _act_of(
    reply: ChoiceReply, other: Act | None, question: OpenQuestion, model: TalkModel
) -> Act | None:
    """Return the act, or None if the words say nothing of the offer. `other` is their usual act."""
    if _is_something_else(reply, other, question):
        return None
    heard, offer = reply.heard, reply.offer
    match = Match(
        choice_phrases((), model.language),
        heard.text,
        heard.confidence,
        heard.confidence,
        said=heard.text,
    )
    if asks_about_options(reply):
        places = tuple(options_asked_about(reply))
        return (
            AskAbout(match, places=places, keys=keys_asked_for(reply))
            if places
            else NarrowOffer(match)
        )
    wants_others = reply.has(model.language.choosing.others)
    if not reply.wishes:
        if reply.has(model.language.replies.pick_none) and isinstance(other, Skip):
            return AskForOthers(match)
        if isinstance(other, Skip):  # "Whichever you like."
            return NarrowOffer(match, kept=offer.shown[:1])
        is_talk = (
            other and other.is_clear and not isinstance(other, CommandAct | NarrowOffer | Help | No)
        )
        return AskForOthers(match) if wants_others and not is_talk else None
    selector = Selector(reply, reply.is_question)
    kept, ruled_out, is_a_pick = selector.select(reply.wanted, reply.refused)
    if wants_others and reply.wanted:  # "Any others on Friday?"
        kept, is_a_pick = [at for at in kept if at not in offer.shown], False
    if not kept and reply.wanted[1:]:  # In "I work Monday, so Tuesday", only the last is wanted.
        kept, is_a_pick = selector.select(reply.wanted[-1:], reply.refused).kept, False
    if len(kept) == 1 and is_a_pick and not reply.is_question and not reply.has_loose_denial:
        return _pick(reply, kept[0], match, question, model)
    return NarrowOffer(match, kept=tuple(kept), ruled_out=ruled_out)


def _is_something_else(reply: ChoiceReply, other: Act | None, question: OpenQuestion) -> bool:
    wishes, offer = reply.wishes, reply.offer
    if not wishes and other and other.is_clear and _is_other_command(other, question):
        return not reply.only_asks_for_others
    if isinstance(other, Wait | Cancel | GoBack):  # "Just a second" picks nothing.
        stand_ins = reply.language.choosing.stand_ins
        return not any(
            one.fitting or reply.words[one.end - 1] in stand_ins
            for one in wishes
            if one.end - one.start > 1 or one.is_name
        )
    if offer.is_taken and not asks_about_options(reply):
        others = (wish for wish in wishes if offer.focus not in wish.fitting)
        return not any(wish.fitting or wish.comparison or wish.position for wish in others)
    return False


def _pick(
    reply: ChoiceReply, place: int, match: Match, question: OpenQuestion, model: TalkModel
) -> Act:
    """Return a pick by its number, or as a slot's value, which unlike a pick may have doubts."""
    offer, doubts = reply.offer, tuple(_doubts_about(reply, place, model))
    if not offer.slot or not question.command or (offer.is_numbered and not doubts):
        expectation = picks(len(offer.values), model.language)[place]
        return Pick(replace(match, expectation=expectation), doubts, number=place + 1)
    value, said = offer.values[place], model.language.say(offer.values[place])
    answers = slot_answers(model, question.command, offer.slot)
    match = replace(match, expectation=answers, utterance=said, said=said)
    slots = {offer.slot: FilledSlot(value, match.confidence)}
    return GiveValues(match, doubts, command=question.command, slots=slots)


def _doubts_about(reply: ChoiceReply, place: int, model: TalkModel) -> Iterator[Doubt]:
    if reply.heard.confidence < model.settings.confirm_below:
        yield PoorlyHeard(reply.heard.confidence)
    if leftover := reply.leftover_beside(reply.options[place]):
        yield LeftOver(leftover)
    if place not in reply.offer.shown:  # The user has not heard this one yet.
        yield Guess()
