"""The phone model's output symbols: the CTC blank, ARPAbet, and two for disfluencies."""

ARPABET = (
    "AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH "
    "UH UW V W Y Z ZH"
).split()
SYMBOLS = ["<blank>", *ARPABET, "<filler>", "<fragment>"]
BLANK = 0
FILLER = SYMBOLS.index("<filler>")
FRAGMENT = SYMBOLS.index("<fragment>")

Pronunciation = bytes
"""One byte a phone, each an index into SYMBOLS."""

_INDEX = {name: index for index, name in enumerate(ARPABET, start=1)}


def parse_phones(text: str) -> Pronunciation:
    """Read "K AE F", in any case and with or without stress digits."""
    try:
        return bytes([_INDEX[name.rstrip("012")] for name in text.upper().split()])
    except KeyError as error:
        raise ValueError(
            f"{error.args[0]!r} is not an ARPAbet phone; use {' '.join(ARPABET)}"
        ) from None


def format_phones(pronunciation: Pronunciation) -> str:
    """Return a pronunciation as text, such as "K AE T"."""
    return " ".join(SYMBOLS[phone] for phone in pronunciation)
