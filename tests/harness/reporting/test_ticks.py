import pytest

from dilworth.harness.reporting.figures.style import spaced_out


@pytest.mark.parametrize(
    ("ticks", "kept"),
    [
        ([1, 10, 20, 30, 40], [1, 10, 20, 40]),
        ([5, 10, 20, 40, 80, 160], [5, 10, 20, 40, 80, 160]),
        ([0, 7, 7], [7]),
    ],
)
def test_only_ticks_that_would_collide_are_left_out(ticks, kept):
    assert spaced_out(ticks) == kept
