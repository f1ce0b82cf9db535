"""Words that differ from a one-word command by one sound, in synthetic voices.

python -m benchmarks.near_words [--transcriber NAME] [--show]
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein

from benchmarks.sets.material import FLITE, lines_of, spoken
from benchmarks.sets.parts import Selection, add_part_argument, in_part
from benchmarks.sets.piper import PIPER
from benchmarks.sets.tasks import small_model
from benchmarks.sets.transcribers import add_transcriber_argument, with_transcriber
from dialog.flow.alone import decide_alone
from dialog.model.loading.loader import load_model
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.sound.audio import read_audio

_GROUPS = (
    "up down left right", "yes no stop go", "play pause next back", "on off mute call",
    "open close lock send", "start save skip home", "more less pay done", "read dial heat cool",
    "light fan map time", "pick pack count ship", "buy sell hold wait", "high low fast slow",
    "red green white blue", "tea milk beer wine", "check bill cash card", "day night week year",
)  # fmt: skip
"""Each is the commands of one talk model."""
_PAIRS = 200


def _everyday_words() -> list[str]:
    """Those of the typed requests."""
    lines = (
        line
        for name in ("hwu64.csv", "banking77.csv", "out-of-scope.txt")
        for line in lines_of(f"text/{name}")
    )
    words = {word for line in lines for word in SPOKEN_ENGLISH.normalise(line)}
    return sorted(w for w in words if len(w) > 2 and w.isalpha() and SPOKEN_ENGLISH.is_word(w))


def _all_pairs() -> Iterator[tuple[str, str, str]]:
    """Yield a group, one of its commands, and a near word. A command's plural is none."""
    sounds = {word: SPOKEN_ENGLISH.sounds_of([word]) for word in _everyday_words()}
    for group in _GROUPS:
        own = {command: SPOKEN_ENGLISH.sounds_of([command]) for command in group.split()}
        for word, theirs in sounds.items():
            apart = {
                command: min(Levenshtein.distance(one, other) for one in ours for other in theirs)
                for command, ours in own.items()
            }
            nearest = min(apart, key=apart.__getitem__)
            if apart[nearest] == 1 and word not in (f"{nearest}{end}" for end in ("s", "d", "ed")):
                yield group, nearest, word


def pairs(part: Selection) -> list[tuple[str, str, str]]:
    found = in_part(_all_pairs(), part, lambda pair: " ".join(pair[1:]))
    return random.Random(0).sample(found, min(_PAIRS, len(found)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--show", action="store_true", help="print what went wrong")
    add_part_argument(parser)
    add_transcriber_argument(parser)
    arguments, voices = parser.parse_args(), (*FLITE, *PIPER)
    setups = {g: small_model(g.replace(" ", "-"), {w: w for w in g.split()}) for g in _GROUPS}
    models = {
        g: load_model(with_transcriber(s.model, arguments.transcriber)) for g, s in setups.items()
    }
    counts = {"near words": Counter[str](), "the commands": Counter[str]()}
    for at, (group, command, near) in enumerate(pairs(arguments.part)):
        model, voice = models[group], voices[at % len(voices)]
        for kind, word in zip(counts, (near, command), strict=True):
            decision = decide_alone(read_audio(spoken(word, voice)), model, model.new_datapool())
            outcome = "carried out" if decision.is_sure else "asked" if decision.act else "rejected"
            counts[kind][outcome] += 1
            if arguments.show and decision.is_sure != (word == command):
                heard = [(h.text, round(h.confidence, 2)) for h in decision.understood.n_best[:3]]
                print(f"    {word} for {command} by {voice}: {outcome} {heard}")
    for kind, outcomes in counts.items():
        print(f"{kind} (n={outcomes.total()}): {dict(outcomes)}")


if __name__ == "__main__":
    main()
