import os
from pathlib import Path

import pytest
from hypothesis import settings

# Every kernel that a test calls in this process is compiled with bounds checks.
os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ.pop("DILWORTH_MEMORY", None)
os.environ.pop("DILWORTH_DATA", None)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture
def grail_folder():
    """The folder of the real graphs' archives, which are not part of the project."""
    if not os.environ.get("DILWORTH_TEST_DATA"):
        pytest.skip("DILWORTH_TEST_DATA is not set")
    return Path(os.environ["DILWORTH_TEST_DATA"]) / "grail"
