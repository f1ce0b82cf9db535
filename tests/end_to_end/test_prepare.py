import os
import subprocess
import sys

from tests.support import ROOT, cli

UNUSED_LOOPS = """
import importlib, pathlib
from spidget.commands.prepare import compile_searches
compile_searches()
for path in pathlib.Path("recognizer").rglob("*.py"):
    if "\\n@compiled" in path.read_text("utf-8"):
        for name, loop in vars(importlib.import_module(".".join(path.with_suffix("").parts))).items():
            if hasattr(loop, "py_func") and not loop.targetoptions["no_cpython_wrapper"]:
                print(name, "used" if loop.signatures else "unused")
"""


def test_no_compiled_loop_is_left_for_the_first_start():
    output = subprocess.check_output([sys.executable, "-c", UNUSED_LOOPS], cwd=ROOT, text=True)
    assert " used" in output and "unused" not in output


def test_a_folder_that_cannot_be_written_is_reported(write):
    done = cli("prepare", "--to", write("", "file") / "below")
    assert done.returncode == 1 and f"file{os.sep}below cannot be written" in done.stderr
