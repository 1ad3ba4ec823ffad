import numpy as np
import pytest

from engine.errors import AblatioError
from engine.project.options import Reading
from engine.readers import read_recording
from engine.readers.table import table_from


def read(*lines):
    recording = read_recording(table_from("\n".join([*lines, ""]).encode(), "a.csv", Reading()))
    return recording.analyses[0], " ".join(recording.warnings)


def test_sweeps_that_share_a_time_are_spaced_evenly():
    analysis, warnings = read("Time,Ca43,Sr88", *(f"{t},5,6" for t in (0, 0, 1, 1, 2, 2)))
    assert analysis.time.tolist() == [0, 0.5, 1, 1.5, 2, 2.5]
    assert "times repeat, first on line 3" in warnings


def test_time_that_runs_backward_is_refused():
    with pytest.raises(AblatioError, match="no later in time"):
        read("Time,Ca43,Sr88", *(f"{t},5,6" for t in (0, 1, 2, 1, 3)))


def test_an_analyte_that_stays_over_range_has_no_values_and_a_lone_sweep_is_left_out():
    analysis, warnings = read("Time,Na23,Ca43,Sr88", "1,5,6,7", "2,OR,OR,7", "3,OR,6,7", "4,5,6,7")
    assert np.isnan(analysis.intensity).sum(axis=0).tolist() == [4, 1, 0]
    assert "Na23 stays over" in warnings and "Ca43 is over" in warnings


def test_a_header_may_have_only_masses():
    analysis, _ = read("Time [ms],206,207,238", "100,5,6,7", "200,5,6,7", "300,5,6,7")
    assert analysis.analytes == ("206", "207", "238") and analysis.step == pytest.approx(0.1)


def test_oxides_and_doubly_charged_ions_are_analytes_of_their_own():
    analysis, _ = read("Time,138Ba,138Ba++,232Th,232Th.16O", "1,4,5,6,7", "2,4,5,6,7", "3,4,5,6,7")
    assert analysis.analytes == ("Ba138", "Ba138++", "Th232", "Th232->248")
