"""Speech from the synthesisers that a system has installed."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from recognizer.errors import SpidgetError
from recognizer.sound.audio import RATE, read_audio

FLITE_VOICES = ("slt", "rms", "awb", "kal16", "kal")
# The text always goes through a file, so that it can never be taken for an option.
_COMMANDS = {
    "flite": ["flite", "-voice", "{voice}", "-f", "{text}", "-o", "{audio}"],
    "say": ["say", "-f", "{text}", "--data-format=LEI16@16000", "-o", "{audio}"],
    "espeak-ng": ["espeak-ng", "-v", "en-us", "-f", "{text}", "-w", "{audio}"],
}


def system_voice() -> str | None:
    """The best voice that is installed, if there is any."""
    program = next(filter(shutil.which, _COMMANDS), None)
    return FLITE_VOICES[0] if program == "flite" else program


def synthesise(text: str, voice: str) -> np.ndarray:
    """Samples at 16 kHz, by a flite voice, "espeak-ng" or "say". Empty text gives silence."""
    if voice not in (*FLITE_VOICES, "say", "espeak-ng"):
        raise SpidgetError(f"there is no voice {voice!r}. Use one of {', '.join(FLITE_VOICES)}")
    if not text.strip():
        return np.zeros(RATE, np.float32)
    template = _COMMANDS["flite" if voice in FLITE_VOICES else voice]
    if not shutil.which(template[0]):
        raise SpidgetError(f"the voice {voice!r} needs the program {template[0]}. Install it")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "text.txt"), Path(folder, "speech.wav")
        # Two of the synthesisers read [[...]] as commands.
        source.write_text(text.replace("[", "(").replace("]", ")"), "utf-8")
        command = [part.format(voice=voice, text=source, audio=target) for part in template]
        done = subprocess.run(command, capture_output=True, check=False)
        if done.returncode:
            raise SpidgetError(
                f"{template[0]} failed: {done.stderr.decode(errors='replace').strip()}"
            )
        return read_audio(target)
