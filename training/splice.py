"""Cuts aligned speech to command length, and splices in fillers and word fragments."""

from dataclasses import dataclass

import numpy as np

from recognizer.language.phones import BLANK, FILLER, FRAGMENT, parse_phones
from training.align import AlignedWord
from training.augment import RATE, Random

UNKNOWN_CLASS = 255
_HESITATION_VOWELS = parse_phones("AH AH AH ER EH AA")
_AH, _M = parse_phones("AH M")


@dataclass(frozen=True)
class Piece:
    samples: np.ndarray
    symbols: bytes
    """The CTC target."""
    classes: np.ndarray
    """The symbol that each sample belongs to, with the blank for silence."""


def join(pieces: list[Piece]) -> Piece:
    return Piece(
        np.concatenate([piece.samples for piece in pieces]),
        b"".join(piece.symbols for piece in pieces),
        np.concatenate([piece.classes for piece in pieces]),
    )


def uniform(samples: np.ndarray, symbols: bytes, symbol_class: int) -> Piece:
    return Piece(samples, symbols, np.full(len(samples), symbol_class, np.uint8))


def pause(seconds: float) -> Piece:
    return uniform(np.zeros(int(seconds * RATE), np.float32), b"", BLANK)


def _faded(samples: np.ndarray, fade_in: int = 120, fade_out: int = 240) -> np.ndarray:
    index = np.arange(len(samples))
    return samples * np.minimum(1, np.minimum(index / fade_in, index[::-1] / fade_out))


def cut(samples: np.ndarray, words: list[AlignedWord], first: int, end: int) -> Piece:
    """Words first to end, with up to 150 ms of the silence around them."""
    chosen = words[first:end]
    start = max(chosen[0].edges[0] - 2400, words[first - 1].edges[-1] if first else 0)
    limit = words[end].edges[0] if end < len(words) else len(samples)
    stop = min(chosen[-1].edges[-1] + 2400, limit)
    classes = np.zeros(stop - start, np.uint8)
    for word in chosen:
        for phone, begin, finish in zip(word.phones, word.edges, word.edges[1:], strict=False):
            classes[begin - start : finish - start] = phone
    return Piece(_faded(samples[start:stop]), b"".join(w.phones for w in chosen), classes)


def fragment(samples: np.ndarray, word: AlignedWord, random: Random) -> Piece | None:
    """The start of a word, broken off."""
    if len(word.phones) < 3:
        return None
    count = int(random.integers(2, min(len(word.phones), 5)))
    sound = _faded(samples[word.edges[0] : word.edges[count]])
    return uniform(sound, word.phones[:count] + bytes([FRAGMENT]), FRAGMENT)


def filler(samples: np.ndarray, words: list[AlignedWord], random: Random) -> Piece | None:
    """An "uh" or "um", drawn out from the speaker's own longest matching phones."""

    def longest(phone: int) -> np.ndarray:
        sounds = [
            samples[begin:end]
            for word in words
            for found, begin, end in zip(word.phones, word.edges, word.edges[1:], strict=False)
            if found == phone
        ]
        return max(sounds, key=len, default=samples[:0])

    vowel = longest(_HESITATION_VOWELS[random.integers(len(_HESITATION_VOWELS))])
    if len(vowel) < 1280:
        return None
    sound, symbols = _draw_out(vowel, random.uniform(0.2, 0.6)), [_AH, FILLER]
    if random.random() < 0.5 and len(hum := longest(_M)) >= 1120:
        sound = np.concatenate([_faded(sound, 1, 40), _draw_out(hum, random.uniform(0.12, 0.35))])
        symbols += [_M, FILLER]
    return uniform(_faded(sound, 400, 900) * random.uniform(0.5, 1), bytes(symbols), FILLER)


def _draw_out(sound: np.ndarray, seconds: float) -> np.ndarray:
    """Lengthen the steady middle of a sound at its own pitch (waveform-similarity overlap-add)."""
    window, hop, reach = 400, 200, 110
    steps = int(seconds * RATE / hop)
    output = np.zeros(steps * hop + window)
    last = len(sound) - window - hop
    position = last // 4
    for step in range(steps):
        wanted = int(last * (0.25 + 0.6 * step / steps))
        low, high = max(wanted - reach, 0), min(wanted + reach, last)
        natural = sound[position + hop : position + hop + window]
        position = low + int(np.correlate(sound[low : high + window], natural).argmax())
        grain = sound[position : position + window]
        output[step * hop : step * hop + window] += grain * np.hanning(window)
    return output


def disfluent(
    samples: np.ndarray, words: list[AlignedWord], first: int, end: int, random: Random
) -> Piece:
    """Like cut, with a filler or a fragment before one of the words."""
    at = int(random.integers(first, end))
    if random.random() < 0.55:
        event = filler(samples, words, random)
    else:
        event = fragment(samples, words[at], random)
    if event is None:
        return cut(samples, words, first, end)
    before = [cut(samples, words, first, at), pause(random.uniform(0, 0.2))] if at > first else []
    return join([*before, event, pause(random.uniform(0.03, 0.3)), cut(samples, words, at, end)])
