"""Takes an n-best through all readers in turn. Each may replace what the one before has found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from dialog.model.datapool import Datapool
from dialog.understanding.acts import Act
from dialog.understanding.choices.reader import as_choice
from dialog.understanding.clauses import by_one_clause
from dialog.understanding.follow_ups import as_follow_up
from dialog.understanding.own_words import in_own_words
from dialog.understanding.partial_names import with_partial_names
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.labels import QuestionKind
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.result import Understanding
from dialog.understanding.said_names import as_said_name
from dialog.understanding.secrets.concealment import holds_secret
from dialog.understanding.secrets.stray_secrets import without_stray_secrets
from dialog.understanding.several_commands import understand_commands
from dialog.understanding.times.fitting import with_times_fitted
from dialog.values.entries import Entry
from recognizer.ranking.results import Hypothesis


@dataclass(frozen=True)
class UtteranceReader:
    """Reads one utterance. With no `question`, there is no conversation around it."""

    phrases: PhraseReader
    question: OpenQuestion | None
    datapool: Datapool
    recent: Mapping[str, Entry]
    """By source, the entries that a pronoun can stand for."""

    def understand(self, n_best: Sequence[Hypothesis]) -> Understanding:
        """Return the acts of the whole utterance, or else of one of its clauses."""
        whole, model = self._whole(n_best), self.phrases.model
        is_dictation = self.question and self.question.kind is QuestionKind.TEXT
        # A clause of a sentence with a secret in it could give that away.
        if not model.reads_meaning or is_dictation or whole.had_secret or self._asks_secret:
            return whole
        return by_one_clause(whole, self._whole, self.phrases)

    @property
    def _asks_secret(self) -> bool:
        question = self.question
        return bool(question and question.command and question.asked in question.command.secrets)

    def _whole(self, n_best: Sequence[Hypothesis]) -> Understanding:
        """Return the acts: commands and plain answers, or else a reply, follow-up or choice."""
        question, phrases = self.question, self.phrases
        usual = self._as_commands(n_best)
        understood = self._in_own_words(usual)
        understood = as_follow_up(understood, question.last if question else None, phrases)
        understood = as_choice(understood, question, phrases)
        understood = as_said_name(understood, phrases, self._as_commands)
        acts = (
            act if act in usual.acts else self._with_times_fitted(act) for act in understood.acts
        )
        return replace(understood, acts=tuple(with_partial_names(a, phrases.sources) for a in acts))

    def _as_commands(self, n_best: Sequence[Hypothesis]) -> Understanding:
        phrases = self.phrases
        understood = understand_commands(
            n_best, phrases.model, phrases.expectations, phrases.sources, phrases.now, self.recent
        )
        return replace(understood, acts=tuple(map(self._with_times_fitted, understood.acts)))

    def _with_times_fitted(self, act: Act) -> Act:
        return with_times_fitted(act, self.question, self.datapool, self.phrases.now)

    def _in_own_words(self, usual: Understanding) -> Understanding:
        """Read it again in people's own words, without any secret that was said out of turn."""
        question, phrases = self.question, self.phrases

        def again(understood: Understanding) -> Understanding:
            return in_own_words(understood, question, phrases, self._as_commands)

        # Where a secret is asked for, its digits are in turn, whatever words stand around them.
        understood = again(usual) if self._asks_secret else usual
        rest = without_stray_secrets(understood, phrases.model, phrases.expectations)
        if rest is not None:
            return replace(again(self._as_commands(rest)), had_secret=True)
        # A secret that the phrases have found stays in its slot: another slot would say it back.
        is_placed = self._asks_secret or holds_secret(usual.likely_act)
        return understood if is_placed else again(understood)
