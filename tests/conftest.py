import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Two test processes share two cores, and the matrices here are too small to gain from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_UNTIMED = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("quick", max_examples=25, derandomize=True, **_UNTIMED)
settings.register_profile("thorough", max_examples=500, derandomize=False, **_UNTIMED)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material beside the checkout. Tests that need it skip without it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder
