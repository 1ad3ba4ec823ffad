from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from support import CHANNELS, INSTRUMENT, SHELL, bracketed, flag, rows, simulated, standard, value

from benchmarks.honesty import coverage
from engine import edits, open_session
from engine.references.elements import oxide_factor
from engine.results import averages
from engine.review import quality
from engine.simulation import Channel, Instrument, Layer, Spot, composition, simulate
from engine.workspace.workspace import in_memory

SPOTS = bracketed(Spot("shell", SHELL))
KEY = ("shell", 1)


@pytest.mark.parametrize("content", ["400000", "40 wt%", "55.97 wt% oxide"])
def test_a_content_in_any_unit_gives_ppm(content):
    assert value(simulated(SPOTS, is_value=content), "shell", "Sr88") == pytest.approx(
        1200, rel=0.02
    )


def test_without_a_content_the_result_stays_a_ratio_and_says_so():
    work = simulated(SPOTS, is_value=None)
    assert work.results[KEY].unit == "g/g"
    assert any("stay in g/g of Ca43" in note for note in work.notes())
    work.set(unit="mmol/mol")
    assert value(work, "shell", "Sr88") == pytest.approx(3 * 40.078 / 87.62, rel=0.02)


@pytest.mark.parametrize("own", [False, True])
def test_a_content_stays_with_its_element_when_the_internal_standard_changes(own):
    work = simulated(SPOTS)
    work.change(KEY, signal=(25, 55), is_value=400_000 if own else None)
    work.set(internal_standard="Sr")
    assert value(work, "shell", "Mg24") == pytest.approx(900, rel=0.02)
    assert work.results.ablation(KEY).windows.signal == (25, 55)


def test_silicon_is_the_usual_internal_standard_where_samples_lack_calcium():
    instrument = replace(INSTRUMENT, channels=(*CHANNELS, Channel("Si29", 5, 9000)))
    for ppm, wanted in (({"Si": 150_000}, "Si29"), ({"Si": 150_000, "Ca": 20_000}, "Ca43")):
        spots = [standard(1), *(Spot(f"grain_{n}", ppm) for n in range(3))]
        assert simulated(spots, instrument).results.internal_standard == wanted


def test_samples_may_have_internal_standards_of_their_own():
    work = simulated(SPOTS)
    work.change(KEY, internal_standard="Sr88", is_value=1200)
    assert value(work, "shell", "Ca43") == pytest.approx(400_000, rel=0.02)


def test_sum_normalisation_needs_no_content_and_counts_each_element_once():
    twice = replace(INSTRUMENT, channels=(*CHANNELS, Channel("Ca44", 30)))
    total = sum(ppm * oxide_factor(element) for element, ppm in SHELL.items()) / 1e4
    work = simulated(SPOTS, twice, is_value=None, normalise="oxides", total=total)
    assert value(work, "shell", "Sr88") == pytest.approx(1200, rel=0.02)


def test_an_excluded_span_cuts_out_an_inclusion():
    work = simulated(bracketed(Spot("shell", SHELL, layers=(Layer(15, 18, {"Ba": 200}),))))
    work.change(KEY, signal=(23, 58))
    assert value(work, "shell", "Ba138") > 16
    work.change(KEY, exclude=[(34.5, 42)])
    assert value(work, "shell", "Ba138") == pytest.approx(8, rel=0.03)


def test_a_discordant_standard_is_flagged_and_can_be_left_out_for_one_analyte():
    wild = Spot("NIST612_9", composition("NIST612") | {"Sr": 120})
    work = simulated([standard(5), *SPOTS[:3], wild, *SPOTS[3:]], drift="off")
    flags = [flag(work, name, a) for name, a in [(wild.name, "Sr88"), (wild.name, "Ba138")]]
    assert flags == ["discordant", ""] and value(work, "shell", "Sr88") < 1140
    edits.leave_out(work, work.results.ablation((wild.name, 1)), "Sr88")
    assert value(work, "shell", "Sr88") == pytest.approx(1200, rel=0.02)


def test_the_budget_adds_up_and_a_missing_reference_stops_nothing_else():
    work = simulated(
        SPOTS, replace(INSTRUMENT, channels=(*CHANNELS, Channel("Hg202", 50, 300))), is_rsd=2
    )
    result = work.results[KEY]
    assert np.sqrt(sum(part**2 for part in result.budget.values()))[:6] == pytest.approx(
        result.u_total[:6]
    )
    assert result.flags == [""] * 6 + ["no-reference"]


def test_intervals_hold_the_truth_and_zeros_stay_under_the_limit():
    held, seen = coverage(40)
    assert 0.93 < np.mean(list(held.values())) < 0.97
    assert max(seen.values()) < 0.06


def test_the_check_of_the_glass_sample_is_true(glass):
    (check,) = quality.checks(open_session(glass).results)
    assert check.material == "BCR-2G" and np.nanmax(np.abs(check.bias)) < 5


def test_a_monitor_corrects_a_mount():
    def mount(name, gain):
        glass = composition("NIST610")
        monitors = [Spot(f"NIST610_{name}{n}", glass | {"Sr": glass["Sr"] * gain}) for n in (1, 2)]
        return [monitors[0], Spot(name, SHELL | {"Sr": 1200 * gain}), monitors[1]]

    work = simulated(
        [standard(1), standard(2), *mount("a", 1), *mount("b", 1.3)], standards="NIST612"
    )
    work.change([a.key for a in work.results.ablations[5:]], day="2", mount="B")
    work.set(monitor="nist 610")
    assert value(work, "b", "Sr88") == pytest.approx(1200, rel=0.03)


def test_midnight_starts_no_new_day_but_a_pause_does():
    analyses = simulate([standard(n) for n in range(6)], INSTRUMENT)
    late = [timedelta(hours=14.95 + 12 * (n > 3)) for n in range(6)]
    work = in_memory(
        [replace(a, acquired=a.acquired + t) for a, t in zip(analyses, late, strict=True)]
    )
    work.set(monitor="NIST612")
    assert work.results.two_stage().table.day == ("1", "1", "1", "1", "2", "2")


def test_a_line_of_spots_shares_one_blank_and_becomes_a_profile(tmp_path):
    quick = replace(INSTRUMENT, before=16, after=4, washout=0.3, rise=0.2)
    line = [Spot("line", SHELL | {"Sr": 1000 + 100 * n}, 5, same_file=n > 0) for n in range(8)]
    work = simulated(bracketed(*line), quick)
    work.change([a.key for a in work.results.samples["line"]], mode="line", spacing_um=25)
    assert len({a.windows.blank for a in averages.line_of_spots(work.results, "line")[0]}) == 1
    profile = rows(work.export(tmp_path / "out") / "samples/line/profile_line.csv")
    assert [float(row["Distance_um"]) for row in profile] == list(range(0, 200, 25))
    assert [float(row["Sr88"]) for row in profile] == pytest.approx(
        range(1000, 1800, 100), rel=0.04
    )


def test_the_setting_is_of_names_the_element_of_the_contents_in_the_sheet():
    basalt = Spot("basalt", {"Si": 230_000, "Ca": 70_000, "Sr": 300})
    instrument = Instrument((*CHANNELS, Channel("Si29", 3, 600)))
    work = simulated(bracketed(basalt), instrument, is_value=None, is_of="Si")
    work.change(("basalt", 1), is_value=230_000)
    assert value(work, "basalt", "Sr88") == pytest.approx(300, rel=0.04)
