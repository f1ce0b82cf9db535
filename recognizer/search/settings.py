"""What an author may set about hearing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchSettings:
    n_best: int = 10
    """Hypotheses returned, and candidates taken from each search."""
    text_beam: int = 6
    """Token sequences kept a step. More help in noise, at about a tenth of the time each."""
    phone_beam: float = 28.0
    """In nats. A wider beam survives more mispronounced phones, and takes longer."""
    max_active: int = 2500
    """Phone search tokens kept a frame. It bounds the time for long lists."""
    phone_weight: float = 0.48
    """The phone score's weight beside the text score. Rare names want more, common words less."""
    spectral_subtraction: bool = True
    snr_normalisation: bool = False
    """Front-end steps. The first helps in steady noise; the second makes clean input duller."""
    crowd_trimming: bool = True
    """Cut a crowd's murmur before and after the user, at a small risk to a very soft last word."""
