"""Drawing from a Hypothesis strategy, so that the value depends on the seed alone.

Hypothesis's own generator also draws on the constants of whichever modules happen to be imported,
which differ between a test suite, the command line and a cluster's worker.
"""

import threading
import warnings
from random import Random
from typing import TypeVar

from hypothesis import Verbosity, given, settings
from hypothesis.strategies import SearchStrategy

_Value = TypeVar("_Value")
_BYTES = 1 << 15
_ATTEMPTS = 100
_ONE_AT_A_TIME = threading.Lock()


def sample(strategy: SearchStrategy[_Value], random: Random) -> _Value:
    drawn: list[_Value] = []

    @settings(database=None, verbosity=Verbosity.quiet)
    @given(strategy)
    def keep(value: _Value) -> None:
        drawn.append(value)

    with _ONE_AT_A_TIME, warnings.catch_warnings():
        # Hypothesis blames the strategy when another thread, as Dask's do, uses `random`.
        warnings.filterwarnings("ignore", "Do not use the `random` module")
        for _ in range(_ATTEMPTS):
            keep.hypothesis.fuzz_one_input(random.randbytes(_BYTES))  # type: ignore[attr-defined]
            if drawn:
                return drawn[0]
    raise RuntimeError(f"{strategy} gave no value in {_ATTEMPTS} attempts")
