"""The engines that benchmarks.speed compares. Each runs alone, in a process of its own.

python -m benchmarks.contestants NAME MODEL GRAMMAR AUDIO...
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from dialog.flow.alone import decide_alone

Hear = Callable[[np.ndarray], Any]
"""From samples at 16 kHz to slots, or to a transcript."""
_RATE = 16000


def _spidget(model: str, _: str) -> Hear:
    from dialog.model.loading.loader import load_model

    talk_model = load_model(Path(model))
    datapool = talk_model.new_datapool()

    def hear(samples: np.ndarray) -> dict[str, Any]:
        slots = decide_alone(samples, talk_model, datapool).slots
        return {name: slot.value for name, slot in slots.items()}

    return hear


def _pocketsphinx(_: str, grammar: str) -> Hear:
    import pocketsphinx

    decoder = pocketsphinx.Decoder(
        lm=None, bestpath=False, beam=1e-80, pbeam=1e-80, wbeam=1e-60, loglevel="FATAL"
    )
    written = json.loads(Path(grammar).read_text())
    for word, phones in written["new_words"].items():
        decoder.add_word(word, phones)
    decoder.add_jsgf_string("orders", written["jsgf"])
    decoder.activate_search("orders")

    def hear(samples: np.ndarray) -> str:
        decoder.start_utt()
        decoder.process_raw((samples * 32767).astype("<i2").tobytes(), full_utt=True)
        decoder.end_utt()
        return decoder.hyp().hypstr if decoder.hyp() else ""

    return hear


def _moonshine(*_: str) -> Hear:
    import moonshine_voice

    folder = Path(moonshine_voice.__file__).parent / "assets" / "tiny-en"
    transcriber = moonshine_voice.Transcriber(str(folder), moonshine_voice.ModelArch.TINY)

    def hear(samples: np.ndarray) -> str:
        lines = transcriber.transcribe_without_streaming(samples.tolist(), _RATE).lines
        return " ".join(line.text for line in lines)

    return hear


CONTESTANTS: dict[str, Callable[[str, str], Hear]] = {
    "Spidget": _spidget,
    "PocketSphinx": _pocketsphinx,
    "Moonshine": _moonshine,
}


def main(name: str, model: str, grammar: str, *files: str) -> None:
    hear = CONTESTANTS[name](model, grammar)
    for file in files:
        samples = soundfile.read(file, dtype="float32")[0]
        wall, cpu = time.perf_counter(), time.process_time()
        heard = hear(samples)
        print(json.dumps([heard, time.perf_counter() - wall, time.process_time() - cpu]))


if __name__ == "__main__":
    main(*sys.argv[1:])
