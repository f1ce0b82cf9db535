"""The English tests of OHF-Voice/intents: python -m benchmarks.home_assistant CHECKOUT

It imports the checkout's sentences and types every test. With --spoken, flite speaks a sample of
them in a home of 500 entities, which gives the times and the memory too. Linux only.
"""

import argparse
import random
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.sets.home_assistant_cases import Case, large_home, read_cases
from benchmarks.sets.parts import add_part_argument, in_part
from dialog.authoring.home_assistant.names import SATELLITE
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.listening.listen import Utterance
from dialog.model.live_lists import LiveModel
from dialog.model.loading.loader import load_model
from spidget.commands.authoring import import_sentences
from spidget.servers.home_assistant.follower import prepare_for_speech
from spidget.voices import FLITE_VOICES, synthesise

_ENTITIES = 500
_MISHEARD = "acted, with a wildcard's words misheard"
_OUTCOMES = (
    "right", "asked, right after a yes", "asked otherwise", "rejected", _MISHEARD, "acted wrongly",
)  # fmt: skip


def _outcome(case: Case, turn: Turn, spoken: bool) -> str:
    slots = dict(turn.slots)
    for name, expected in case.slots.items() if spoken else ():
        # Speech has no letter case, and the recognizer ends dictation with a full stop.
        if (
            isinstance(expected, str)
            and str(slots.get(name)).rstrip(".").lower() == expected.lower()
        ):
            slots[name] = expected
    is_met = case.is_met_by(turn.intent, slots) and not turn.following
    if turn.complete and is_met:
        return "right"
    if turn.complete:
        dictated = {
            name: case.slots.get(name)
            for name, value in slots.items()
            if name not in turn.details and isinstance(value, str) and value in turn.utterance
            if name != "domain"
        }
        return _MISHEARD if case.is_met_by(turn.intent, slots | dictated) else "acted wrongly"
    if turn.needs_confirmation and is_met:
        return "asked, right after a yes"
    return "asked otherwise" if turn.intent else "rejected"


def _take(model: LiveModel, case: Case, utterance: Utterance, show: bool) -> tuple[str, float]:
    conversation = Conversation(model)
    conversation.datapool[SATELLITE] = case.area and {"area": case.area}
    started = time.process_time()
    turn = conversation.take(utterance)
    seconds = time.process_time() - started
    outcome = _outcome(case, turn, not isinstance(utterance, str))
    if show and outcome != "right":
        heard = turn.n_best[0].text if turn.n_best else ""
        print(f"{outcome}: {case.sentence!r}, expected {case.intent} {case.slots}")
        print(f"    {heard!r}: {turn.intent} {turn.slots} {turn.prompt}", flush=True)
    return outcome, seconds


def _report(title: str, results: Sequence[tuple[str, float]]) -> None:
    counts = Counter(outcome for outcome, _ in results)
    median, slow = 1000 * np.percentile([seconds for _, seconds in results], [50, 95])
    print(f"{title}: CPU a turn, median {median:.0f} ms, 95th percentile {slow:.0f} ms")
    for outcome in _OUTCOMES:
        count = counts[outcome]
        print(f"  {outcome}: {count} of {len(results)}, {count / len(results):.1%}")


def _typed(path: Path, cases: Sequence[Case], show: bool) -> None:
    model, results = LiveModel.of(load_model(path)), []
    for case in cases:
        model.replace_lists(case.lists)
        results.append(_take(model, case, case.sentence, show))
    _report("typed", results)


def _spoken(path: Path, cases: Sequence[Case], show: bool) -> None:
    started = time.process_time()
    model = LiveModel.of(load_model(path))
    loaded = time.process_time() - started
    changes, results = [], []
    for number, case in enumerate(cases):
        started = time.process_time()
        if model.replace_lists(large_home(case.lists, _ENTITIES)):
            prepare_for_speech(model)
            changes.append(time.process_time() - started)
        speech = synthesise(case.sentence, FLITE_VOICES[number % 4])
        results.append(_take(model, case, speech, show))
    _report(f"synthetic speech, {_ENTITIES} entities", results)
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    print(f"CPU to load {loaded:.1f} s, and to get ready for speech {changes[0]:.1f} s")
    print(f"CPU for new lists, median {np.median(changes):.2f} s; peak memory {peak:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--spoken", type=int, metavar="COUNT", help="speak so many, and type none")
    parser.add_argument("--failures", action="store_true", help="show each that is not right")
    add_part_argument(parser)
    options = parser.parse_args()
    cases = in_part(read_cases(options.checkout), options.part, lambda case: case.sentence)
    with tempfile.TemporaryDirectory() as folder:
        import_sentences([options.checkout / "sentences/en"], path := Path(folder, "home.yaml"))
        if options.spoken:
            sample = random.Random(0).sample(cases, min(options.spoken, len(cases)))
            _spoken(path, sample, options.failures)
        else:
            _typed(path, cases, options.failures)


if __name__ == "__main__":
    main()
