"""Runs the recordings of a manifest through a talk model, in one process or several."""

import multiprocessing
import zlib
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dialog.files.text_files import log
from dialog.model.secret import MASK
from evaluation_ui.journal import Journal
from evaluation_ui.manifest import Item, Reference
from evaluation_ui.noise import mix
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.setup import Setup, judge_of, load_setup
from evaluation_ui.trial import try_utterance, without_secrets
from recognizer.errors import AudioError, SpidgetError
from recognizer.sound.audio import read_audio

Task = tuple[Setup, Item, float | None]


def samples_of(setup: Setup, audio: Path, snr: float | None) -> np.ndarray:
    """What the recognizer hears of a recording."""
    samples, noise = read_audio(audio), load_setup(setup)[2]
    if noise is None or snr is None:
        return samples
    # Seeded by the file's name, so that neither order nor --jobs changes a result.
    seed = zlib.crc32(f"{audio.name} {snr:g}".encode())
    return mix(samples, noise, snr, np.random.default_rng(seed))


def _recognize(task: Task) -> tuple[Reference, Outcome]:
    setup, item, snr = task
    try:
        said = (item.reference.text or "") if item.is_typed else samples_of(setup, item.audio, snr)
        trial = try_utterance(said, item.reference, judge_of(setup), item.clock)
        return trial.reference, trial.outcome
    except SpidgetError as error:
        if not item.is_typed and not isinstance(error, AudioError):
            raise
        cause = str(error) if str(error).startswith(str(item.audio)) else f"{item.audio}: {error}"
        return without_secrets(item.reference, Outcome(error=cause), judge_of(setup))


def _silence_worker() -> None:
    """The parent process has already given the model's warnings."""
    log.disabled = True


def _in_processes(tasks: list[Task], jobs: int) -> Iterator[tuple[Reference, Outcome]]:
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _silence_worker)
    try:
        yield from pool.map(_recognize, tasks, chunksize=2)
    except BrokenExecutor as error:
        raise SpidgetError("a worker process died. Run the command again to go on") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(tasks: list[Task], scheduler: str) -> Iterator[tuple[Reference, Outcome]]:
    """Workers read the same paths as this machine. Dask repeats the work of one that dies."""
    try:
        from distributed import Client
    except ImportError as error:
        raise SpidgetError("--scheduler needs Dask. Run: pip install 'spidget[cluster]'") from error
    try:
        client = Client(scheduler)
    except (OSError, ValueError) as error:
        raise SpidgetError(f"{scheduler}: no Dask scheduler answers ({error})") from error
    absolute = [
        (setup.absolute(), replace(item, audio=item.audio.absolute()), snr)
        for setup, item, snr in tasks
    ]
    with client:
        for future in client.map(_recognize, absolute, pure=False):
            _wait_for(future, client, scheduler)
            yield future.result()


def _wait_for(future: Any, client: Any, scheduler: str) -> None:
    """Wait until the result is there. Say so whenever the cluster is left with no worker."""
    had_workers = True
    while not future.done():
        has_workers = bool(client.nthreads())
        if had_workers and not has_workers:
            log.warning("%s has no workers, so the evaluation waits for one to join", scheduler)
        had_workers = has_workers
        with suppress(TimeoutError):
            future.exception(timeout=1)


def evaluate(
    setup: Setup,
    items: Sequence[Item],
    snrs: Sequence[float] = (),
    jobs: int = 1,
    scheduler: str | None = None,
    journal: Journal | None = None,
) -> Iterator[Scored]:
    """Every item at every SNR, in order. With no SNR, the recordings as they are."""
    conditions: Sequence[float | None] = snrs or [None]
    cases = [
        (item, snr, journal.find(item, snr) if journal else None)
        for snr in conditions
        for item in items
    ]
    tasks = [(setup, item, snr) for item, snr, known in cases if not known]
    if len(tasks) < len(cases):
        log.warning(
            "going on from an interrupted run: %d results are kept", len(cases) - len(tasks)
        )
    if scheduler:
        outcomes = _on_cluster(tasks, scheduler)
    else:
        outcomes = _in_processes(tasks, jobs) if jobs > 1 else map(_recognize, tasks)
    for item, snr, known in cases:
        reference, outcome = (item.reference, known) if known else next(outcomes)
        if journal and not known and not outcome.error and outcome.hypothesis != MASK:
            journal.note(item, snr, outcome)
        groups = item.groups if snr is None else {**item.groups, "snr": f"{snr:g}"}
        yield Scored(item.name, reference, outcome, groups, judge_of(setup), item.is_typed)
