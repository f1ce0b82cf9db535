"""Copies the dictionary from PocketSphinx's wheel, which is too large to depend on.

pip install pocketsphinx==5.1.1
python -m tools.copy_dictionary
"""

import gzip

from recognizer.languages.en.dictionary import DICTIONARY
from recognizer.support.assets import file_in_wheel


def main() -> None:
    words = file_in_wheel("pocketsphinx", "model/en-us/cmudict-en-us.dict", "pocketsphinx==5.1.1")
    lines = sorted(words.read_bytes().splitlines())
    DICTIONARY.write_bytes(gzip.compress(b"\n".join([b"", *lines, b""]), mtime=0))


if __name__ == "__main__":
    main()
