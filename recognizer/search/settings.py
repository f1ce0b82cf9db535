"""What an author may set about hearing."""

from dataclasses import dataclass

from recognizer import tuning


@dataclass(frozen=True)
class SearchSettings:
    n_best: int = 10
    """Hypotheses returned."""
    text_beam: int = tuning.TEXT_BEAM
    phone_beam: float = tuning.PHONE_BEAM
    max_active: int = tuning.MAX_ACTIVE
    phone_weight: float = tuning.PHONE_WEIGHT
    spectral_subtraction: bool = True
    snr_normalisation: bool = False
    """Front-end steps. The first helps in steady noise; the second makes clean input duller."""
    crowd_trimming: bool = True
    """Cut a crowd's murmur before and after the user, at a small risk to a very soft last word."""

    @property
    def rivals(self) -> int:
        """How many sentences are searched for. A short n-best must not hide a rival."""
        return max(self.n_best, tuning.RIVALS)
