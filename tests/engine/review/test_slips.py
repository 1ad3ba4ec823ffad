"""Slips that would give plausible, wrong numbers if they passed in silence."""

from dataclasses import replace

import pytest
from support import INSTRUMENT, SHELL, ablatio, bracketed, rows, simulated, value, written

from engine import AblatioError, edits, open_session
from engine.exports.tables import table_named
from engine.exports.writers import delimited
from engine.readers.dates import parse_date
from engine.simulation import Spot

SPOTS = bracketed(Spot("1.10", SHELL), Spot("b", SHELL))


@pytest.fixture
def folder(tmp_path):
    return written(tmp_path / "session", SPOTS)


def table(tmp_path, text):
    (path := tmp_path / "table.csv").write_text(text)
    return path


@pytest.mark.parametrize("same_file", [False, True])
def test_a_sample_without_the_internal_standard_is_no_session_blank(same_file):
    metal = Spot("metal", {"Mg": 9000, "Sr": 9000, "Ba": 9000}, same_file=same_file)
    work = simulated([*SPOTS[:2], metal, *SPOTS[2:]], blank="weighted")
    assert value(work, "b", "Ba138") == pytest.approx(8, rel=0.03)


def test_a_content_in_the_wrong_unit_is_refused_or_questioned():
    work = simulated(SPOTS, is_value="40 wt%")
    with pytest.raises(AblatioError, match="over 100%"):
        work.set(is_value=400_000)
    work.set(is_value="40 ppm")
    assert "meant as wt%" in " ".join(work.notes())


@pytest.mark.parametrize(
    ("flag", "text", "code", "said"),
    [
        ("--sheet", "analysis;is_value\nb;400.000\n", 1, "thousands separator"),
        ("--sheet", "analysis,material\nb,NIST61\n", 0, "no reference values for NIST61. Did you"),
        ("--sheet", "analysis,is_value\nb,2000\n", 0, "is_value does not hold for"),
        ("--sheet", "analysis,signal_start,signal_end\nb,5,30\n", 0, "need a look"),
        (
            "--references",
            "material,element,ppm\nNIST 612,Sr,78\n",
            1,
            "no reference value for Ca43",
        ),
        (
            "--references",
            "material,element,ppm\nMine,Sr,78\n",
            0,
            "own reference values are not used",
        ),
    ],
)
def test_what_cannot_have_been_meant_is_said(folder, tmp_path, flag, text, code, said):
    outcome = ablatio(
        "reduce", folder, flag, table(tmp_path, text), "--is-value", 4e5, "--export", "summary"
    )
    assert outcome.code == code and said in outcome.err


def test_a_standard_that_the_sheet_overrules_is_said(otoliths):
    sheet = open_session(otoliths).export(what="summary") / "analyses.csv"
    notes = open_session(otoliths, sheet=sheet, standards=["NIST610"]).notes()
    assert "NIST610 does not calibrate, as the sheet" in " ".join(notes)


def test_a_session_without_any_blank_gives_values_that_say_so(tmp_path):
    plateaus = replace(INSTRUMENT, before=0, after=0, decay=0)
    assert ablatio("reduce", written(tmp_path, SPOTS, plateaus)).code == 0
    assert all("unblanked" in row["flags"] for row in rows(tmp_path / "Results/results.csv"))


def test_a_session_that_gives_no_number_fails(tmp_path):
    unfired = [replace(spot, efficiency=0) for spot in SPOTS]
    outcome = ablatio("reduce", written(tmp_path, unfired))
    assert outcome.code == 1 and "no ablation can be reduced" in outcome.err


@pytest.mark.parametrize(
    "time", ["01:03:00 p. m.", "下午 01:03:00", "오후 1:03:00", "PM 01:03:00", "13:03"]
)
def test_afternoon_in_any_language(time):
    assert parse_date(f"17/06/2025 {time}", "day-first").hour == 13


def test_converting_keeps_names_percentages_and_each_rows_denominator(tmp_path):
    work = open_session(
        written(tmp_path / "s", [*SPOTS, replace(SPOTS[0], name="NIST610")]), unit="g/g"
    )
    work.change(("b", 1), internal_standard="Sr88")
    mass = work.export(tmp_path / "mass")
    work.set(unit="mol/mol")
    molar = work.export(tmp_path / "molar")
    for name, column in (("samples.csv", "Mg24 (mol/mol)"), ("CorrectnessTable.csv", "Mg24")):
        flags = "--unit", "mol/mol", "--from", "g/g", "--internal-standard", "Ca43"
        ablatio("convert", mass / name, *flags, "--out", tmp_path / name)
        for got, wanted in zip(rows(tmp_path / name), rows(molar / name), strict=True):
            assert next(iter(got.values())) == next(iter(wanted.values()))
            assert float(got[column]) == pytest.approx(float(wanted[column]))
    assert ablatio("convert", mass / "SummaryStandard.csv", *flags).code == 1


@pytest.mark.parametrize(
    "change", [{"unit": "mmol/mol"}, {"is_value": None}, {"method": "latools"}]
)
def test_a_threshold_keeps_its_unit(change):
    work = simulated(SPOTS, keep="Sr88 < 0.003", unit="g/g")
    before = work.results["b", 1].keep.mean()
    work.set(**{"unit": "ppm", **change})
    assert 0.2 < before < 0.8 and 0.2 < work.results["b", 1].keep.mean() < 0.8


def test_a_filter_given_with_a_sheet_of_contents_is_in_ppm(folder, tmp_path):
    sheet = table(tmp_path, "analysis,is_value\nb,400000\n1.10,400000\n")
    assert (
        0.2
        < open_session(folder, keep="Sr88 < 1200", sheet=sheet).results["b", 1].keep.mean()
        < 0.8
    )


def test_the_app_takes_no_content_without_a_unit():
    with pytest.raises(AblatioError, match="needs its unit"):
        edits.set_content(simulated(SPOTS), "40")


def test_comparing_in_another_unit_leaves_a_threshold_in_its_own():
    ratios = simulated(SPOTS, keep="Sr88 < 0.003", unit="g/g")
    contents = simulated(SPOTS, keep="Sr88 < 1200", unit="ppm")
    pairs = edits.compare(contents.results, ratios.results, ("ppm", "g/g")).pairs
    assert pairs and [p.second for p in pairs] == pytest.approx([p.first for p in pairs])


@pytest.mark.parametrize(("despike", "is_said"), [("counting", True), ("z-score", False)])
def test_a_despiker_that_takes_flicker_for_spikes_is_named(despike, is_said):
    notes = simulated(SPOTS, despike=despike).notes()
    assert any("Despiking replaced" in note and "Ca43" in note for note in notes) == is_said


def test_ratios_to_two_elements_are_not_compared_but_their_contents_are():
    def compared(unit):
        one, other = (simulated(SPOTS, unit=unit, denominator=d) for d in ("Ca43", "Mg24"))
        return edits.compare(one.results, other.results, ("Ca", "Mg"))

    assert compared("ppm").pairs and not compared("ppm").differing
    with pytest.raises(AblatioError, match="ratios to the same element"):
        compared("g/g")


def test_a_limit_has_the_decimal_mark_of_its_table():
    work = simulated(bracketed(Spot("barren", SHELL | {"Ba": 0})))
    sheet = table_named(work.results, "samples")
    assert b";<0,0" in delimited(sheet, ";", decimal_comma=True) and b",<0.0" in delimited(sheet)


@pytest.mark.parametrize("cell", ["Sr Ba", '"Sr, Ba"', '"Sr;Ba"'])
def test_left_out_analytes_may_be_listed_in_any_usual_way(folder, tmp_path, cell):
    work = open_session(folder, sheet=table(tmp_path, f"analysis,left_out\nb,{cell}\n"))
    assert work.results.ablation(("b", 1)).choice.left_out_analytes == ("Sr88", "Ba138")


@pytest.mark.parametrize(("typed", "advice"), [("7%", "wt% oxide"), ("abc", "Expected a number.")])
def test_a_content_that_cannot_be_read_is_answered_in_plain_words(folder, typed, advice):
    outcome = ablatio("reduce", folder, "--is-value", typed)
    assert outcome.code and advice in outcome.err
