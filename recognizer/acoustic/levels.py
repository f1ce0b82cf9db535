"""How loud speech is against its background."""

import numpy as np

_FRAME = 2048
_CEILING_DB = 60.0


def estimate_snr(samples: np.ndarray) -> float | None:
    """In dB: the loudest frame against the quietest fifth. It needs some pause to be right."""
    frames = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME)
    energies = (frames.astype(np.float64) ** 2).mean(axis=1)
    if len(energies) < 3 or not energies.any():
        return None
    floor = max(
        np.quantile(energies, 0.2, method="lower"), energies.max() / 10 ** (_CEILING_DB / 10)
    )
    return round(float(10 * np.log10(energies.max() / floor)), 1)
