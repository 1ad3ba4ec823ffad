"""Two rasters and their log, however the spectrometer cut the run into files."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from engine import open_session, reproduce, write_bundle
from engine.simulated_rasters import BEGAN, Setup, measured
from engine.simulation import write_analysis

Y, X = np.mgrid[:8, :26]
SR = 5e4 + 4e4 * np.sin(X / 2.5 + Y / 3) * np.cos(Y / 4)
SECONDS, CLOCK_AHEAD = 2.6, 33


def write_run(folder, files, run_up=False, glass=False):
    """The first raster goes down the stage; the second goes up, and back and forth."""
    rows, firings, rasters = ["Timestamp,Sequence Number,Comment,X,Y,Laser State,Spot Size"], [], []

    def log(time, x, y, state, label=","):
        stamp = (BEGAN + timedelta(seconds=time + CLOCK_AHEAD)).isoformat(" ", "milliseconds")
        rows.append(f"{stamp},{label},{x},{y},{state},40 x 40")

    time, pause = 12, 9 if files == "line" else 1
    for number in (1, 2):
        log(time - 3, 0, 0, "Off", f"{number},area {number}")
        for row in range(8) if number == 2 else range(7, -1, -1):
            way = -1 if number == 2 and row % 2 else 1
            (x0, x1), y = (500, 1540)[::way], 1000 * number + 40 * row
            if run_up:  # ESL's software writes the stage's longer track first
                log(time - 0.1, x0 - 45 * way, y, "Off")
                log(time + SECONDS + 0.2, x1 + 45 * way, y, "Off")
            log(time, x0, y, "On")
            log(time + SECONDS, x1, y, "Off")
            line = np.column_stack((np.full(26, 2e5), SR[row]))[::way]
            firings.append((time, time + SECONDS, line))
            time += SECONDS + pause + row % 3 / 10
            if files == "half" and len(firings) % 8 == 4:
                time += 9
        rasters.append((firings[-8][0], firings[-1][1]))
        time += 12
    if glass:
        log(time, 0, 0, "On", "3,NIST612")
        log(time + 20, 0, 0, "Off")
        firings.append((time, time + 20, np.array([[1e5, 3e4]])))
    trace = measured(["Ca43", "Sr88"], firings, Setup(sweep=0.05, delay=0.3, washout=0.02))
    halves = [(firings[n][0], firings[n + 3][1]) for n in range(0, 16, 4)]
    lines = [firing[:2] for firing in firings]
    spans = {"run": [(5, np.inf)], "raster": rasters, "half": halves, "line": lines}[files]
    for number, (start, end) in enumerate(spans, 1):
        kept, began = trace.rows((start - 5, end + 2)), BEGAN + timedelta(seconds=int(start - 5))
        part = {"time": trace.time[kept] - start + 5, "intensity": trace.intensity[kept]}
        name = "NIST612" if glass and number == len(spans) else f"{number:03d}"
        write_analysis(replace(trace, name=name, acquired=began, **part), folder / f"{name}.csv")
    (folder / "log.csv").write_text("\n".join(rows) + "\n")


@pytest.mark.parametrize("run_up", [False, True])
@pytest.mark.parametrize("files", ["run", "raster", "half", "line"])
def test_the_log_lays_out_each_raster(tmp_path, files, run_up):
    write_run(tmp_path, files, run_up)
    work = open_session(tmp_path)
    assert [(m.name, m.pixel_um) for m in work.maps()] == [(f"area {n}", (40, 40)) for n in (1, 2)]
    for map_ in work.maps():
        assert np.abs(map_.matrix("Sr88") - SR).mean() < 0.06 * SR.mean()
    assert not work.results.ablations


def test_lines_in_files_are_calibrated_and_bundled(tmp_path):
    write_run(tmp_path / "run", "line", glass=True)
    work = open_session(tmp_path / "run", log=tmp_path / "run" / "log.csv", is_value=4e5)
    assert [a.role for a in work.results.ablations] == ["standard"]
    assert [(m.unit, m.shape) for m in work.maps()] == [("ppm", SR.shape)] * 2
    assert not reproduce(write_bundle(work, tmp_path / "bundle.zip")).differences


def test_a_missing_line_stays_empty_and_moves_no_other(tmp_path):
    write_run(tmp_path, "line")
    (tmp_path / "011.csv").unlink()
    second = open_session(tmp_path).maps()[1]
    off = np.abs(second.matrix("Sr88") - SR).mean(axis=1)
    assert np.isnan(off[2]) and np.delete(off, 2).max() < 0.06 * SR.mean()
    assert "line 3" in second.remarks[0]


def test_without_its_first_line_the_log_is_not_guessed_at(tmp_path):
    write_run(tmp_path, "line")
    (tmp_path / "001.csv").unlink()
    work = open_session(tmp_path)
    assert not work.maps() and any("Skipped log.csv" in note for note in work.notes())


def test_each_file_of_a_divided_raster_has_its_own_gas(tmp_path):
    write_run(tmp_path, "half")
    before = open_session(tmp_path).maps()[0].matrix("Sr88")
    second = open_session(tmp_path / "002.csv").session.analyses[0]
    write_analysis(replace(second, intensity=second.intensity + 2e4), tmp_path / "002.csv")
    work = open_session(tmp_path)
    assert np.abs(work.maps()[0].matrix("Sr88") - before).mean(axis=1).max() < 0.03 * SR.mean()
    assert any(note.startswith("2 rasters") for note in work.notes())


def test_a_raster_that_lacks_a_file_says_so(tmp_path):
    write_run(tmp_path, "half")
    (tmp_path / "004.csv").unlink()
    whole, part = open_session(tmp_path).maps()
    assert not whole.remarks and "4 of the log's 8 lines" in part.remarks[0]
