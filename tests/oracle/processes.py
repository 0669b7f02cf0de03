"""Real processes, for the tests that signal or kill them."""

import sys
import time
from pathlib import Path

COMMAND = [sys.executable, "-c", "from expander_oracle.cli.app import main; main()"]


def python(source, *arguments):
    return [sys.executable, "-S", "-c", source, *map(str, arguments)]


def is_alive(pid):
    import psutil

    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def lines_of(path):
    """The complete lines that another process has written so far."""
    return Path(path).read_text().split("\n")[:-1] if Path(path).exists() else []


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result
