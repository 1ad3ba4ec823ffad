"""Screens say what their numbers are, and keys do what they seem to."""

import pytest
from msgspec.structs import replace
from support import SHELL, ablatio, bracketed, flag, simulated, standard, using, written

from engine import views
from engine.project.decisions import Rule
from engine.simulation import Spot, composition


@pytest.fixture
def shells(tmp_path):
    spots = [Spot(name, SHELL) for name in ("clam", "mussel", "oyster")]
    return written(tmp_path / "shells", bracketed(*spots, standard(1, "NIST610")))


async def test_a_ratio_is_headed_as_one(shells):
    async with using(shells, size=(160, 40), unit="g/g") as user:
        for keys in ("7", "enter", "i", "8"):
            await user.press(keys)
            assert "Ba138/Ca" in user.screen
        results = user.work.results
        assert views.average_chart(results, "clam", "Ba138").y_label == "Ba138/Ca (µg/g)"
        assert "Ba138/Ca µg/g" in views.replicates_listing(results, "clam").columns
        assert "Ba138 (g/g)" in user.work.frame("samples")


async def test_asking_for_ppm_without_a_content_says_what_is_missing(shells):
    async with using(shells, size=(160, 40), unit="g/g") as user:
        await user.press("7 t")
        await user.type("ppm")
        assert "No ppm for 3 ablations without a content of Ca43" in user.screen
        assert "µg/g Ca" in user.screen and "ratios to" not in user.screen


@pytest.mark.parametrize("keep", [[], ["Sr88 > 1200"]])
def test_the_trace_counts_the_sweeps_that_the_result_does(keep):
    work = simulated(bracketed(Spot("clam", SHELL)))
    work.change(("clam", 1), signal=(25, 50), exclude=[(30, 35), (33, 38)])
    rules = tuple(map(Rule, keep))
    work.apply(replace(work.project, filters=rules), "filter")
    ablation = work.results.ablation(("clam", 1))
    n, whole = work.results[ablation].n.max(), len(work.results[ablation].measurement.time)
    assert f", {n:.0f} of {whole} sweeps" in views.windows_text(work.results, ablation)


async def test_no_uncertainty_reads_as_seconds(shells):
    async with using(shells) as user:
        for key, label in (("7", "± 1 SE"), ("enter", "± 1 SE"), ("8", "± 1σ")):
            await user.press(key)
            assert label in user.screen and "± 1 s" not in user.screen


async def test_loading_a_sheet_says_what_it_matched_and_missed(shells, tmp_path):
    (tmp_path / "sheet.csv").write_text("analysis,is_value\nclam,400000\nsquid,400000\n")
    async with using(shells, size=(160, 40)) as user:
        await user.command("Load a table")
        await user.type("sheet")
        await user.type(str(tmp_path / "sheet.csv"))
        assert "1 of 2 rows matched. It has no row for 2 unknowns: mussel, oyster." in user.screen


def test_a_sheet_that_overrules_the_internal_standard_says_so(shells, tmp_path):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("analysis,internal_standard\nclam,Mg24\nmussel,Ca43\n")
    said = ablatio("reduce", shells, "--sheet", sheet, "--internal-standard", "Ca43").err
    assert "Ca43 is not the internal standard of 1 ablation" in " ".join(said.split())


@pytest.mark.parametrize(
    ("before", "name", "wanted"),
    [
        ("", "nist610", {"NIST610"}),
        ("down space", "bhvo-2g", {"NIST612", "NIST610", "BHVO-2G"}),
    ],
)
async def test_a_name_typed_in_the_calibration_picker_is_chosen(shells, before, name, wanted):
    async with using(shells) as user:
        await user.command("Choose the materials that calibrate")
        await user.press(f"enter {before}")
        await user.type(name)
        assert set(user.work.project.options.standards) == wanted


async def test_windows_replace_the_others_only_after_a_yes(shells):
    async with using(shells) as user:
        await user.press("7 enter f")
        assert "Replace the windows of 3 other ablations?" in user.screen
        await user.press("enter")
        assert not any(a.by_hand for a in user.work.results.ablations)
        await user.press("f y enter")
        assert sum(a.by_hand for a in user.work.results.ablations) == 3


async def test_one_material_typed_into_the_sheet_starts_the_calibration(tmp_path):
    spots = [Spot("first", composition("NIST612")), Spot("clam", SHELL)]
    async with using(written(tmp_path / "plain", spots)) as user:
        assert flag(user.work, "clam", "Sr88") == "uncalibrated"
        await user.press("t")
        await user.type("NIST612")
        strontium = user.work.frame().query("analysis == 'clam' and analyte == 'Sr88'")["value"]
        assert strontium.item() == pytest.approx(SHELL["Sr"] / SHELL["Ca"], rel=0.05)


async def test_the_export_awaits_no_left_out_spot_and_names_what_reduce_would_refuse(shells):
    async with using(shells, size=(160, 40)) as user:
        await user.press("4 X")
        user.work.accept([a.key for a in user.work.results.ablations if not a.choice.left_out])
        await user.press("e v enter")
        assert user.app.message[1] == "good" and "Not yet accepted" not in user.screen
        user.work.set(standards=["NIST614"])
        user.work.flush()
        await user.press("enter")
        assert user.app.message[1] == "bad" and "with a problem" in user.screen
    assert ablatio("reduce", shells).code == 1
