"""Trials on a Dask cluster. Results come straight back, so the workers need no shared disk."""

# Parts of Dask's client have no annotations.
# mypy: allow-untyped-calls

import logging
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice

from expander_oracle.campaign.records import Lost, Result, Work
from expander_oracle.files.errors import quoted
from expander_routing.errors import InputError

try:
    from distributed import Client, Future, KilledWorker, wait
except ImportError:
    raise InputError(
        "--scheduler needs Dask; install it with `pip install 'expander-routing[cluster]'`"
    ) from None

_CONNECT_SECONDS = 10
_POLL_SECONDS = 2
_QUEUED_PER_THREAD = 2


def run_on_cluster(
    work: Work, trials: Iterable[int], scheduler: str
) -> Generator[Result | Lost, None, None]:
    """Each trial's outcome, as it ends. Dask itself runs a killed worker's trials again."""
    waiting = iter(trials)
    running: dict[Future[Result], int] = {}
    with _connect(scheduler) as client:
        try:
            while True:
                # Workers come and go. With none yet, a few trials wait for the first.
                room = _QUEUED_PER_THREAD * max(1, sum(client.nthreads().values()))
                for trial in islice(waiting, max(0, room - len(running))):
                    running[client.submit(work, trial, pure=False)] = trial
                if not running:
                    return
                with suppress(TimeoutError):
                    wait(list(running), _POLL_SECONDS, return_when="FIRST_COMPLETED")
                for future in [future for future in running if future.done()]:
                    yield _outcome(future, running.pop(future))
        except (OSError, CancelledError):
            raise InputError(
                f"lost the scheduler at {quoted(scheduler)}; finished trials are kept"
            ) from None


def _connect(scheduler: str) -> Client:
    # It would log a traceback beside each of our messages.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(scheduler, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(scheduler)}: {error}") from None


def _outcome(future: "Future[Result]", trial: int) -> Result | Lost:
    try:
        return future.result()
    except KilledWorker:
        return Lost(trial)
    except (ImportError, RuntimeError) as error:
        # The scheduler wraps its own ImportError.
        cause = error.__cause__ or error
        if not isinstance(cause, ImportError):
            raise
        raise InputError(
            f"the cluster cannot load a trial ({cause}); install this release of expander-routing "
            "on the scheduler and every worker"
        ) from None
