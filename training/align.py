"""Finds word and phone times with PocketSphinx: python -m training.align DATA WORK

The times let later steps cut recordings down to command length, and make fillers and
fragments. The aligner also picks the pronunciation variant that was spoken.
"""

import argparse
import json
from dataclasses import dataclass
from functools import cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import pocketsphinx
import soundfile
import soxr

from recognizer.languages.en.g2p import guess
from recognizer.languages.phones import Pronunciation, format_phones, parse_phones
from recognizer.sound.audio import RATE
from training.speech.corpora import Recording, all_recordings

_SAMPLES_PER_FRAME = 160


@dataclass(frozen=True)
class AlignedWord:
    text: str
    phones: Pronunciation
    edges: list[int]
    """In samples: where each phone starts, then where the last one ends."""


Place = tuple[Recording, list[AlignedWord], int]
"""A recording, its words, and one of them."""


def read_pcm(path: Path) -> np.ndarray:
    """16-bit samples at 16 kHz."""
    samples, rate = soundfile.read(path, dtype="int16")
    return samples if rate == RATE else soxr.resample(samples, rate, RATE)


@cache
def _decoder() -> pocketsphinx.Decoder:
    # Scoring few Gaussians on every third frame is four times faster and moves edges by 20 ms.
    return pocketsphinx.Decoder(lm=None, bestpath=False, loglevel="FATAL", topn=1, ds=3)


def _key(recording: Recording) -> tuple[str, str]:
    """One speaker's files have the same name in the folder of each word."""
    return recording.corpus, f"{recording.path.parent.name}/{recording.path.name}"


def align_recording(recording: Recording) -> str:
    decoder = _decoder()
    for word in recording.text.split():
        if decoder.lookup_word(word) is None:
            decoder.add_word(word, format_phones(guess([word])[0][0][0]), False)
    audio = read_pcm(recording.path).tobytes()
    words = []
    try:
        for prepare in (lambda: decoder.set_align_text(recording.text), decoder.set_alignment):
            prepare()
            decoder.start_utt()
            decoder.process_raw(audio, full_utt=True)
            decoder.end_utt()
        for word in decoder.get_alignment():
            if word.name[0] not in "<[(":
                phones = [(phone.name, phone.start) for phone in word]
                edges = [start for _, start in phones] + [word.start + word.duration]
                words.append([word.name.split("(")[0], " ".join(p for p, _ in phones), edges])
    except RuntimeError:
        _decoder.cache_clear()  # A failed pass leaves the decoder inside an utterance.
    if len(words) != len(recording.text.split()):
        words = []
    return json.dumps([*_key(recording), words])


def parse_words(words: list[tuple[str, str, list[int]]]) -> list[AlignedWord]:
    return [
        AlignedWord(text, parse_phones(phones), [edge * _SAMPLES_PER_FRAME for edge in edges])
        for text, phones, edges in words
    ]


def load_alignments(data: Path, work: Path) -> dict[Recording, list[AlignedWord]]:
    """Every recording of the training and dev speakers. Those not aligned have no words."""
    rows = map(json.loads, (work / "alignments.jsonl").read_text().splitlines())
    found = {(corpus, name): words for corpus, name, words in rows}
    return {
        recording: parse_words(found.get(_key(recording), []))
        for recording in all_recordings(data)
        if recording.split != "test"
    }


def main(data: Path, work: Path, longest: int, jobs: int) -> None:
    work.mkdir(parents=True, exist_ok=True)
    wanted = [
        r for r in all_recordings(data) if r.split != "test" and len(r.text.split()) <= longest
    ]
    with Pool(jobs) as pool, (work / "alignments.jsonl").open("w") as output:
        for line in pool.imap(align_recording, wanted, chunksize=20):
            print(line, file=output, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument(
        "--longest", type=int, default=1000, help="leave out sentences of more words"
    )
    parser.add_argument("--jobs", type=int, default=2)
    main(**vars(parser.parse_args()))
