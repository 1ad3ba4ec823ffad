import zipfile
from datetime import timedelta

import numpy as np
import pytest
from support import INSTRUMENT, SHELL, ablatio, bracketed, rows, simulated, written

from engine import AblatioError, edits, open_session, reproduce, views, write_bundle
from engine.project.options import Reading
from engine.project.zones import zones_from, zones_text
from engine.readers.laser_log import read_log
from engine.readers.table import table_from
from engine.simulation import START, Layer, Spot, composition, simulate, write_analysis

FISH = ("fish", 1)
AT_SEA = (Layer(60, 101, {"Sr": 1200}),)  # so Sr is 1200 in the core and 2400 at the edge
ZONES = ["edge=-100um:", "core=0:200um"]


def transect(**settings):
    work = simulated(bracketed(Spot("fish", SHELL, 100, layers=AT_SEA)), **settings)
    work.change(FISH, mode="transect", speed_um_s=5)
    return work


def strontium(work, table="zones"):
    frame = work.frame(table)
    return frame[frame.analyte == "Sr88"].set_index("zone")


def test_zones_recover_their_contents_in_order_and_reversing_swaps_them():
    work = transect(zones=ZONES)
    found = strontium(work)
    assert list(found.index) == ["core", "edge"]
    assert list(found.value) == pytest.approx([1200, 2400], rel=0.02)
    assert (found.end_um.core, found.end_s.core) == (200, 40)
    work.change(FISH, reversed=True)
    assert list(strontium(work).value) == pytest.approx([2400, 1200], rel=0.02)


@pytest.mark.parametrize("method", ["ablatio", "elementr", "lasertram"])
def test_a_zone_equals_a_window_of_the_same_sweeps_after_cuts_and_filters(method):
    work = transect(method=method, drift="off", zones=["part=10:70s"], keep="Mg24 > 0")
    first, last = work.results.ablation(FISH).windows.signal
    work.change(FISH, signal=(first, last), exclude=[(first + 20, first + 30)])
    zone = work.frame("zones")
    work.change(FISH, signal=(first + 10, first + 70))
    window = work.frame("results").query("analysis == 'fish'")
    for column in ("value", "u_internal", "u_total", "sd", "n", "lod"):
        assert np.allclose(zone[column], window[column], rtol=1e-6, equal_nan=True), column


def test_a_zone_that_a_filter_empties_is_flagged():
    work = transect(zones=ZONES, keep="Sr88 < 1800")
    assert list(strontium(work).flag) == ["", "filtered-out"]


def test_a_zone_past_the_end_is_cut_and_flagged():
    found = strontium(transect(zones=["all=0:100%", "long=400:900um", "gone=800:900um"]))
    assert list(found["flags"]) == ["", "zone-cut", "empty-window zone-cut"]
    assert found.end_um.long == found.end_um["all"]
    assert found.value.long == pytest.approx(2400, rel=0.02) and np.isnan(found.value.gone)


def test_micrometres_without_a_speed_are_refused_or_flagged(tmp_path):
    folder = written(tmp_path, bracketed(Spot("a", SHELL), Spot("b", SHELL)))
    outcome = ablatio("reduce", folder, "--zone", "core=0:50um")
    assert outcome.code == 1 and "--speed" in outcome.err
    (folder / "sheet.csv").write_text("analysis,speed_um_s\na,5\n")
    outcome = ablatio("reduce", folder, "--zone", "core=0:50um", "--export", "summary")
    assert "no-speed" in outcome.err
    empty = {row["analysis"] for row in rows(folder / "Results/zones.csv") if not row["value"]}
    assert empty == {"b"}
    assert "no-speed" not in ablatio("reduce", folder, "--zone", "c=0:50um", "--speed", "5").err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0:5s", "no name"),
        ("core=0-5s", "colon"),
        ("core=0:5", "no unit"),
        ("core=0:5mm", "not a number of"),
        ("core=9:5s", "ends before"),
        ("core=-5:0s", "leave the end empty"),
        ("core=0:120%", "beyond 100%"),
        ("core=0:1,200um", "two ways"),
        ("a=:5s; A=5s:", "two zones"),
    ],
)
def test_bad_zones_are_explained(text, words):
    with pytest.raises(AblatioError, match=words):
        zones_from(text)


def test_names_stay_text_and_own_zones_come_back_from_the_sheet_and_a_bundle(tmp_path):
    folder = written(tmp_path / "raw", bracketed(Spot("fish", SHELL, 100, layers=AT_SEA)))
    work = open_session(folder, is_value=400_000, zones=ZONES, speed_um_s=5)
    own = ["=1+1; [b]é=10:20%", "core=none"]
    work.change(FISH, mode="transect", zones=own, reversed=True, breaks=[80.5])
    assert zones_from(zones_text(zones_from(own))) == zones_from(own)
    assert set(strontium(work).index) == {"=1+1; [b]é", "edge", "zone 1", "zone 2"}
    sheet = work.export(tmp_path / "out", "summary") / "analyses.csv"
    again = open_session(folder, sheet=sheet, zones=ZONES, speed_um_s=5)
    assert strontium(again).value.equals(strontium(work).value)

    bundle = write_bundle(work, tmp_path / "bundle.zip")
    assert not reproduce(bundle).differences
    with zipfile.ZipFile(bundle) as old, zipfile.ZipFile(tmp_path / "bad.zip", "w") as new:
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, data.replace(b'"-100um"', b'"-90um"'))
    assert "in edge" in reproduce(tmp_path / "bad.zip").differences[0]


def test_the_averaged_transect_has_zones_and_turns_a_reversed_replicate_round():
    backwards = (Layer(0, 40, {"Sr": 1200}),)
    spots = [Spot("f1", SHELL, 100, layers=AT_SEA), Spot("f2", SHELL, 100, layers=backwards)]
    work = simulated(bracketed(*spots), zones=ZONES, speed_um_s=5, samples="whole")
    work.change([("f1", 1), ("f2", 1)], mode="transect", sample="fish", shift=0)
    work.change(("f2", 1), reversed=True, shift=3)
    found = strontium(work, "sample_zones")
    assert list(found.value) == pytest.approx([1200, 2400], rel=0.02)
    assert found.n.core > 1.8 * strontium(work).n.core.max()
    before = views.traverse_of(work.results, work.results.ablation(("f1", 1)), averaged=True)
    edits.reverse(work, work.results.samples["fish"])
    after = views.traverse_of(work.results, work.results.ablation(("f1", 1)), averaged=True)
    assert np.allclose(after.values, before.values[::-1], equal_nan=True)


@pytest.mark.parametrize("zone", ["z=33:333um", "z=-60:-7s", "z=12:77%", "z=:", "z=-300um:"])
@pytest.mark.parametrize("backwards", [False, True])
def test_an_edge_moves_by_one_sweep_in_any_unit(zone, backwards):
    work = transect(zones=[zone])
    work.change(FISH, reversed=backwards)
    count = strontium(work).n.z
    for edge, step in [("z start", 1)] * 3 + [("z end", -1)] * 3:
        traverse = views.traverse_of(work.results, work.results.ablation(FISH))
        edits.move_zone_edge(work, traverse, edge, step, False, True)
        count -= 1
        assert strontium(work).n.z == count


HEADER = "Timestamp,Sequence Number,Comment,X(um),Y(um),Scan Velocity (um/s),Laser State\n"


def shot(number, name, on, off, end="0,0", before="", firing=""):
    at = [START + timedelta(seconds=seconds) for seconds in (on - 1, on, off)]
    return (
        f"{at[0]},{number},{name},0,0,{before},Off\n"
        f"{at[1]},,,0,0,{firing},On\n{at[2]},,,{end},,Off\n"
    )


@pytest.mark.parametrize(
    ("said", "speed"),
    [
        ({"end": "120,160"}, 5),
        ({"end": "203,0", "before": 5}, 5),
        ({"end": "200,0", "before": 2000}, 5),
        ({"firing": 5}, 5),
        ({"end": "1,1", "before": 2000}, None),
    ],
)
def test_a_log_gives_the_speed_by_velocity_or_by_positions(said, speed):
    text = HEADER + shot(1, "fish", 20, 60, **said)
    assert read_log(table_from(text.encode(), "log.csv", Reading())).ablations[0].speed == speed


def test_zones_in_a_long_file_take_the_speed_from_its_log(tmp_path):
    spots = [Spot("run", each, same_file=True) for each in (composition("NIST612"), SHELL)]
    write_analysis(simulate(spots, INSTRUMENT, seed=0)[0], tmp_path / "run.csv", "agilent")
    log = HEADER + shot(1, "NIST612", 20, 60) + shot(2, "fish", 95, 135, "400,0")
    (tmp_path / "log.csv").write_text(log)
    work = open_session(tmp_path, zones=["core=0:200um"], speed_um_s=1)
    assert strontium(work).end_s.core == 20
