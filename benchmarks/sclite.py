"""Sets our WER beside sclite's: python -m benchmarks.sclite UTTERANCES_CSV"""

import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from recognizer.languages.en.normalise import normalise


def main(path: Path) -> None:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["words"]]
    with tempfile.TemporaryDirectory() as folder:
        for column in ("text", "hypothesis"):
            lines = (f"{' '.join(normalise(row[column]))} (a_{n})\n" for n, row in enumerate(rows))
            Path(folder, column).write_text("".join(lines))
        command = "sctk sclite -r text trn -h hypothesis trn -i spu_id -o dtl stdout".split()
        report = subprocess.check_output(command, cwd=folder, text=True)
    ours = [sum(int(row[column]) for row in rows) for column in ("wordErrors", "words")]
    theirs = re.findall(r"(?:Percent Total Error|Ref. words).*\( *(\d+)\)", report)
    print("errors and words: ours", *ours, "and sclite's", *theirs)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
