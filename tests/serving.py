"""Starts `spidget serve`, and talks to it as a Wyoming client."""

import asyncio
import os
import subprocess
import time
from contextlib import contextmanager

import numpy as np
import soxr
from wyoming.asr import Transcribe
from wyoming.audio import AudioChunk, AudioStart, AudioStop

from recognizer.sound.audio import read_audio
from tests.support import ROOT, SPIDGET, speech


@contextmanager
def serving(model, *arguments, **variables):
    command = [
        *SPIDGET,
        "serve",
        model,
        "--uri",
        "tcp://127.0.0.1:0",
        "--http",
        "127.0.0.1:0",
        *arguments,
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, cwd=ROOT, env=os.environ | variables
    ) as process:
        try:
            yield process.stdout.readline().strip(), process.stdout.readline().strip()
        finally:
            process.kill()


def pcm_of(path, rate=16000):
    return (
        (soxr.resample(read_audio(path), 16000, rate).clip(-1, 1) * 32767).astype("<i2").tobytes()
    )


def audio_events(pcm, rate=16000):
    chunks = [
        AudioChunk(rate, 2, 1, pcm[at : at + 2048]).event() for at in range(0, len(pcm), 2048)
    ]
    return [Transcribe().event(), AudioStart(rate, 2, 1).event(), *chunks, AudioStop().event()]


async def ask(client, *events):
    for event in events:
        await client.write_event(event)
    return await asyncio.wait_for(client.read_event(), 120)


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def pcm_of_speech(text):
    return (speech(text).clip(-1, 1) * 32767).astype("<i2").tobytes()


def sounds(*parts):
    """Synthetic speech in faint noise. Texts are spoken without margins, numbers are pauses."""

    def sound(part):
        if not isinstance(part, str):
            return np.zeros(int(part * 16000))
        loud = np.flatnonzero(np.abs(speech(part)) > 0.02)
        return speech(part)[max(loud[0] - 400, 0) : loud[-1] + 400]

    samples = np.concatenate([*map(sound, parts)])
    return samples + np.random.default_rng(0).normal(0, 3e-4, len(samples))


def pcm_of_sounds(*parts):
    return (sounds(*parts).clip(-1, 1) * 32767).astype("<i2").tobytes()
