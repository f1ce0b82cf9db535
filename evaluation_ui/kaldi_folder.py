"""Reads a Kaldi data folder in place of a manifest: wav.scp, and perhaps text and utt2spk."""

import re
from pathlib import Path

from dialog.files.text_files import read_text, resolve_path
from evaluation_ui.manifest import Item, Reference
from recognizer.errors import SpidgetError


def _read_pairs(path: Path) -> dict[str, tuple[int, str]]:
    pairs: dict[str, tuple[int, str]] = {}
    for line, text in enumerate(read_text(path).split("\n"), start=1):
        if text.strip():
            key, *rest = text.split(maxsplit=1)
            if key in pairs:
                raise SpidgetError(f"{path}:{line}: {key!r} is already on line {pairs[key][0]}")
            pairs[key] = line, "".join(rest).strip()
    return pairs


def read_kaldi_folder(folder: Path) -> list[Item]:
    if (folder / "segments").exists():
        raise SpidgetError(
            f"{folder / 'segments'}: segments are not read. Cut them into files first"
        )
    texts, speakers = (
        _read_pairs(folder / n) if (folder / n).exists() else {} for n in ("text", "utt2spk")
    )
    items = []
    for key, (line, written) in _read_pairs(folder / "wav.scp").items():
        if not written or "|" in written or re.search(r"\.ark:\d+$", written):
            raise SpidgetError(
                f"{folder / 'wav.scp'}:{line}: expected a file's path. Commands are never run"
            )
        # Kaldi's paths are relative to the recipe's folder, which is some way above this one.
        places = [
            resolve_path(written, base) for base in (folder, Path(), *folder.resolve().parents[:2])
        ]
        audio = next(filter(Path.exists, places), places[0])
        groups = {"speaker": speakers[key][1]} if key in speakers else {}
        items.append(Item(key, audio, Reference(texts[key][1] if key in texts else None), groups))
    if not items:
        raise SpidgetError(f"{folder / 'wav.scp'}: it lists no recording")
    return items
