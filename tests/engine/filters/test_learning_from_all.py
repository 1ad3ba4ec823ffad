"""What a filter with over=all learns from."""

import pytest
from support import SHELL, bracketed, simulated, value

from engine.simulation import Layer, Spot


@pytest.mark.parametrize(
    ("settings", "of_most"),
    [
        ({"is_value": None}, {"is_value": SHELL["Ca"]}),
        ({"unit": "mmol/mol"}, {"internal_standard": "Sr88"}),
    ],
)
def test_equal_samples_lose_equal_shares_whatever_their_units(settings, of_most):
    names = [f"shell{n}" for n in range(6)]
    work = simulated(bracketed(*(Spot(name, SHELL) for name in names)), **settings)
    work.change([(name, 1) for name in names[:4]], **of_most)
    work.set(keep="percentile(Al27, over=all) < 60")
    kept = [work.results[name, 1].keep.mean() for name in names]
    assert kept == pytest.approx([0.6] * 6, abs=0.12)


@pytest.mark.parametrize(
    ("ppm", "left_out"), [(SHELL | {"Al": 30_000}, True), ({"Al": 3000, "Mg": 100}, None)]
)
def test_a_spot_that_is_left_out_or_has_no_result_teaches_nothing(ppm, left_out):
    dirty = [Spot(f"shell{n}", SHELL, layers=(Layer(10, 20, {"Al": 100}),)) for n in range(3)]
    work = simulated(bracketed(*dirty, Spot("bad", ppm)), internal_standard="Ca43", samples="whole")
    work.set(keep="cluster(Al27, n=2, over=all) == 1")
    work.change(("bad", 1), left_out=left_out)
    assert value(work, "shell1", "Al27") == pytest.approx(SHELL["Al"], rel=0.15)
