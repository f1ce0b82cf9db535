"""Makes the demo's synthetic clips with Debian's flite: python -m tools.make_demo_clips"""

import soundfile

from evaluation_ui.export import CsvStyle, Row
from recognizer.sound.audio import RATE
from spidget.shipped import MODELS
from spidget.voices import synthesise

_FOLDER = MODELS / "demo"
# File, voice, text, intent, contact, station.
_CLIPS = [
    ("call", "slt", "call Alisa McGee", "call", "Alisa McGee", ""),
    ("radio", "rms", "switch on digital radio station KNCT", "tune", "", "KNCT"),
    ("email", "awb", "send an email to Marcelino Esquivel", "email", "Marcelino Esquivel", ""),
    ("save", "slt", "add WBZ to my favorites", "saveStation", "", "WBZ"),
    ("hesitant", "rms", "um, could you phone Kasey Zavala for me", "call", "Kasey Zavala", ""),
    ("weather", "awb", "how cold will it be tomorrow", "", "", ""),
    ("new-contact", "slt", "call Zhivorad Quenneville", "", "", ""),
]
_STORY = {
    "loud": "it's far too loud in here",
    "late": "let Kasey Zavala know that I am running late",
    "correction": "no, to Alisa McGee",
    "yes": "yes",
    "repair": "set the temperature to seventy, no wait, sixty eight",
    "reach": "could you get Zhivorad Quenneville on the line",
    "question": "should I call Alisa McGee",
    "no": "no",
}


def main() -> None:
    for name, text in _STORY.items():
        soundfile.write(_FOLDER / f"{name}.flac", synthesise(text, "rms"), RATE)
    rows: list[Row] = []
    for name, voice, text, intent, contact, station in _CLIPS:
        said = text.replace(station, " ".join(station)) if station else text
        soundfile.write(_FOLDER / f"{name}.flac", synthesise(said, voice), RATE)
        rows.append(
            {"audio": f"{name}.flac", "text": text, "intent": intent}
            | {"slot:contact": contact, "slot:station": station, "voice": voice}
        )
    (_FOLDER / "manifest.csv").write_bytes(CsvStyle().render(rows).replace(b"\r", b""))


if __name__ == "__main__":
    main()
