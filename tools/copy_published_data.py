"""Copies the published weights and the dictionary from their wheels into recognizer/data.

Depending on those wheels would install 120 MB that Spidget never uses, and on fewer platforms.

    pip install moonshine-voice==0.1.0 pocketsphinx==5.1.1
    python -m tools.copy_published_data
"""

import gzip
import shutil

from recognizer.language.dictionary import DICTIONARY
from recognizer.support.assets import MOONSHINE, file_in_wheel


def main() -> None:
    moonshine = file_in_wheel("moonshine_voice", "assets/tiny-en", "moonshine-voice==0.1.0")
    shutil.copytree(moonshine, MOONSHINE, dirs_exist_ok=True)
    words = file_in_wheel("pocketsphinx", "model/en-us/cmudict-en-us.dict", "pocketsphinx==5.1.1")
    lines = sorted(words.read_bytes().splitlines())
    DICTIONARY.write_bytes(gzip.compress(b"\n".join([b"", *lines, b""]), mtime=0))


if __name__ == "__main__":
    main()
