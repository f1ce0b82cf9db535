"""Lets a benchmark hear its talk model with a larger transcriber."""

import argparse
import json
from pathlib import Path

from benchmarks.sets.material import work_file


def add_transcriber_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--transcriber", help="such as whisper-base")


def with_transcriber(model: Path, name: str | None) -> Path:
    """Return a talk model that includes this one, and adds that one setting."""
    if not name:
        return model
    content = {"version": 1, "include": [str(model.absolute())], "settings": {"transcriber": name}}
    return work_file(f"{model.stem}-{Path(name).name}.yaml", json.dumps(content))
