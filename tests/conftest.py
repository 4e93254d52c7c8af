"""Fixtures that most tests share."""

import os
import signal

# On a busy machine, the threads of linear algebra wait for each other, and a test takes fifty times as long.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from helpers import SHARED, make_instance
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

# No test may reach the real download address. Those that download point this at a server of their own.
os.environ["CROWDSHIP_MIRROR"] = "file:///nowhere"

# A shell starts a background job with Ctrl-C ignored, which the commands that tests interrupt would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def shared():
    """The folder of third-party data, which is not part of the project."""
    if not (SHARED / "solomon").is_dir():
        pytest.skip("the third-party data in ../shared is absent")
    return SHARED


@pytest.fixture
def tiny():
    """Four customers on a 3-4-5 grid, so that distances can be worked out by hand."""
    return make_instance(
        # x, y, demand, ready, due, service
        (0, 0, 0, 0, 300, 0),
        (30, 0, 40, 0, 100, 10),
        (30, 40, 50, 60, 200, 10),
        (40, 0, 20, 0, 120, 10),
        (0, 15, 30, 0, 90, 10),
        capacity=100,
    )
