"""Ages in tables, bundles, profiles, studies and old projects."""

import itertools
import json
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx
from support import ablatio, rows, written

import engine
from benchmarks.ages import INSTRUMENT, dated_session
from engine import open_session
from engine.ages.dating import plan
from engine.exports.methods_text import methods_text
from engine.project import profiles, store
from engine.simulation import Spot, composition, reference_zircon, zircon
from engine.workspace.live import Watcher


def test_the_journals_table_has_contents_and_stated_levels(zircons):
    work = open_session(zircons)
    spot = work.frame("u_pb").set_index("Identifier").loc["Granite_rep1"]
    ages = work.frame("ages").set_index("analysis").loc["Granite_rep1"]
    assert [spot["U (ppm)"], spot["Th (ppm)"], spot["Th/U"]] == approx([520, 260, 0.5], rel=0.03)
    assert spot["238U/206Pb"] * spot["206Pb/238U"] == approx(1)
    assert spot["238U/206Pb 1s (%)"] == approx(spot["206Pb/238U 1s (%)"])
    assert spot["206Pb/238U date 2s (Ma)"] == approx(2 * ages["u_206_238"])
    assert spot["207Pb/235U date 2s sys (Ma)"] > spot["207Pb/235U date 2s (Ma)"]
    work.set(unit="mmol/mol")
    table = work.frame("u_pb")
    assert "U (ppm)" not in table and table["Th/U"][0] == approx(spot["Th/U"])
    work.set(unit="cps")
    assert "Th/U" not in work.frame("u_pb")


def test_isoplotr_gets_plain_numbers_of_the_spots_in_use(zircons, tmp_path):
    work = open_session(zircons, export_decimal="comma")
    work.change(("Granite_rep6", 1), left_out=True)
    folder = work.export()
    granite = rows(folder / "isoplotr/Granite.csv")
    assert list(granite[0]) == ["Pb207U235", "sePb207U235", "Pb206U238", "sePb206U238", "rXY"]
    assert [float(row["Pb206U238"]) for row in granite] == approx([0.03954] * 7, rel=0.02)
    assert len(rows(folder / "isoplotr.csv")) == 19 and (folder / "u_pb.csv").exists()
    book = openpyxl.load_workbook(engine.write_workbook(work, tmp_path / "paper.xlsx"))
    assert {"u_pb", "isoplotr", "mean_ages"} <= set(book.sheetnames)


def test_the_methods_and_the_notes_say_what_was_done(zircons, glass):
    work = open_session(zircons, long_term=1.2, down_hole="line")
    work.change(("Granite_rep6", 1), left_out=True)
    text, notes = methods_text(work.results), " ".join(work.notes())
    for words in ("91500 (n = 10", "with a line fitted", "1.2% for Pb206/U238", "out Granite_rep6"):
        assert words in text
    assert "Common lead was not corrected" in text
    assert "Granite 250." in notes and "No mean age for Sand" in notes
    assert "composition of 91500" not in text + notes and "no reference values" not in notes
    assert "Isotope ratios" not in methods_text(open_session(glass).results)


@pytest.mark.parametrize("analytes", [None, ["Hf178"]])
def test_a_bundle_whose_age_was_changed_does_not_reproduce(zircons, tmp_path, analytes):
    from engine.exports.bundle import write_bundle

    bundle = write_bundle(open_session(zircons), tmp_path / "paper.zip", analytes)
    with zipfile.ZipFile(bundle) as old, zipfile.ZipFile(tmp_path / "other.zip", "w") as new:
        assert b"91500,Pb206/U238,0.17942" in old.read("reference-ratios.csv")
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, data.replace(b",8,25", b",8,35") if "mean_ages" in name else data)
    [difference] = engine.reproduce(tmp_path / "other.zip").differences
    assert difference.startswith("Granite in mean_ages.csv, age_206_238: 35")


def test_a_project_keeps_the_ratios_that_it_used(zircons):
    work = open_session(zircons, autosave=True)
    before = work.frame("mean_ages")["age_206_238"][0]
    work.close()
    file = zircons / store.NAME
    file.write_text(file.read_text("utf-8").replace("0.17942", "0.19"), "utf-8")
    assert open_session(zircons).frame("mean_ages")["age_206_238"][0] > 1.04 * before


def test_saving_changes_no_standard_in_a_tie(tmp_path):
    names = ("Mud Tank", "Plesovice")
    spots = [Spot(f"{name}_{n}", reference_zircon(name), 30) for n in (1, 2) for name in names]
    work = open_session(written(tmp_path, spots, INSTRUMENT), autosave=True)
    work.close()
    assert plan(open_session(tmp_path).results) == plan(work.results)


def test_settings_are_undone_and_carried_by_a_profile(zircons):
    work = open_session(zircons)
    before = work.frame("ages")
    work.set(ratio_standard="Plesovice", long_term=1.5)
    after = work.frame("ages")
    profiles.save("lab", work.snapshot(zircons))
    work.undo()
    assert work.frame("ages").equals(before) and not after.equals(before)
    assert open_session(zircons, profile="lab").frame("ages").equals(after)
    assert not profiles.load("lab").references


def test_a_released_project_keeps_its_samples_and_gains_ages(zircons):
    project = {"format": 1, "source": ".", "options": {"internal_standard": "Si29"}}
    (zircons / store.NAME).write_text(json.dumps(project))
    work = open_session(zircons)
    assert "Plesovice_2" in work.results.samples and "Plesovice" not in work.results.samples
    assert len(work.frame("ages")) == 35 and "stay separate samples" in " ".join(work.alerts)


def test_knowing_a_zircon_changes_none_of_its_concentrations(zircons):
    work, key = open_session(zircons), ("Plesovice_1", 1)
    known = work.results[key].value
    work.change(key, role="unknown")
    assert not work.results.ablation(key).material and work.results[key].value == approx(known)


def test_a_study_pools_ages_and_finds_the_long_term_scatter(tmp_path):
    for day, bias in enumerate((0.97, 1, 1.03)):
        check = reference_zircon("Plesovice", 700)
        check |= {lead: check[lead] * bias for lead in ("Pb206", "Pb207")}
        spots = [Spot(f"NIST610_{n}", composition("NIST610"), 30) for n in (1, 2)]
        for n in range(3):
            spots += [Spot(f"91500_{n}", reference_zircon("91500"), 30)]
            spots += [Spot(f"Ples_{n}", check, 30), Spot(f"tuff_rep{n}", zircon(400), 30)]
        written(tmp_path / f"day{day}", spots, replace(INSTRUMENT, scatter=0))
    assert ablatio("study", tmp_path, "--export", "summary").code == 0
    specimens = rows(tmp_path / "Results/specimens.csv")
    assert [float(row["age_206_238_Ma"]) for row in specimens] == approx([400] * 3, rel=0.02)
    checks = rows(tmp_path / "Results/checks_long_term.csv")
    [own] = [row for row in checks if row["analyte"] == "Pb206/U238"]
    assert (own["material"], own["denominator"]) == ("Plesovice", "91500")
    assert float(own["excess_percent"]) == approx(3, abs=0.3)
    assert len(rows(tmp_path / "Results/ages.csv")) == 27


def test_ages_come_once_the_standard_has_arrived(zircons, tmp_path):
    later = [file.rename(tmp_path / file.name) for file in zircons.glob("[9P]*.csv")]
    work = open_session(zircons)
    assert work.frame("ages").empty
    for file in later:
        file.rename(zircons / file.name)
    clock = itertools.count()
    watcher = Watcher(work, lambda: next(clock))
    for _ in range(10):
        if session := watcher.look():
            watcher.take_in(session)
    assert work.frame("ages").equals(open_session(zircons).frame("ages"))


def test_the_journals_table_ends_with_the_ratios_of_lead(tmp_path):
    with_mercury = replace(INSTRUMENT.channels[2], analyte="Pb204", blank=2000)
    instrument = replace(INSTRUMENT, channels=(*INSTRUMENT.channels, with_mercury))
    grain = zircon(500, 2000)
    spots = [Spot("dirty", grain | {"Pb204": grain["Pb206"] / 200}, 30), Spot("clean", grain, 30)]
    table = dated_session(spots, instrument).frame("u_pb").set_index("Identifier")
    titles = [f"{r} measured{u}" for r in ("208Pb/206Pb", "206Pb/204Pb") for u in ("", " 1s (%)")]
    assert list(table)[-5:] == ["Concordance (%)", *titles]
    mass_bias = 1530 / 1500
    true_ratio = grain["Pb208"] / grain["Pb206"]
    assert table[titles[0]]["clean"] == approx(true_ratio * mass_bias, rel=0.02)
    assert table[titles[2]]["dirty"] == approx(200, rel=0.1)
    assert table[titles[2]].isna()["clean"]


def test_a_calibrated_ratio_of_lead_replaces_the_measured_one(zircons, tmp_path):
    (tmp_path / "own.csv").write_text("material,ratio,value\n91500,Pb208/Pb206,0.107\n")
    work = open_session(zircons, references=tmp_path / "own.csv", ratios=["Pb208/Pb206"])
    table = work.frame("u_pb").query("role == 'standard'")
    assert table["208Pb/206Pb"].mean() == approx(0.107, rel=0.005)
    assert not any("measured" in title for title in table)


def test_zones_have_every_age_that_spots_have(zircons, tmp_path):
    (tmp_path / "own.csv").write_text("material,ratio,value\n91500,Pb208/Th232,0.0540\n")
    work = open_session(zircons, references=tmp_path / "own.csv", zones=["all=0:100%"])
    spots, zones = (work.frame(name).set_index("analysis") for name in ("ages", "zone_ages"))
    assert set(spots) <= set(zones)
    assert zones["age_208_232"]["Granite_rep1"] == approx(spots["age_208_232"]["Granite_rep1"])


def test_specimens_join_the_ratios_and_the_ages(zircons, tmp_path):
    (tmp_path / "rocks.csv").write_text("sample,site,n\ngranite,Sidobre,3\n")
    work = open_session(zircons, specimens=tmp_path / "rocks.csv", zones=["top=0:50%"])
    for name in ("ratios", "ages", "mean_ages", "zone_ages"):
        sites = dict(work.frame(name)[["sample", "site"]].values)
        assert (sites["Granite"], sites["Sand"]) == ("Sidobre", "")
    bundle = engine.write_bundle(work, tmp_path / "paper.zip")
    with zipfile.ZipFile(bundle) as old, zipfile.ZipFile(tmp_path / "other.zip", "w") as new:
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, data.replace(b"Sidobre", b"Agout") if "ages" in name else data)
    assert not engine.reproduce(tmp_path / "other.zip").differences
