"""What a run is made with, in a form that can be sent to other processes."""

import secrets
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from dialog.model.datapool import Datapool
from dialog.model.loading.loader import load_model
from dialog.model.talk_model import TalkModel
from evaluation_ui.agreement.judge import Judge
from recognizer.errors import SpidgetError
from recognizer.sound.audio import read_audio


@dataclass(frozen=True)
class Setup:
    model: Path
    list_files: tuple[tuple[str, str], ...] = ()
    first_best: bool = False
    noise: Path | None = None
    run: str = field(default_factory=lambda: secrets.token_hex(4))
    """Keeps a long-lived worker from reusing a model that has been edited since."""

    def absolute(self) -> "Setup":
        files = tuple((key, str(Path(file).absolute())) for key, file in self.list_files)
        return replace(
            self,
            model=self.model.absolute(),
            list_files=files,
            noise=self.noise and self.noise.absolute(),
        )


@lru_cache(maxsize=1)
def load_setup(setup: Setup) -> tuple[TalkModel, Datapool, np.ndarray | None]:
    model = load_model(setup.model, dict(setup.list_files))
    if setup.first_best:
        model = replace(
            model, settings=model.settings.model_copy(update={"slot_matching": "firstBest"})
        )
    noise = read_audio(setup.noise) if setup.noise else None
    if noise is not None and not noise.any():
        raise SpidgetError(f"{setup.noise}: the noise file is silent")
    return model, model.new_datapool(), noise


@lru_cache(maxsize=1)
def judge_of(setup: Setup) -> Judge:
    return Judge(*load_setup(setup)[:2])
