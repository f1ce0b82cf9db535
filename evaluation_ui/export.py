"""CSV files that spreadsheets open rightly, written so that a failure spoils nothing."""

import csv
import io
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from evaluation_ui.manifest import following_cell
from evaluation_ui.rates import Rate, Summary
from evaluation_ui.scoring import Scored
from recognizer.errors import SpidgetError

Cell = str | int | float | None
Row = Mapping[str, Cell]


@dataclass(frozen=True)
class CsvStyle:
    separator: str = ","
    decimal: str = "."

    def __post_init__(self) -> None:
        if self.separator not in (",", ";", "\t") or self.decimal not in (".", ","):
            raise SpidgetError(
                "the separator is a comma, semicolon or tab; the decimal mark a point or comma"
            )

    def cell(self, value: Cell) -> str:
        if isinstance(value, str):
            risky = re.match(r"['\s]*[=+\-@]", value) and not re.fullmatch(r"-\d+(\.\d+)?", value)
            return f"'{value}" if risky else value
        if isinstance(value, float):
            return f"{value:.4f}".rstrip("0").rstrip(".").replace(".", self.decimal)
        return "" if value is None else str(int(value))

    def render(self, rows: Sequence[Row]) -> bytes:
        columns = list(dict.fromkeys(column for row in rows for column in row))
        output = io.StringIO()
        writer = csv.writer(output, delimiter=self.separator)
        writer.writerow(map(self.cell, columns))
        writer.writerows([self.cell(row.get(column)) for column in columns] for row in rows)
        # Excel needs the mark to read UTF-8. Plain ASCII goes without, for simpler programs.
        text = output.getvalue()
        return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def utterance_rows(scored: Sequence[Scored]) -> list[Row]:
    names = (n for row in scored for n in (*(row.reference.slots or ()), *row.outcome.slots))
    slots = list(dict.fromkeys(names))
    rows: list[Row] = []
    for number, row in enumerate(scored, start=1):
        reference, outcome = row.reference, row.outcome
        word_errors, words = row.word_errors or (None, None)
        cells: dict[str, Cell] = {
            "number": number, "audio": row.audio,
            "text": reference.text, "hypothesis": outcome.hypothesis,
            "utterance": outcome.utterance,
            "intent": reference.intent, "recognizedIntent": outcome.intent,
            "confidence": outcome.confidence, "needsConfirmation": outcome.needs_confirmation,
            "rejection": outcome.rejection, "acceptance": outcome.acceptance,
            "sentenceError": row.sentence_error, "slotError": row.slot_error,
            "intentError": row.intent_error, "wordErrors": word_errors, "words": words,
            "estimatedSnr": outcome.estimated_snr, "error": outcome.error,
            "result": row.result,
            "following": following_cell(reference.following),
            "recognizedFollowing": following_cell(outcome.following),
        }  # fmt: skip
        for name in slots:
            cells[f"slot:{name}"] = (reference.slots or {}).get(name)
            cells[f"recognizedSlot:{name}"] = outcome.slots.get(name)
        rows.append(cells | {f"group:{k}" if k in cells else k: v for k, v in row.groups.items()})
    return rows


def summary_row(summary: Summary) -> dict[str, Cell]:
    row: dict[str, Cell] = {
        "group": summary.group,
        "value": summary.value,
        "sentences": summary.sentences,
    }
    row |= {name: rate and round(rate.value, 2) for name, rate in summary.rates.items()}
    for name, rate in summary.rates.items():
        row[f"{name}_low"] = rate and round(rate.low, 2)
        row[f"{name}_high"] = rate and round(rate.high, 2)
    row |= {"rejected": summary.rejected, "unreadable": summary.unreadable}
    counts = {name: rate and rate.errors for name, rate in summary.results.items()}
    row |= {name: count for name, count in counts.items() if name not in row}
    row["rejectedRightly"] = summary.rejected_rightly
    for name, rate in summary.results.items():
        row |= rate_cells(f"{name}Percent", rate)
    return row


def rate_cells(name: str, rate: Rate | None) -> dict[str, Cell]:
    figures = [round(figure, 2) for figure in rate[:3]] if rate else [None, None, None]
    return dict(zip((name, f"{name}_low", f"{name}_high"), figures, strict=True))


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """No file is replaced until all of the new ones are whole on disk."""
    drafts = {name: folder / f".{name}.{os.getpid()}.part" for name in files}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            with drafts[name].open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for name, draft in drafts.items():
            draft.replace(folder / name)
    except OSError as error:
        raise SpidgetError(f"{folder}: cannot write there ({error.strerror})") from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
