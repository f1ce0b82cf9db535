"""A run tries no connection, and writes only to our cache.

Each test has a network namespace of its own with nothing but loopback. The kernel counts every
attempt to leave it, also those of native code that Python never sees.
"""

import os
import subprocess
import sys

import pytest

from tests.support import DEMO, ROOT, require

COUNTERS = "Ip OutNoRoutes", "Udp OutDatagrams", "Tcp ActiveOpens"

# onnxruntime makes its first report some 20 s after it has opened a network.
EVERY_WAY_IN = f"""
"$0" -m spidget serve car --uri tcp://127.0.0.1:0 --http 127.0.0.1:0 >/dev/null & server=$!
"$0" -c 'import spidget, time; spidget.load("car").hear("{DEMO / "call.flac"}"); time.sleep(30)' & host=$!
"$0" -m spidget evaluate car {DEMO / "manifest.csv"} --jobs 2 --out "$SPIDGET_CACHE/results" >/dev/null
wait $host
kill $server
"""


def attempts(script, home):
    """Run a shell script with no network, and give the kernel's counts of what it tried."""
    require("ip")
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "ORT_", "CI"))}
    own = {"HOME": str(home), "TMPDIR": str(home), "SPIDGET_CACHE": str(home / ".cache/spidget")}
    script = f"set -e; ip link set lo up; {script}\ncat /proc/net/snmp /proc/net/snmp6"
    isolated = [require("unshare"), "--map-root-user", "--net"]
    if subprocess.run([*isolated, "true"], capture_output=True).returncode:
        pytest.skip("needs the right to make a network namespace")
    done = subprocess.run(
        [*isolated, "sh", "-c", script, sys.executable], env=inherited | own, cwd=ROOT, capture_output=True, text=True, timeout=240,
    )  # fmt: skip
    assert done.returncode == 0, done.stderr
    rows = [line.split() for line in done.stdout.splitlines()]
    tables = [row for row in rows if row[0].endswith(":")]
    counts = {
        f"{names[0][:-1]} {name}": int(value)
        for names, values in zip(tables[::2], tables[1::2], strict=True)
        for name, value in zip(names[1:], values[1:], strict=True)
    }
    sixes = (int(row[1]) for row in rows if row[0] in ("Ip6OutNoRoutes", "Udp6OutDatagrams"))
    return sum(counts[name] for name in COUNTERS) + sum(sixes)


def test_a_run_tries_no_connection_and_writes_only_to_our_cache(tmp_path):
    assert attempts(EVERY_WAY_IN, tmp_path) == 0
    written = {path for path in tmp_path.rglob("*") if path.is_file()}
    assert written and written == {
        path for path in written if tmp_path / ".cache/spidget" in path.parents
    }


def test_an_attempt_would_be_counted(tmp_path):
    script = """"$0" -c 'import socket; socket.socket().connect_ex(("127.0.0.1", 9))'"""
    assert attempts(script, tmp_path) == 1


@pytest.mark.parametrize(
    ("switch", "warns"), [("true", True), ("export ORT_DISABLE_TELEMETRY=1", False)]
)
def test_a_host_that_imports_onnxruntime_first_is_told_what_to_do(tmp_path, switch, warns):
    attempts(
        f"""{switch}; "$0" -c 'import onnxruntime, spidget; spidget.load' 2>"$HOME/log\"""",
        tmp_path,
    )
    assert ("set ORT_DISABLE_TELEMETRY=1" in (tmp_path / "log").read_text()) == warns
