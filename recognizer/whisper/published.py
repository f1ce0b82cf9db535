"""Tells where the Whisper that a talk model names comes from."""

import hashlib
import re
from pathlib import Path

from recognizer.errors import SpidgetError
from recognizer.support.hub import HubModel, fetch

CONFIG, TOKENIZER, WEIGHTS = FILES = ("config.json", "tokenizer.json", "model.safetensors")
_TOKENIZER_CHECKSUM = "27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566"
_HUB_ID = re.compile(r"\w[\w.-]*/\w[\w.-]*")


def _openai(size: str, revision: str, config: str, weights: str) -> HubModel:
    checksums = {CONFIG: config, TOKENIZER: _TOKENIZER_CHECKSUM, WEIGHTS: weights}
    return HubModel(f"openai/whisper-{size}", revision, checksums)


PINNED = {
    "whisper-tiny": _openai(
        "tiny",
        "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
        "ffdccec4f3211f4c63310f2b7098f309fe70f3952cedc5e4d11e43f5b2379b98",
        "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395",
    ),
    "whisper-base": _openai(
        "base",
        "e37978b90ca9030d5170a5c07aadb050351a65bb",
        "a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1",
        "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b",
    ),
    "whisper-small": _openai(
        "small",
        "973afd24965f72e36ca33b3055d56a652f456b4d",
        "e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4",
        "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
    ),
}


def hub_model(name: str) -> HubModel | None:
    """Return what a name or a hub id stands for, or None if it is neither."""
    if pinned := PINNED.get(name.removeprefix("openai/")) or PINNED.get(f"whisper-{name}"):
        return pinned
    return HubModel(name, None, dict.fromkeys(FILES)) if _HUB_ID.fullmatch(name) else None


def published_folder(name: str) -> Path:
    """Return the folder with the publisher's files, and fetch them if need be."""
    return fetch(model) if (model := hub_model(name)) else Path(name)


def identity_of(name: str) -> str:
    """Return a text that changes with the model. It takes neither the network nor long."""
    if model := hub_model(name):
        return f"{model.repository} {model.revision}"
    stamps = hashlib.sha256()
    for path in (Path(name, file) for file in FILES):
        try:
            with path.open("rb") as file:
                stamps.update(file.read(1 << 20) + str(path.stat().st_size).encode())
                file.seek(max(path.stat().st_size - (1 << 20), 0))
                stamps.update(file.read())
        except OSError as error:
            raise SpidgetError(
                f"{path}: {error.strerror}. A Whisper folder needs {', '.join(FILES)}"
            ) from error
    return stamps.hexdigest()
