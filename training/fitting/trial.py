"""Runs the tuning sets with one choice of values, and counts what the dialog would have done.

Each trial has a process and a disk cache of its own, since compiled lists, grammars and the
settings' defaults all hold on to tuned values.
"""

import hashlib
import json
import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from dialog.flow.alone import decide_alone
from dialog.listening.engine import Engine, LocalEngine, open_engine
from dialog.slots.source import SlotSource
from evaluation_ui.driver import samples_of
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.setup import load_setup
from recognizer.index.shortlist import LongList
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import WordGraph
from training.fitting.constants import ROOT, Values
from training.fitting.sets import TuningSet

Tally = dict[str, float]
"""How often each verdict fell, and "CPU seconds"."""

_PROGRAM = """
import json, sys
from training.fitting.constants import apply_values
apply_values(json.loads(sys.argv[1]))
from training.fitting.trial import serve
serve(sys.argv[2])
"""


def verdict(row: Scored) -> str:
    if not row.outcome.intent:
        return "rejected" if row.reference.intent else "right"
    if row.outcome.needs_confirmation:
        return "wrong question" if row.failed else "question"
    return "wrong action" if row.failed else "right"


def _digest_of(graph: WordGraph | LongList) -> bytes:
    if isinstance(graph, WordGraph):
        return graph.derived(_digest_of_arcs)
    return hashlib.sha256(b"".join(a.tobytes() for p in graph.parts for a in p.names)).digest()


def _digest_of_arcs(graph: WordGraph) -> bytes:
    return hashlib.sha256(repr((graph.arcs, graph.finals, graph.names)).encode()).digest()


class RememberingEngine:
    """It keeps n-bests by all that it is given, since the dialog's numbers may shape a list."""

    def __init__(self, file: Path) -> None:
        self.known: dict[bytes, tuple[list[Hypothesis], float]] = (
            pickle.loads(file.read_bytes()) if file.exists() else {}
        )
        self.engine: Engine | None = None
        self.seconds_owed = 0.0
        """What recognizing took when it was really done, less what it took here."""

    def prepare(self, source: SlotSource) -> None:
        """Lists are compiled when an n-best is missing."""

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        assert self.engine is not None
        entered = time.process_time()
        graphs: list[WordGraph | LongList] = [grammar.phrases, *grammar.sample_graphs]
        graphs += [sources[name].graph for name in sorted(sources)]
        parts = [samples.tobytes(), repr(settings).encode(), *map(_digest_of, graphs)]
        if (key := hashlib.sha256(b"".join(parts)).digest()) not in self.known:
            if isinstance(self.engine, LocalEngine):  # Loading is not what is timed.
                self.engine.recognizer.warm_up()
            for source in sources.values():
                self.engine.prepare(source)
            started = time.process_time()
            n_best = self.engine.recognize(samples, grammar, sources, settings)
            self.known[key] = n_best, time.process_time() - started
        n_best, seconds = self.known[key]
        self.seconds_owed += seconds - (time.process_time() - entered)
        return n_best


def _count(sets: Sequence[TuningSet], n_bests: Path) -> Tally:
    engine, verdicts, seconds = RememberingEngine(n_bests), Counter[str](), 0.0
    for one in sets:
        model, datapool, _ = load_setup(one.setup)
        engine.engine, datapool.engine = open_engine(model.settings), engine
        for said, reference in one.cases:
            samples = np.zeros(0) if isinstance(said, str) else samples_of(one.setup, said, one.snr)
            started = time.process_time()
            decision = decide_alone(said if isinstance(said, str) else samples, model, datapool)
            seconds += time.process_time() - started
            outcome = Outcome.of(decision, samples)
            verdicts[verdict(Scored("", reference, outcome))] += 1
    draft = n_bests.with_suffix(".part")
    draft.write_bytes(pickle.dumps(engine.known))
    draft.replace(n_bests)
    return {**verdicts, "CPU seconds": round(seconds + engine.seconds_owed, 2)}


def serve(folder: str) -> None:
    tally = _count(*pickle.loads(Path(folder, "job").read_bytes()))
    Path(folder, "tally").write_text(json.dumps(tally))


def run_trial(values: Values, sets: Sequence[TuningSet], n_bests: Path) -> Tally:
    """`n_bests` is a cache, which must belong to these values of the recognizer."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job").write_bytes(pickle.dumps((sets, n_bests.absolute())))
        command = [sys.executable, "-c", _PROGRAM, json.dumps(values), folder]
        variables = os.environ | {"SPIDGET_CACHE": folder}
        if subprocess.run(command, cwd=ROOT, env=variables, check=False).returncode:
            raise SystemExit(f"the trial of {values or 'the present values'} failed")
        return json.loads(Path(folder, "tally").read_text())
