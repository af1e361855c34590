"""The JVM of a call, and the temporary copy of the records."""

import os
import signal
import stat
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pytest

import binrank

ENDLESS = """
import binrank, pandas
binrank.compare(pandas.read_csv("jobs/data/arteries.csv"), group="diet", value="left", resamples=10**12)
"""


def eventually(holds: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 120
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.1)
    return holds()


def is_running(pid: str) -> bool:
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True, check=False).stdout
    return state.strip()[:1] not in ("", "Z")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_or_killed_call_stops_and_leaves_no_records(tmp_path: Path, how: signal.Signals) -> None:
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    # A shell's background job starts with Ctrl-C ignored.
    program = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + ENDLESS
    with subprocess.Popen([sys.executable, "-c", program], env={**os.environ, "TMPDIR": str(temporary)}) as python:
        try:
            assert eventually(lambda: any(temporary.glob("*/answer")))
            [records] = temporary.glob("*/*.binrank-frame")
            assert stat.S_IMODE(records.parent.stat().st_mode) == 0o700
            [java] = subprocess.check_output(["pgrep", "-P", str(python.pid)], text=True).split()
            python.send_signal(how)
            assert eventually(lambda: not is_running(java) and not any(temporary.iterdir()))
        finally:
            python.kill()


def test_a_missing_java_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(binrank.BinrankError, match=r"Java was not found on the PATH\. Install Java 17"):
        binrank.power(best_cuts=3)
