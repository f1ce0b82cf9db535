"""Free wording from real people: typed, with the default hearing, and with a larger transcriber.

python -m benchmarks.complaints --data DATA [--part all] [--transcribers default whisper-base]
"""

import argparse
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchmarks.meaning import outcome_of
from benchmarks.sets.complaints import Complaint, complaint_set
from benchmarks.sets.material import work_file
from benchmarks.sets.parts import add_part_argument
from benchmarks.sets.transcribers import with_transcriber
from dialog.flow.conversation import Conversation
from dialog.listening.listen import warm_up
from dialog.model.loading.loader import load_model
from dialog.model.talk_model import TalkModel
from evaluation_ui.agreement.wording import word_errors
from recognizer.sound.audio import RATE, read_audio


def run(model: TalkModel, complaints: Sequence[Complaint], is_typed: bool, show: bool) -> str:
    """Return the rates. The CPU time is that of whole turns, over the length of the recordings."""
    warm_up(model)
    counts, cpu, seconds = Counter[str](), 0.0, 0.0
    for audio, case, _ in complaints:
        samples, conversation = read_audio(audio), Conversation(model, model.idle_actions())
        started = time.process_time()
        turn = conversation.take(case.sentence if is_typed else samples)
        cpu, seconds = cpu + time.process_time() - started, seconds + len(samples) / RATE
        heard = turn.n_best[0].text if turn.n_best else ""
        counts[outcome := outcome_of(case, turn)] += 1
        counts["errors"] += word_errors(case.sentence, heard, model.language)
        counts["words"] += len(model.language.normalise(case.sentence))
        if show:
            print(f"    {outcome}: {case.sentence} -> {heard}")
    counts["right"] = counts["done rightly"] + counts["asked rightly"]
    kinds = ("right", "done rightly", "done wrongly", "rejected")
    rates = ", ".join(f"{kind} {100 * counts[kind] / len(complaints):.1f}" for kind in kinds)
    errors = 100 * counts["errors"] / counts["words"]
    return f"{rates}, word errors {errors:.1f}, CPU over length {cpu / seconds:.3f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds the set's repository")
    parser.add_argument("--transcribers", nargs="*", default=["default", "whisper-base"])
    parser.add_argument("--seed", type=int, default=0, help="draws other samples")
    parser.add_argument("--show", action="store_true", help="print what was heard")
    add_part_argument(parser)
    arguments = parser.parse_args()
    text_set, complaints = complaint_set(arguments.data, arguments.part, arguments.seed)
    path = text_set.write_model(work_file("any").parent)
    for name in ("typed", *arguments.transcribers):
        model = load_model(with_transcriber(path, None if name in ("typed", "default") else name))
        rates = run(model, complaints, name == "typed", arguments.show)
        print(f"{name} (n={len(complaints)}): {rates}", flush=True)


if __name__ == "__main__":
    main()
