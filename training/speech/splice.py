"""Cuts aligned speech to command length, and splices in fillers and word fragments."""

from dataclasses import dataclass

import numpy as np

from recognizer.languages.phones import BLANK, FILLER, FRAGMENT, parse_phones
from training.align import AlignedWord
from training.speech.augment import RATE, Random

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


def faded(samples: np.ndarray, fade_in: int = 120, fade_out: int = 240) -> np.ndarray:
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
    return Piece(faded(samples[start:stop]), b"".join(w.phones for w in chosen), classes)


def fragment(samples: np.ndarray, word: AlignedWord, random: Random) -> Piece | None:
    """The start of a word, broken off."""
    if len(word.phones) < 3:
        return None
    count = int(random.integers(2, min(len(word.phones), 5)))
    sound = faded(samples[word.edges[0] : word.edges[count]])
    return uniform(sound, word.phones[:count] + bytes([FRAGMENT]), FRAGMENT)


def filler(samples: np.ndarray, words: list[AlignedWord], random: Random) -> Piece | None:
    """An "uh" or "um", drawn out from the speaker's own longest matching phones."""

    def longest(*phones: int) -> np.ndarray:
        sounds = [
            samples[word.edges[at] : word.edges[at + len(phones)]]
            for word in words
            if (at := word.phones.find(bytes(phones))) >= 0
        ]
        return max(sounds, key=len, default=samples[:0])

    vowel = _HESITATION_VOWELS[random.integers(len(_HESITATION_VOWELS))]
    sound, symbols = longest(vowel), [_AH, FILLER]
    if len(sound) < 1280:
        return None
    sound = slowed(sound, max(random.uniform(0.16, 0.5) * RATE / len(sound), 1))
    if random.random() < 0.5:
        if len(whole := longest(vowel, _M)) >= 2400:
            sound = slowed(whole, max(random.uniform(0.3, 0.65) * RATE / len(whole), 1))
            symbols += [_M, FILLER]
        elif len(hum := longest(_M)) >= 1120:
            hum = slowed(hum, random.uniform(0.1, 0.3) * RATE / len(hum))
            sound, symbols = np.concatenate([sound[:-200], hum[200:]]), [*symbols, _M, FILLER]
    return uniform(faded(sound, 200, 600) * random.uniform(0.5, 1), bytes(symbols), FILLER)


def filler_from_up(samples: np.ndarray, random: Random) -> Piece:
    """The vowel of an "up" that was said alone begins as a real "uh" does."""
    levels = np.convolve(samples**2, np.ones(160), "same")
    peak = int(levels.argmax())
    quiet = np.flatnonzero(levels < 0.03 * levels[peak])
    start, end = quiet[quiet < peak].max(initial=0), quiet[quiet > peak].min(initial=len(samples))
    vowel = samples[max(start - 200, 0) : max(end - 200, start + 1200)]
    sound = slowed(vowel, max(random.uniform(0.18, 0.5) * RATE / len(vowel), 1))
    return uniform(faded(sound, 100, 600), bytes([_AH, FILLER]), FILLER)


def slowed(sound: np.ndarray, factor: float) -> np.ndarray:
    """Lengthen a sound at its own pitch (waveform-similarity overlap-add)."""
    window, hop, reach = 400, 200, 110
    last, steps = len(sound) - window - hop, max(int(len(sound) * factor / hop) - 1, 1)
    if last <= 0:
        return sound
    output, taper, position = np.zeros((steps + 1) * hop, np.float32), np.hanning(window), 0
    for step in range(steps):
        output[step * hop : step * hop + window] += sound[position : position + window] * taper
        wanted = last * (step + 1) // steps
        low, high = max(wanted - reach, 0), min(wanted + reach, last)
        natural = sound[position + hop : position + hop + window]
        position = low + int(np.correlate(sound[low : high + window], natural).argmax())
    return output


def drawled(piece: Piece, factor: float) -> Piece:
    """Words are slowed too, or the traces of slowing would give the fillers away."""
    samples = slowed(piece.samples, factor)
    places = np.linspace(0, len(piece.samples) - 1, len(samples)).astype(int)
    return Piece(samples, piece.symbols, piece.classes[places])


def disfluent(
    samples: np.ndarray, words: list[AlignedWord], first: int, end: int, random: Random
) -> Piece:
    """Like cut, with a filler or a fragment before one of the words."""
    at = int(random.integers(first, end))
    if random.random() < 0.6:
        event = filler(samples, words, random)
        at = first if random.random() < 0.3 else at
    else:
        event = fragment(samples, words[at], random)
    if event is None:
        return cut(samples, words, first, end)
    gaps = np.maximum(random.uniform(-0.1, (0.2, 0.3)), (0, 0.03 * (FRAGMENT in event.symbols)))
    before = [cut(samples, words, first, at), pause(gaps[0])] if at > first else []
    return join([*before, event, pause(gaps[1]), cut(samples, words, at, end)])
