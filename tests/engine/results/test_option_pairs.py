"""A few of the combinations that `python -m benchmarks options` tries."""

import pytest

from benchmarks.options import misses


@pytest.mark.parametrize(
    "names",
    [
        (),
        ("weighted blank",),
        ("sweeps under the limit dropped",),
        ("median of ratios",),
        ("local line", "interference"),
        ("interference", "normalised"),
        ("normalised", "filter"),
        ("mean of ratios", "intercept"),
    ],
    ids=" with ".join,
)
def test_unflagged_values_are_as_near_the_truth_as_they_claim(names):
    assert misses(names, sessions=6) == {}
