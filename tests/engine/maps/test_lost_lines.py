"""What was not measured stays empty, and moves nothing else."""

import numpy as np
import pytest

from engine import open_session
from engine.maps.grid import Track, grid_of
from engine.session import Analysis
from engine.simulated_rasters import write_line_files, write_logged

Y, X = np.mgrid[:8, :20]
STRONTIUM = 2e4 + 3e3 * X + 1e3 * Y
PICTURE = {"Ca43": np.full(X.shape, 2e5), "Sr88": STRONTIUM}


@pytest.mark.parametrize("lost", [slice(0, 40), slice(30, 70), slice(60, 100)])
@pytest.mark.parametrize("places", [(0, 10), (10, 0)])
def test_no_sweep_stands_in_for_those_that_were_not_recorded(lost, places):
    time = np.delete(np.arange(0.05, 10, 0.1), lost)
    trace = Analysis("run", ("Sr88",), time, np.ones((len(time), 1)))
    sweeps = grid_of("grain", [Track(trace, 0, 10, 0, *places)], False).summed(None)[0]
    in_order_of_time = sweeps if places[0] == 0 else sweeps[::-1]
    assert sweeps.sum() == pytest.approx(len(time))
    assert not in_order_of_time[lost.start // 10 + 1 : lost.stop // 10 - 1].any()


def test_a_file_that_ends_within_a_line_leaves_its_rest_empty(tmp_path):
    write_logged(tmp_path, PICTURE)
    header, *sweeps = (tmp_path / "run.csv").read_text().splitlines()
    recorded = [sweep for sweep in sweeps if float(sweep.split(",")[0]) < 32]
    (tmp_path / "run.csv").write_text("\n".join([header, *recorded, ""]))
    last_line = open_session(tmp_path).maps()[0].matrix("Sr88")[-1]
    np.testing.assert_allclose(last_line[:9], STRONTIUM[-1, :9], rtol=0.03)
    assert np.isnan(last_line[11:]).all()


@pytest.mark.parametrize("loss", ["damaged", "set aside first", "set aside later"])
def test_a_lost_file_turns_no_later_line_round(tmp_path, loss):
    write_line_files(tmp_path, PICTURE, alternate=True)
    if loss == "damaged":
        file = tmp_path / "grain_3.csv"
        file.write_text(file.read_text().replace("\n5.01,", "\nbroken,"))
    work = open_session(tmp_path, set_aside=["grain_3.csv"] if loss == "set aside first" else [])
    work.treat_as_lines()
    work.set(alternate="yes", set_aside=[] if loss == "damaged" else ["grain_3.csv"])
    [grain] = work.maps()
    expected = np.where(Y == 2, np.nan, STRONTIUM)
    np.testing.assert_allclose(grain.matrix("Sr88")[:, 2::5], expected, rtol=0.04)
    assert "grain_3" in " ".join(grain.description())


def test_a_gap_in_the_files_numbers_is_told(tmp_path):
    write_line_files(tmp_path, PICTURE)
    (tmp_path / "grain_3.csv").unlink()
    work = open_session(tmp_path)
    work.treat_as_lines()
    assert "grain_4 follows grain_2" in " ".join(work.maps()[0].description())


def test_a_wide_gap_among_few_lines_is_not_taken_for_their_spacing(tmp_path):
    write_logged(tmp_path, {name: cps[:4] for name, cps in PICTURE.items()})
    log = tmp_path / "log.csv"
    log.write_text(log.read_text().replace(",30.0,O", ",110.0,O"))
    [grain] = open_session(tmp_path).maps()
    assert grain.pixel_um == (10, 10)
    np.testing.assert_allclose(grain.matrix("Sr88")[[0, 1, 2, 11]], STRONTIUM[:4], rtol=0.03)


def test_reference_zircons_are_no_raster_beside_one(zircons):
    work = open_session(zircons)
    work.treat_as_lines()
    assert set(work.project.line_files) == {"Granite_rep", "Sand_rep"}
    assert {"91500", "Plesovice"} <= set(work.results.samples)
    for file in zircons.glob("[GS9]*_*.csv"):
        file.unlink()
    work = open_session(zircons)
    work.treat_as_lines()
    assert set(work.project.line_files) == {"Plesovice"}
