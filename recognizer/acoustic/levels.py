"""How loud speech is against its background."""

import numpy as np

_FRAME = 2048
_CEILING_DB = 60.0


def estimate_snr(samples: np.ndarray, decimals: int = 1) -> float | None:
    """In dB: the loudest frame against the quietest fifth. It needs some pause to be right."""
    frames = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME)
    energies = (frames.astype(np.float64) ** 2).mean(axis=1)
    if len(energies) < 3 or not energies.any():
        return None
    floor = max(
        np.quantile(energies, 0.2, method="lower"), energies.max() / 10 ** (_CEILING_DB / 10)
    )
    return round(float(10 * np.log10(energies.max() / floor)), decimals)


def best_channel(channels: np.ndarray) -> int:
    """The column with the best SNR. A mean would halve one-sided speech, or cancel it."""
    power = channels.var(axis=0)
    # A channel that is all but dead can have a fine ratio of crosstalk to silence.
    live = np.flatnonzero(power >= power.max() / 1000)
    if len(live) == 1:
        return int(live[0])
    centred = (channels[:, index] - channels[:, index].mean() for index in live)
    snrs = [estimate_snr(samples, decimals=3) or 0.0 for samples in centred]
    return int(live[np.lexsort((power[live], snrs))[-1]])
