"""With nothing to calibrate on, or when asked, the results are net signals."""

from dataclasses import replace

import numpy as np
import pytest

from engine.results.averages import spot_average
from engine.simulation import Spot, composition, simulate
from tests.support import (
    INSTRUMENT,
    SHELL,
    ablatio,
    bracketed,
    flag,
    in_memory,
    rows,
    simulated,
    value,
    written,
)


def shells(count=2):
    return [Spot(f"shell_rep{n}", SHELL) for n in range(1, count + 1)]


def test_the_value_is_the_signal_less_the_blank():
    results = simulated(shells()).results
    ablation = results.ablations[0]
    trace, result = ablation.trace, results[ablation]
    signal = trace.intensity[trace.rows(ablation.windows.signal)]
    net = signal.mean(axis=0) - ablation.blank_sweeps.mean(axis=0)
    assert result.unit == "cps" and result.denominator == ""
    assert result.value == pytest.approx(net, rel=0.02, abs=20)
    assert result.sd == pytest.approx(signal.std(axis=0, ddof=1), rel=0.02)
    assert (result.u_internal >= 0.99 * result.sd / np.sqrt(result.n)).all()
    assert result.u_total == pytest.approx(result.u_internal)
    assert result.lod == pytest.approx(results.measurement(ablation).summary.limit)
    assert all("uncalibrated" in flags for flags in result.all_flags)


def test_a_sample_needs_no_internal_standard():
    work = simulated([*shells(), Spot("metal", {"Sr": 5000.0})], internal_standard="Ca43")
    assert not work.problems()
    assert value(work, "metal", "Sr88") > value(work, "shell_rep1", "Sr88") > 0
    assert flag(work, "metal", "Sr88") == "uncalibrated"


def test_asking_for_counts_ignores_the_standards():
    work = simulated(bracketed(*shells()), unit="cps")
    result = work.results["shell_rep1", 1]
    assert result.unit == "cps"
    assert result.value == pytest.approx(np.nanmean(result.measurement.net, axis=0))
    assert len(spot_average(work.results, "shell").used) == 2


@pytest.mark.parametrize("knows_dwell", [True, False])
def test_counts_become_cps_where_the_dwell_time_is_known(knows_dwell):
    analyses = simulate(shells(), INSTRUMENT, 0)
    dwell = dict.fromkeys(analyses[0].analytes, 0.01) if knows_dwell else {}
    work = in_memory([replace(a, unit="counts", dwell=dwell) for a in analyses])
    result = work.results["shell_rep1", 1]
    net = np.nanmean(result.measurement.net, axis=0)
    assert result.unit == ("cps" if knows_dwell else "counts")
    assert result.value == pytest.approx(net * 100 if knows_dwell else net)
    assert any("--dwell" in note for note in work.notes()) != knows_dwell


def test_naming_the_material_of_std_files_gives_concentrations():
    glass = [Spot(f"STD_{n}", composition("NIST612")) for n in (1, 2)]
    work = simulated([glass[0], *shells(), glass[1]])
    assert work.results.in_counts and "NIST612" in work.notes()[-1]
    work.set(standards=("NIST612",))
    assert value(work, "shell_rep1", "Sr88") == pytest.approx(SHELL["Sr"], rel=0.05)


def test_a_standard_without_signal_leaves_counts():
    work = simulated([Spot("NIST612_1", {}), *shells()])
    assert not work.problems() and flag(work, "shell_rep1", "Sr88") == "uncalibrated"
    assert any("no standard can be used: in NIST612_1" in note for note in work.notes())


@pytest.mark.parametrize("unit", ["ppm", "cps"])
def test_a_named_standard_that_is_missing_is_an_error(unit):
    work = simulated(shells(), standards=("NIST610",), unit=unit)
    assert "no standards of NIST610" in str(work.problems()[0])


def test_a_filter_counts_in_cps(tmp_path):
    folder = written(tmp_path, shells())
    assert ablatio("reduce", folder, "--export", "summary").code == 0
    before = next(r for r in rows(folder / "Results/results.csv") if r["analyte"] == "Sr88")
    assert ablatio("reduce", folder, "--keep", f"Sr88 < {before['value']}").code == 0
    after = next(r for r in rows(folder / "Results/results.csv") if r["analyte"] == "Sr88")
    assert 0 < float(after["n"]) < float(before["n"])
    assert float(after["value"]) < float(before["value"])


def test_counts_are_published_and_reproduced(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    written(folder, shells())
    outcome = ablatio("reduce", folder)
    assert outcome.code == 0 and "UNCALIBRATED" in outcome.err and "--material" in outcome.err
    assert ablatio("report", folder, "--out", tmp_path / "report.pdf").code == 0
    assert ablatio("bundle", folder, "--out", tmp_path / "bundle.zip").code == 0
    assert ablatio("reproduce", tmp_path / "bundle.zip").code == 0


def test_counts_cannot_be_converted_to_ratios(tmp_path):
    assert ablatio("reduce", written(tmp_path, shells()), "--export", "summary").code == 0
    table = tmp_path / "Results/results.csv"
    outcome = ablatio("convert", table, "--unit", "mol/mol", "--internal-standard", "Ca43")
    assert outcome.code and "cps" in outcome.err
