"""Fetches a model's files from its publisher on the Hugging Face hub."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from recognizer.errors import SpidgetError


class HubModel(NamedTuple):
    """Some files in the top folder of one repository."""

    repository: str
    revision: str | None
    """A commit, or None for the newest."""
    checksums: Mapping[str, str | None]
    """By the name of each file, its SHA-256 if that is known."""


def fetch(model: HubModel) -> Path:
    """Return a folder with the files. Those that the hub's own cache has are not fetched again."""
    paths = [_fetch_file(model, name) for name in model.checksums]
    return paths[0].parent


def _fetch_file(model: HubModel, name: str) -> Path:
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    path = try_to_load_from_cache(model.repository, name, revision=model.revision)
    if not isinstance(path, str):
        try:
            path = hf_hub_download(model.repository, name, revision=model.revision)
        except Exception as error:  # The hub's client passes on those of its HTTP library.
            raise SpidgetError(_why_not(model, name, error)) from error
    if (expected := model.checksums[name]) and _checksum(Path(path)) != expected:
        raise SpidgetError(
            f"{path} is not the file that {model.repository} published: its checksum differs. "
            f"Delete {Path(path).resolve()}, and try again"
        )
    return Path(path)


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _why_not(model: HubModel, name: str, error: Exception) -> str:
    status = getattr(getattr(error, "response", None), "status_code", None)
    if status in (401, 403, 404):
        return f"the Hugging Face hub has no public {model.repository} with a file {name}"
    if isinstance(error, OSError) and error.filename:
        return f"{model.repository} cannot be saved ({error}). Set HF_HOME to a folder with room"
    return (
        f"{model.repository} is not on this machine, and the Hugging Face hub cannot be reached. "
        "Run `spidget prepare` on your talk model once while online. Or copy "
        f"{', '.join(model.checksums)} from https://huggingface.co/{model.repository} "
        "into a folder, and name that folder in the talk model's settings"
    )
