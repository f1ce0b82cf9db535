"""Runs the recordings of a manifest through a talk model, in one process or several."""

import logging
import multiprocessing
import zlib
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from dialog.listening import understand_alone
from evaluation_ui.manifest import Item
from evaluation_ui.noise import mix
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.setup import Setup, load_setup
from recognizer.acoustic.audio import read_audio
from recognizer.errors import AudioError


def samples_of(setup: Setup, audio: Path, snr: float | None) -> np.ndarray:
    """What the recognizer hears of a recording."""
    samples, noise = read_audio(audio), load_setup(setup)[2]
    if noise is None or snr is None:
        return samples
    # Seeded by the file's name, so that neither order nor --jobs changes a result.
    seed = zlib.crc32(f"{audio.name} {snr:g}".encode())
    return mix(samples, noise, snr, np.random.default_rng(seed))


def _recognize(task: tuple[Setup, Item, float | None]) -> Outcome:
    setup, item, snr = task
    model, datapool, _ = load_setup(setup)
    try:
        samples = samples_of(setup, item.audio, snr)
        understood = understand_alone(samples, model, datapool)
        return Outcome.of(understood, model.settings.confirm_below, samples)
    except AudioError as error:
        named = str(error).startswith(str(item.audio))
        return Outcome(error=str(error) if named else f"{item.audio}: {error}")


def _silence_worker() -> None:
    """The parent process has already given the model's warnings."""
    logging.getLogger("spidget").disabled = True


def evaluate(
    setup: Setup, items: Sequence[Item], snrs: Sequence[float] = (), jobs: int = 1
) -> Iterator[Scored]:
    """Every item at every SNR, in order. With no SNR, the recordings as they are."""
    conditions: Sequence[float | None] = snrs or [None]
    tasks = [(setup, item, snr) for snr in conditions for item in items]
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _silence_worker)
    try:
        outcomes = pool.map(_recognize, tasks, chunksize=2) if jobs > 1 else map(_recognize, tasks)
        for (_, item, snr), outcome in zip(tasks, outcomes, strict=True):
            groups = item.groups if snr is None else {**item.groups, "snr": f"{snr:g}"}
            yield Scored(item.name, item.reference, outcome, groups)
    finally:
        pool.shutdown(cancel_futures=True)
