"""Spends on an utterance only as much as it needs. Each stage runs if the one before left doubt.

1. A narrow phone search over the phrases.
2. The text decoder checks those candidates.
3. A wide phone search, a text search over the phrases, and a transcript with no grammar.
4. Searches for wording outside the phrases.

Clear speech that is far from every phrase goes from the first stage to the last. A phrase that
fits only by unusual turns goes from the second stage to the last.
"""

import math

from recognizer import tuning
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.confidence import Evidence, probability
from recognizer.ranking.other_wording import search_other_wording
from recognizer.ranking.transcripts import add_quick_transcript, free_search, quick_transcript
from recognizer.search.grammar import Grammar
from recognizer.search.letter_automaton import LetterAutomaton
from recognizer.search.letter_search import sign_words
from recognizer.search.phone_search import PhoneMatch
from recognizer.search.text_search import GrammarSearch, run_searches
from recognizer.search.word_graph import words_of


def find_candidates(pool: CandidatePool, grammar: Grammar, may_be_phrase: bool = False) -> None:
    """With `may_be_phrase`, the phrases are scored however badly they seem to fit."""
    matches = _search_phrases(pool, grammar, 1.0 if pool.has_long_list else tuning.NARROW_SEARCH)
    if matches and _phones_are_clear(pool, grammar, matches):
        pool.settle_by_phones()
        return
    if not may_be_phrase and _is_off_the_phrases(pool, grammar):
        pool.forget_unscored()
        search_other_wording(pool, grammar, -math.inf, near_phrases=False)
        return
    if is_string := _is_long_string(pool):
        quick_transcript(pool)  # All candidates are then scored in the decoder's own style.
    pool.score_texts(tuning.SCORING_MARGIN)
    if is_string or not _scorers_agree(pool) or _is_doubtful(pool):
        _search_widely(pool, grammar)
    elif (
        _is_far_fetched(pool) and Evidence(pool, pool.ranked()[0]).text_gap > tuning.AGREED_TEXT_GAP
    ):
        _search_beyond_the_phrases(pool, grammar)


def _lead(grammar: Grammar, matches: list[PhoneMatch]) -> float:
    """How far the best is ahead. A rival that means the same, with "an" for "a", matters less."""

    def meaning(match: PhoneMatch) -> object:
        return grammar.command_of[match.final_state], [part for part in match.path if part.call]

    best, *rivals = matches
    leads = (
        (best.score - rival.score)
        * (tuning.SAME_MEANING_FACTOR if meaning(rival) == meaning(best) else 1)
        for rival in rivals
        if words_of(rival.path) != words_of(best.path)
    )
    return min(leads, default=math.inf)


def _is_long_string(pool: CandidatePool) -> bool:
    """Whether the best phrase has many digits or letters in a row.

    The decoder may write those in words or figures, and with commas, dashes or nothing between.
    """
    values = (words for best in pool.ranked()[:1] for call, words in best.path if call)
    signs = sign_words(pool.language)
    return any(sum(word in signs for word in words) >= tuning.LONG_STRING for words in values)


def _is_far_fetched(pool: CandidatePool) -> bool:
    """Whether the best phrase costs as much as leaving the phrases, as "two ham" for "to have"."""
    return not pool.has_long_list and pool.ranked()[0].cost >= tuning.LEAVING_COST


def _phones_are_clear(pool: CandidatePool, grammar: Grammar, matches: list[PhoneMatch]) -> bool:
    evidence = Evidence(pool, pool.ranked()[0])
    return (
        not _is_far_fetched(pool)
        and _lead(grammar, matches) > tuning.CLEAR_LEAD
        and evidence.size >= tuning.FEWEST_CLEAR_PHONES
        and evidence.misfit < tuning.CLEAR_MISFIT
        and evidence.gap_per_phone < tuning.CLEAR_GAP_PER_PHONE
    )


def _is_off_the_phrases(pool: CandidatePool, grammar: Grammar) -> bool:
    """Whether the speech is clear, and far from every phrase. The decoder need not score those."""

    def behind(score: float) -> float:
        return score - max((c.phones.score for c in pool.ranked() if not c.text), default=-math.inf)

    loop = float(pool.phones.loop_scores[-1])
    if behind(loop) < 2 * tuning.OFF_THE_PHRASES:
        return False
    if not quick_transcript(pool).is_clear:
        return False
    _search_phrases(pool, grammar, 1.0)
    trial = pool.emptied()
    add_quick_transcript(trial)
    if not trial.free or behind(trial.free.phones.score) < tuning.OFF_THE_PHRASES:
        return False
    add_quick_transcript(pool)
    return True


def _scorers_agree(pool: CandidatePool) -> bool:
    """The decoder may disagree more about rare words, as long as the phones bear them out."""
    if not (ranked := pool.ranked()):
        return False
    evidence = Evidence(pool, ranked[0])
    allowance = (
        tuning.GAP_PER_RARITY * ranked[0].rarity if evidence.misfit < tuning.FAIR_MISFIT else 0.0
    )
    return (
        evidence.gap_per_phone < tuning.FAIR_GAP_PER_PHONE
        and evidence.text_gap < tuning.AGREED_TEXT_GAP + allowance
    )


def _is_doubtful(pool: CandidatePool) -> bool:
    """A rare name excuses a wide gap and garbles the free transcript, which hides wrong words."""
    features = Evidence(pool, pool.ranked()[0]).of_sentence()
    if pool.has_long_list:  # Its many near entries are no reason to seek other wording.
        features["log_choices"] = 0.0
    return probability("sentence", features) < tuning.SURELY_THE_PHRASE


def _search_widely(pool: CandidatePool, grammar: Grammar) -> None:
    _search_phrases(pool, grammar, 1.0)
    automaton = LetterAutomaton(grammar.phrases, pool.sources, pool.language)
    constrained = GrammarSearch(automaton, pool.settings.text_beam, tuning.TEXT_MARGIN)
    # The free search shares the decoder's calls, so the transcript then costs next to nothing.
    run_searches(pool.decoding, [free_search(pool), constrained])
    finished = sorted(constrained.finished.items(), key=lambda item: -item[1].score)
    for path, spelt in finished[: tuning.TEXT_CANDIDATES]:
        pool.add_phrase(path, grammar.phrases, tokens=spelt.tokens)
    pool.score_texts(tuning.SCORING_MARGIN)
    _search_beyond_the_phrases(pool, grammar)


def _search_beyond_the_phrases(pool: CandidatePool, grammar: Grammar) -> None:
    in_phrases = pool.ranked()
    is_doubtful = not in_phrases or _is_doubtful(pool)
    add_quick_transcript(pool)
    # Other wording cannot win when a phrase explains the audio as well as free text does.
    bar = pool.free.score + pool.free.cost - tuning.LEAVING_COST if pool.free else math.inf
    if is_doubtful or in_phrases[0].score <= bar:
        search_other_wording(
            pool, grammar, _to_beat(pool, in_phrases[0]) if in_phrases else -math.inf
        )


def _to_beat(pool: CandidatePool, phrase: Candidate) -> float:
    """Other wording may fit the phones a little worse, if the decoder has more to give it."""
    text_gap = max(pool.free.text_score - phrase.text_score, 0.0) if pool.free else 0.0
    return phrase.phones.score - phrase.cost - tuning.HOPE_FROM_TEXT * text_gap


def _search_phrases(pool: CandidatePool, grammar: Grammar, share: float) -> list[PhoneMatch]:
    settings = pool.settings
    rivals, margin = settings.rivals, tuning.PHONE_MARGIN
    if pool.has_long_list:  # It is there to be picked from, so its n-best is filled further down.
        rivals *= tuning.LONG_LIST_RIVALS_FACTOR
        margin *= tuning.LONG_LIST_MARGIN_FACTOR
    beam, max_active = share * settings.phone_beam, int(share * settings.max_active)
    matches = pool.search(grammar.phrases, rivals, beam, max_active)
    for match in matches:
        if match.score > matches[0].score - margin:
            pool.add_phrase(match.path, grammar.phrases, match=match)
    return matches
