"""How a command ends: with its verdict, or because it was told to stop."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from expander_oracle.cli.terminal import note

EXIT_STATUS = {"holds": 0, "violated": 1, "undecided": 3}

_REQUESTS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]


class _Stop(SystemExit):
    pass


@contextmanager
def stoppable(farewell: str) -> Iterator[None]:
    """Ctrl-C, SIGTERM and SIGHUP unwind the stack, and exit with 128 + the signal's number."""

    def stop(number: int, _: object) -> None:
        raise _Stop(128 + number)

    heeded = threading.current_thread() is threading.main_thread()
    # What the caller chose to ignore, as nohup does, stays ignored.
    numbers = [n for n in _REQUESTS if heeded and signal.getsignal(n) is not signal.SIG_IGN]
    before = [signal.signal(number, stop) for number in numbers]
    try:
        yield
    except _Stop:
        note(farewell)
        raise
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
