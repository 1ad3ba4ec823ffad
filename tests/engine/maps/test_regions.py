"""Regions and profiles recover a known picture."""

import csv

import numpy as np
import pytest

from engine import AblatioError, copy_example, open_session
from engine.simulated_rasters import write_line_files

SR = np.where(np.arange(20) < 10, 1000.0, 9000.0) * np.ones((6, 1))
PICTURE = {"Ca43": np.full(SR.shape, 1e5), "Sr88": SR, "U238": np.zeros(SR.shape)}


@pytest.fixture
def work(tmp_path):
    write_line_files(tmp_path, PICTURE)
    work = open_session(tmp_path)
    work.treat_as_lines()
    return work


def test_a_region_has_the_mean_and_the_error_of_its_counts(work):
    work.set(regions=["poor=x1:40 y2:5", "rich=Sr88>5000", "both=y1:2 Sr88 < 5000 cps"])
    poor, rich, both = work.regions()
    assert [int(region.pixels.sum()) for region in (poor, rich, both)] == [160, 300, 100]
    for region, true in ((poor, 1000), (rich, 9000), (both, 1000)):
        mean = region.mean("Sr88")
        assert mean.value == pytest.approx(true, abs=3 * mean.u_internal)
        assert mean.u_internal == pytest.approx((true / mean.sweeps) ** 0.5, rel=0.35)
        assert not mean.flag
    assert poor.mean("U238").flag == "<LOD"
    assert rich.mean("U238").lod < both.mean("U238").lod


def test_an_interference_raises_a_regions_limit_as_it_does_a_spots(tmp_path):
    write_line_files(tmp_path, PICTURE | {"Sr88": np.zeros(SR.shape)})
    work = open_session(tmp_path, interferences="U238 -= 1 * Sr88", dwell="1")
    of_spot = work.results["grain_1", 1]
    work.treat_as_lines()
    work.set(regions="first=y1:1")
    of_region = work.regions()[0].mean("U238")
    expected = of_spot.lod[2] * (of_spot.n[2] / of_region.sweeps) ** 0.5
    assert of_region.lod == pytest.approx(expected, rel=0.08)


def test_regions_and_profiles_are_exported_and_undone(work, tmp_path):
    work.set(regions="rich=Sr88>5000", profile_lines="back=x100:1 y3:3", line_speed="50")
    work.set(line_spacing="10")
    out = work.export_maps(tmp_path / "out")
    with (out / "regions.csv").open() as file:
        assert float(list(csv.DictReader(file))[1]["value"]) == pytest.approx(9000, rel=0.01)
    profile = np.loadtxt(out / "profile_grain_back.csv", delimiter=",", skiprows=1, encoding="utf8")
    assert profile[-1, 2] == pytest.approx(99)
    assert profile[:, 4] == pytest.approx(np.repeat([9000, 1000], 50), rel=0.15)
    work.undo()
    work.undo()
    assert not work.regions()


@pytest.mark.parametrize("entry", ["core", "a=x1", "a=x0:3", "a=Zz9>1", "b/a=x1:2", "a=x1:2 x3:4"])
def test_a_region_that_makes_no_sense_is_refused(work, entry):
    with pytest.raises(AblatioError):
        work.set(regions=entry)


@pytest.mark.parametrize("entry", ["a=Sr88>5 ppm", "a=x1:999"])
def test_a_region_that_does_not_fit_says_why_and_gives_no_number(work, entry):
    work.set(regions=entry)
    mean = work.regions()[0].mean("Sr88")
    assert np.isnan(mean.value)
    assert "map" in mean.flag


@pytest.mark.parametrize("settings", [{"is_rsd": 2}, {"is_value": "", "normalise": "oxides"}])
def test_a_calibrated_region_agrees_with_its_pixels_and_leaves_out_the_resin(tmp_path, settings):
    work = open_session(copy_example("map", tmp_path))
    work.set(regions="all=x1:72", **settings)
    (region,) = work.regions()
    pixels, mean = region.on.matrix("Ca43"), region.mean("Ca43")
    assert region.on.unit == "ppm" and region.pixels.sum() == np.isfinite(pixels).sum()
    assert mean.value == pytest.approx(np.nanmean(pixels), rel=0.01)
    assert settings.get("is_rsd", 0) / 100 < mean.u_internal / mean.value < 0.04
    assert mean.u_total > mean.u_internal and 0 < mean.lod < mean.value / 1000


def test_a_threshold_keeps_the_unit_that_it_was_given_in(tmp_path):
    work = open_session(copy_example("map", tmp_path), regions="rich=Ca43>1000")
    pixels = work.regions()[0].pixels.sum()
    work.set(unit="g/g")
    assert pixels and "its threshold is in ppm" in work.regions()[0].mean("Ca43").flag
