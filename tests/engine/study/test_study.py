import os
import shutil
from dataclasses import replace
from functools import partial

import openpyxl
import pytest
from support import (
    CHANNELS,
    INSTRUMENT,
    SHELL,
    ablatio,
    bracketed,
    contents,
    rows,
    standard,
    written,
)

from engine import AblatioError, copy_example, open_session, reduce_study
from engine.simulation import Layer, Spot, composition
from engine.study.charts import group_charts
from engine.study.discovery import find_study, is_study
from engine.study.means import sample_means
from engine.study.wide import rows_of
from engine.study.workers import Failure, on_all_cores


def day(folder, *spots, instrument=INSTRUMENT):
    return written(folder, bracketed(*(spots or [Spot("fish", SHELL)])), instrument)


def saved(folder, **settings):
    work = open_session(folder, autosave=True, **settings)
    work.close()


def names(folder):
    return [member.name for member in find_study(folder, {}).members]


def test_sessions_are_found_at_any_depth_and_never_twice(tmp_path):
    for name in ("2023/day1", "2023/day2", "2024/a", "2024/b", "deep/er", "old", "old/redo"):
        day(tmp_path / name)
    written(tmp_path / "sorted/standards", [standard(1)])
    written(tmp_path / "sorted/samples/fish", [Spot("fish", SHELL)])
    written(tmp_path / "halves/glass", [standard(1)])
    written(tmp_path / "halves/fish", [Spot("fish", SHELL)])
    (tmp_path / "papers").mkdir()
    (tmp_path / "papers/notes.txt").write_text("nothing")
    saved(tmp_path / "2024/a")
    saved(tmp_path / "old/redo")
    open_session(tmp_path / "2023/day1").export(tmp_path / "exported", "summary")
    expected = [
        "2023/day1",
        "2023/day2",
        "2024/a",
        "2024/b",
        "deep",
        "halves",
        "old",
        "old/redo",
        "sorted",
    ]
    assert names(tmp_path) == expected
    old = find_study(tmp_path, {}).members[expected.index("old")]
    assert len(open_session(old.path, **old.settings({})).results.ablations) == 5
    saved(old.path, **old.settings({}))
    assert names(tmp_path) == expected


def test_one_session_is_no_study(tmp_path, otoliths):
    with pytest.raises(AblatioError, match="use ablatio reduce"):
        find_study(otoliths, {})
    day(tmp_path / "two/a")
    day(tmp_path / "two/b")
    assert is_study(tmp_path / "two", {}) and not is_study(otoliths, {})
    saved(tmp_path / "two")
    assert not is_study(tmp_path / "two", {})


def test_unlike_sessions_pool_apart_and_a_failure_stops_no_other(tmp_path):
    study = tmp_path / "study"
    day(study / "a", Spot("fish", SHELL), Spot("spot", SHELL))
    fewer = replace(INSTRUMENT, channels=CHANNELS[2:])
    day(study / "b", Spot("FISH", SHELL | {"Sr": 1400}), Spot("spot", SHELL), instrument=fewer)
    day(study / "molar", Spot("eel", SHELL))
    (day(study / "broken") / "ablatio.json").write_text("{")
    written(study / "bare", [Spot("lone", SHELL)])
    saved(study / "b", is_value=1000)
    held = open_session(study / "molar", autosave=True, unit="mmol/mol")
    (tmp_path / "fish.csv").write_text("sample,session\nfish,spring\npike,autumn\n")
    before, out = contents(study), tmp_path / "out"
    flags = "--is-value", 400_000, "--specimens", tmp_path / "fish.csv", "--export", "summary"
    done = ablatio("study", study, *flags, "--out", out)
    assert contents(study) == before
    held.close()
    assert done.code == 1 and "Error in broken" in done.err
    assert "match no sample: pike" in done.err and "b: The flags replace" in done.err
    assert "match no sample: fish" not in (out / "notes.txt").read_text("utf-8")
    pooled = rows(out / "results.csv")
    assert {row["session"] for row in pooled} == {"a", "b", "bare", "molar"}
    assert "bare: It has no standards" in done.err
    assert {row["specimen_session"] for row in pooled} == {"spring", ""}
    wide = {(row["sample"], row["session"]): row for row in rows(out / "specimens.csv")}
    assert wide.pop(("lone", "bare"))["Sr88_ppm"] == ""
    assert wide.keys() == {("fish", "a; b"), ("spot", "a"), ("spot", "b"), ("eel", "molar")}
    fish, eel = wide["fish", "a; b"], wide["eel", "molar"]
    assert float(fish["Sr88_ppm"]) == pytest.approx(1300, rel=0.02)
    assert float(fish["Sr88_ppm_u"]) == pytest.approx(100, rel=0.2)
    assert float(eel["Sr88_Ca43_mmol_mol"]) == pytest.approx(1.372, rel=0.02)
    assert eel["Sr88_ppm"] == fish["Sr88_Ca43_mmol_mol"] == wide["spot", "b"]["Mg24_ppm"] == ""


def test_zones_between_unequal_breaks_are_flagged_across_sessions(tmp_path):
    for name, back_at in (("a", 70), ("b", 100)):
        sea = Layer(30, back_at, {"Sr": 2000})
        day(tmp_path / name, Spot("fish", SHELL, 100, layers=(sea,)), Spot("eel", SHELL))
    (tmp_path / "specimens.csv").write_text("sample,river\nfish,Tarn\neel,Lot\n")
    out = reduce_study(tmp_path, export="summary", breaks="Sr88", is_value=4e5, cores=1).folder
    pooled = [row for row in rows(out / "specimens.csv") if row["sessions"] == "2"]
    flagged = [(r["sample"], r["zone"]) for r in pooled if "breaks-differ" in r["Sr88_ppm_flags"]]
    assert len(flagged) == 2 and all(s == "fish" and z != "whole signal" for s, z in flagged)


def test_a_zone_that_sessions_define_differently_is_warned_of(tmp_path):
    for name, end in (("a", 20), ("b", 30)):
        day(tmp_path / name, Spot("fish", SHELL, 100))
        saved(tmp_path / name, zones=[f"core=0:{end}s", "rim=-10s:"])
    warnings = [n for n in reduce_study(tmp_path, export="summary", cores=1).notes if "zone" in n]
    assert len(warnings) == 1 and "core=0s:20s" in warnings[0]


def test_checks_show_their_bias_and_the_scatter_between_days(tmp_path):
    glass = composition("NIST610")
    for number, share in enumerate((1.0, 1.1, 1.2)):
        off = glass | {"Sr": glass["Sr"] * share}
        day(tmp_path / f"day{number}", Spot("NIST610_1", off), Spot("NIST610_2", off))
    out = reduce_study(tmp_path, export="summary", standards=["NIST612"]).folder
    long_term = {row["analyte"]: row for row in rows(out / "checks_long_term.csv")}
    assert float(long_term["Sr88"]["bias_percent"]) == pytest.approx(10, abs=1.5)
    assert float(long_term["Sr88"]["excess_percent"]) == pytest.approx(10, abs=1.5)
    assert float(long_term["Ba138"]["excess_percent"]) < 1
    assert names(tmp_path) == ["day0", "day1", "day2"]


def test_a_checks_accepted_value_is_converted_with_its_mean(tmp_path):
    day(tmp_path / "a", Spot("NIST610_1", composition("NIST610")))
    out = reduce_study(tmp_path, export="summary", standards=["NIST612"], unit="g/g").folder
    ablatio("convert", out / "checks.csv", "--unit", "mmol/mol", "--out", tmp_path / "molar.csv")
    strontium = next(row for row in rows(tmp_path / "molar.csv") if row["analyte"] == "Sr88")
    assert strontium["unit"] == "mmol/mol"
    assert float(strontium["value"]) == pytest.approx(float(strontium["accepted"]), rel=0.03)


def test_the_example_gives_each_rivers_core_and_the_figures_asked_for(tmp_path):
    study = copy_example("study", tmp_path)
    for later in ("2025-06-24", "2025-07-01"):
        shutil.rmtree(study / later)
    pooled = reduce_study(study, plot=["Sr", "U"], by="LENGTH_mm", materials=["glass*=NIST612"])
    cores = {r["river"]: r for r in rows(pooled.folder / "specimens.csv") if r["zone"] == "core"}
    assert float(cores["Tarn"]["Sr88_ppm"]) == pytest.approx(1190, rel=0.03)
    figures = {path.stem for path in pooled.folder.rglob("*.png")}
    assert {"Sr88_ppm by length_mm", "Fish-1", "NIST610 Sr88 over Ca43"} <= figures
    assert "No session has U to plot." in pooled.notes


def test_a_worker_that_dies_costs_only_its_task():
    tasks = [partial(abs, -1), partial(os._exit, 1), partial(abs, -3)]
    first, died, last = on_all_cores(tasks, most=1)
    assert (first, last) == (1, 3) and isinstance(died, Failure)


def test_an_interruption_leaves_the_earlier_export(tmp_path):
    def interrupt(done, total):
        raise KeyboardInterrupt

    day(tmp_path / "a")
    reduce_study(tmp_path, export="summary")
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        reduce_study(tmp_path, progress=interrupt, unit="cps")
    assert contents(tmp_path) == before


def test_a_thousands_separator_is_no_decimal_mark(tmp_path):
    day(tmp_path / "study/a", Spot("fish1", SHELL), Spot("fish2", SHELL))
    table = tmp_path / "fish.csv"
    table.write_text('sample,mass,length\nfish1,"1,122",40.5\nfish2,933,37\n')
    means = sample_means(open_session(tmp_path / "study/a", specimens=table).results, "a")
    [chart] = group_charts(rows_of(means), ["Sr88"], "mass").values()
    assert list(chart.series[0].x) == [1122, 933]
    pooled = reduce_study(
        tmp_path / "study", specimens=table, export="summary", export_format="xlsx"
    )
    for name in ("specimens", "results"):
        titles, *cells = openpyxl.load_workbook(pooled.folder / f"{name}.xlsx").active.values
        assert {row[titles.index("mass")] for row in cells} - {None} == {1122, 933}
