"""Finds a talk model by its path, or by the name that it ships under."""

import os
from pathlib import Path

from dialog.files.text_files import did_you_mean
from recognizer.errors import ModelError

_INSTALLED = Path(__file__).parent / "models"
MODELS = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parent.parent / "models"


def find_model(model: str | os.PathLike[str]) -> Path:
    shipped = {path.stem: path for path in sorted(MODELS.glob("*.yaml")) if "." not in path.stem}
    name = os.fspath(model)
    if os.path.isfile(name):
        return Path(name)
    if name in shipped:
        return shipped[name]
    raise ModelError(f"{name}: neither a file nor a shipped model.{did_you_mean(name, shipped)}")
