import json

import pytest

from engine import AblatioError, edits, open_session, reproduce, views, write_bundle, write_report
from engine.project.options import Reading
from engine.readers.reference_tables import read_references
from engine.readers.table import table_from
from engine.references.materials import built_in, material_in
from engine.references.ratios import ratios_of
from engine.results.accuracy import accuracies_of
from engine.simulation import Spot, composition
from tests.support import SHELL, ablatio, bracketed, simulated, standard, value, written

CORAL = {"Ca": 382_000, "Sr": 7383, "Mg": 973, "Ba": 9.78}
FISH = Spot("fish", SHELL)
HEADER = "material,ratio,value\n"


def corals(name="JCp-1", count=3):
    return [Spot(f"{name} {letter}", CORAL) for letter in "abcdef"[:count]]


@pytest.mark.parametrize(
    ("name", "material"),
    [
        *[("MACS3", "MACS-3"), ("JCp1", "JCp-1"), ("jcp-1 a", "JCp-1"), ("02_jct_1", "JCt-1")],
        *[("NIES22", "NIES-22"), ("colonies22", ""), ("MACS-1", ""), ("macs30", ""), ("JCp12", "")],
    ],
)
def test_names_as_people_type_them(name, material):
    assert material_in(name, tuple(built_in())) == material


@pytest.mark.parametrize(("unit", "strontium"), [("ppm", 1200), ("mmol/mol", 1.372)])
@pytest.mark.parametrize("material", ["MACS-3", "NIES-22", "JCp-1"])
def test_each_calibrates(material, unit, strontium):
    standards = corals() if material == "JCp-1" else [standard(n, material) for n in (1, 2, 3)]
    work = simulated([*standards, FISH], unit=unit)
    assert not work.problems()
    assert value(work, "fish", "Sr88") == pytest.approx(strontium, rel=0.02)


@pytest.mark.parametrize(("calcium", "unit"), [(None, "g/g"), (300_000, "ppm")])
def test_a_check_of_ratios_is_compared_as_ratios(calcium, unit):
    work = simulated(bracketed(*corals(count=1), FISH))
    work.change(("JCp-1 a", 1), is_value=calcium)
    results = work.results
    check = results.ablation(("JCp-1 a", 1))
    [accuracy] = accuracies_of(results.layout, {check: results[check]})
    assert results[check].unit == unit
    assert abs(accuracy.bias[results.analytes.index("Sr88")]) < 0.02
    assert not any("--is-value" in note for note in work.notes())
    assert "Sr/Ca" in views.values_listing(results, "JCp-1").items


def test_a_glass_calibrates_before_a_carbonate_that_was_measured_more():
    work = simulated(bracketed(*corals(count=6), FISH))
    assert work.results.layout.calibrants == ("NIST612",)
    assert any("--standard JCp-1" in note for note in work.notes())


def test_standards_without_a_name_are_not_taken_for_the_carbonate():
    work = simulated([Spot("std1", composition("NIST612")), *corals(), FISH])
    assert work.results.layout.calibrants == ()


def test_an_internal_standard_without_a_ratio_is_explained():
    spots = bracketed(*(Spot(f"JCp-1 {n}", CORAL | {"Al": 500}) for n in "ab"), FISH)
    work = simulated(spots, internal_standard="Al27", is_value=20)
    assert any("checks nothing under" in note for note in work.notes())
    work.set(standards=["jcp1"])
    assert "known only by ratios to Ca" in str(work.problems()[0])


def test_a_released_project_keeps_its_roles(tmp_path):
    written(tmp_path, bracketed(standard(1, "MACS-3"), FISH))
    project = {"format": 1, "source": ".", "options": {"is_value": 200_000}}
    (tmp_path / "ablatio.json").write_text(json.dumps(project))
    work = open_session(tmp_path)
    assert work.results.ablation(("MACS-3_1", 1)).role == "unknown"
    assert value(work, "MACS-3_1", "Ca43") == pytest.approx(200_000)
    assert any("now has values for MACS-3" in alert for alert in work.alerts)


def test_own_ratios_calibrate_and_are_saved(tmp_path):
    (folder := tmp_path / "day").mkdir()
    written(folder, [*corals("house"), FISH, Spot("Temora", SHELL)])
    table = tmp_path / "own.csv"
    table.write_text(
        "material,ratio,value,unit\nHouse,sr/ca,8.84,mmol/mol\nTemora,206Pb/238U,0.0668,\n"
    )
    assert ablatio("reduce", folder, "--references", table, "--is-value", 4e5).code == 0
    work = open_session(folder / "Results/ablatio.json")
    assert value(work, "fish", "Sr88") == pytest.approx(1200, rel=0.02)
    assert work.results.ablation(("Temora", 1)).role == "unknown"
    [lead] = ratios_of("temora", work.project.references)
    assert (lead.name, lead.value) == ("Pb206/U238", 0.0668)
    assert not reproduce(write_bundle(work, tmp_path / "all.zip")).differences
    assert write_report(work, tmp_path / "report.pdf").stat().st_size


def test_a_ratio_of_isotopes_leaves_the_contents_alone(tmp_path):
    work = simulated(bracketed(FISH))
    before = value(work, "fish", "Ba138")
    (tmp_path / "own.csv").write_text(HEADER + "nist 612,Pb207/Pb206,0.9\n")
    edits.load_table(work, "references", tmp_path / "own.csv")
    assert value(work, "fish", "Ba138") == before
    assert [r.value for r in ratios_of("NIST612", work.project.references)] == [0.9, 418.265]


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ("a,Sr,1", "no ratio"),
        ("a,Sr88/Ca,1", "no ratio"),
        ("a,Sr/Ca,0", "not positive"),
        ("a,Sr/Ca,8.84", "high for mol/mol"),
        ("a,Sr/Ca,0.1\nA,Sr/Ca,0.2", "two values"),
        ("a,Sr/Ca,0.1\na,Ba/Mg,0.2", "ratios to one"),
        (",Sr/Ca,0.1", "no material"),
    ],
)
def test_bad_ratios_are_refused(lines, said):
    with pytest.raises(AblatioError, match=said):
        read_references(table_from((HEADER + lines).encode(), "own.csv", Reading()))
