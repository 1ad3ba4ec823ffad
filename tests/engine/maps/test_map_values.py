from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from engine import AblatioError, open_session, views
from engine.session import Analysis
from engine.simulated_rasters import BEGAN, Setup, line_traces, write_line_files, write_logged
from engine.simulation import composition, write_analysis
from tests.support import ablatio

Y, X = np.mgrid[:12, :20]
PPM = {"Ca43": np.full(X.shape, 4e5), "Sr88": 900 + 300 * np.sin(X / 4 + Y / 3)}
CPS_PER_PPM = {"Ca43": 5, "Sr88": 2000}
PICTURE = {name: 0.6 * CPS_PER_PPM[name] * ppm for name, ppm in PPM.items()}
GLASS = {"NIST612": {a: k * composition("NIST612")[a[:2]] for a, k in CPS_PER_PPM.items()}}


def logged(folder, picture=PICTURE, settings=None, **kind):
    write_logged(folder, picture, spots=GLASS, **kind)
    return open_session(folder, internal_standard="Ca43", **(settings or {"is_value": 4e5}))


def strontium(work):
    return work.maps()[0].matrix("Sr88")


@pytest.mark.parametrize("kind", ["", "alternate", "vertical", "named_per_line"])
def test_standards_of_the_same_run_give_ppm(tmp_path, kind):
    work = logged(tmp_path, setup=Setup(delay=0.4, washout=0.02), **({kind: True} if kind else {}))
    assert [a.role for a in work.results.ablations] == ["standard"] * 2
    np.testing.assert_allclose(strontium(work), PPM["Sr88"], rtol=0.04)


@pytest.mark.parametrize("starts", [(0, 30), (0, 76), (0, 30, 76)])
def test_standards_may_lie_in_other_files_of_the_same_log(tmp_path, starts):
    write_logged(tmp_path, PICTURE, spots=GLASS)
    run = np.loadtxt(tmp_path / "run.csv", delimiter=",", skiprows=1)
    (tmp_path / "run.csv").unlink()
    for name, start, end in zip("abc", starts, (*starts[1:], np.inf), strict=False):
        part = run[(run[:, 0] >= start) & (run[:, 0] < end)]
        began = BEGAN + timedelta(seconds=start)
        trace = Analysis(name, tuple(PICTURE), part[:, 0] - start, part[:, 1:], acquired=began)
        write_analysis(trace, tmp_path / f"{name}.csv")
    work = open_session(tmp_path, internal_standard="Ca43", is_value=4e5, log=tmp_path / "log.csv")
    assert [a.role for a in work.results.ablations] == ["standard"] * 2
    np.testing.assert_allclose(strontium(work), PPM["Sr88"], rtol=0.02)


def test_files_give_ppm(tmp_path):
    write_line_files(tmp_path, PICTURE, alternate=True, spots=GLASS)
    work = open_session(tmp_path, internal_standard="Ca43", is_value=4e5)
    work.treat_as_lines()
    work.set(alternate="yes")
    np.testing.assert_allclose(strontium(work)[:, 2::5], PPM["Sr88"], rtol=0.02)


@pytest.mark.parametrize("name", ["{n:03d}", "line{n}_20um"])
def test_an_agilent_batch_has_a_folder_per_line(tmp_path, name):
    for n, trace in enumerate(line_traces(PICTURE), 1):
        stem = name.format(n=n)
        write_analysis(replace(trace, name=stem), tmp_path / "map.b" / f"{stem}.d" / f"{stem}.csv")
    work = open_session(tmp_path)
    work.treat_as_lines()
    np.testing.assert_allclose(strontium(work)[:, 2::5], PICTURE["Sr88"], rtol=0.02)


@pytest.mark.parametrize("name", ["IMG_10h{minute}m{second:02d}s_AS", "line{n}_at_{second}"])
def test_lines_may_be_named_by_their_time(tmp_path, name):
    for n, trace in enumerate(line_traces(PICTURE), 1):
        minute, second = divmod(600 + 37 * n + n * n % 5, 60)
        stem = name.format(n=n, minute=minute, second=second)
        write_analysis(replace(trace, name=stem), tmp_path / f"{stem}.csv")
    work = open_session(tmp_path)
    work.treat_as_lines()
    np.testing.assert_allclose(strontium(work)[:, 2::5], PICTURE["Sr88"], rtol=0.02)


def test_drift_is_followed_from_line_to_line(tmp_path):
    work = logged(tmp_path, setup=Setup(drift=0.3))
    work.set(drift="linear")
    np.testing.assert_allclose(strontium(work), PPM["Sr88"], rtol=0.025)


def test_a_monitor_does_not_hide_the_drift_from_a_map(tmp_path):
    work = logged(tmp_path, setup=Setup(drift=0.3))
    work.set(drift="linear", monitor="NIST612")
    np.testing.assert_allclose(strontium(work), PPM["Sr88"], rtol=0.025)


def test_the_sum_is_normalised_and_resin_is_empty(tmp_path):
    picture = {name: np.where(X == 9, 0, cps) for name, cps in PICTURE.items()}
    found = strontium(logged(tmp_path, picture, {"normalise": "elements"}))
    assert np.isnan(found[:, 9]).all()
    np.testing.assert_allclose(found[X != 9], (1e6 * PPM["Sr88"] / sum(PPM.values()))[X != 9], 0.02)


def test_an_interference_is_taken_off(tmp_path):
    picture = PICTURE | {"Sr88": PICTURE["Sr88"] + 0.5 * PICTURE["Ca43"]}
    work = logged(tmp_path, picture, {"unit": "cps", "interferences": "Sr88 -= 0.5 * Ca43"})
    np.testing.assert_allclose(strontium(work), PICTURE["Sr88"], rtol=0.04)


def test_a_rasters_own_content_is_saved_and_undone(tmp_path):
    work = logged(tmp_path)
    work.set(raster_is_value="grain=20 wt%")
    work.keep_saved()
    work.close()
    np.testing.assert_allclose(strontium(open_session(tmp_path)), PPM["Sr88"] / 2, rtol=0.02)
    with pytest.raises(AblatioError):
        work.set(raster_is_value="much")
    work.undo()
    np.testing.assert_allclose(strontium(work), PPM["Sr88"], rtol=0.02)


@pytest.mark.parametrize("for_all", [{}, {"is_value": 4e5}])
def test_a_rasters_own_content_stays_that_of_its_element(tmp_path, for_all):
    work = logged(tmp_path, settings={"raster_is_value": "grain=20 wt%", **for_all})
    work.set(internal_standard="Sr88")
    np.testing.assert_allclose(strontium(work), PPM["Sr88"] / 2, rtol=0.02)
    work.set(raster_is_value="grain=700")
    np.testing.assert_allclose(strontium(work), 700)


def test_an_absurd_grid_is_refused(tmp_path):
    with pytest.raises(AblatioError, match="would need"):
        logged(tmp_path).set(line_spacing="0.00001")


def test_the_lines_of_a_raster_are_not_called_left_out(tmp_path):
    assert not [note for note in logged(tmp_path).notes() if "Left out" in note]


def test_files_that_look_like_lines_are_said_to(tmp_path):
    write_line_files(tmp_path, {"Sr88": 5e4 + 4e4 * np.sin(X + Y / 2)})
    assert any("ablatio map" in note for note in open_session(tmp_path).notes())


def test_rasters_alone_need_no_standards_and_bring_their_settings(tmp_path):
    write_logged(tmp_path, PICTURE)
    results = open_session(tmp_path).results
    assert "1 raster" in views.contents_text(results)
    assert "delay" in [setting.name for setting in views.settings_listing(results).items]
    done = ablatio("reduce", tmp_path)
    assert (done.code, "no standard" in done.err) == (0, False)
    assert (tmp_path / "Results" / "maps" / "grain" / "Sr88.csv").is_file()


@pytest.mark.parametrize("named", [False, True])
def test_a_bad_setting_is_not_blamed_on_the_log(tmp_path, named):
    write_logged(tmp_path, PICTURE, spots=GLASS)
    log = {"log": tmp_path / "log.csv"} if named else {}
    with pytest.raises(AblatioError, match="Xx99") as raised:
        open_session(tmp_path, interferences="Sr88 -= 0.5 * Xx99", **log)
    assert not raised.value.file
