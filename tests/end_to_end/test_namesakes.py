"""A user's own files that are named like our packages."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT

USE = "import spidget\nprint(spidget.load('car').read('hang up').prompt)\n"


def run(program):
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run([sys.executable, program], env=env, capture_output=True, text=True)


def test_a_program_may_be_called_dialog_and_have_namesakes_beside_it(write):
    for name in ("recognizer.py", "evaluation_ui.py"):
        write("raise SystemExit('the wrong file was run')", name)
    done = run(write(USE, "dialog.py"))
    assert done.returncode == 0 and done.stdout.count("\n") == 1, done.stderr


@pytest.mark.parametrize(
    "program",
    [
        "import dialog, spidget",
        "import spidget, dialog; dialog.greet",
        "import spidget; from dialog import greet",
    ],
)
def test_importing_both_is_explained(write, program):
    theirs = write("greet = 'hello'", "dialog.py")
    error = run(write(program, "main.py")).stderr.splitlines()[-1]
    assert str(theirs) in error and "Rename it" in error
