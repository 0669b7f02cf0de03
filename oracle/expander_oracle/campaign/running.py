"""Running the trials that a store lacks."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing

from expander_oracle.campaign.records import Lost, Result
from expander_oracle.campaign.store import Store

# Runs the given trials, somewhere, and yields each outcome as it ends.
Runner = Callable[[Iterable[int]], Generator[Result | Lost, None, None]]


def complete(
    store: Store, trials: int, runner: Runner, on_result: Callable[[Result], None]
) -> list[int]:
    """Stores each result before anything else happens. Returns the trials that were lost."""
    lost = []
    missing = (trial for trial in range(trials) if trial not in store.results)
    with closing(runner(missing)) as outcomes:
        for outcome in outcomes:
            if isinstance(outcome, Lost):
                lost.append(outcome.trial)
            else:
                store.add(outcome)
                on_result(outcome)
    return sorted(lost)
