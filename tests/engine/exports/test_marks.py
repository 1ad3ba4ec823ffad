"""A doubtful number does not pass for a sound one in any table for people."""

import openpyxl
import pytest
from msgspec.structs import replace
from support import SHELL, ablatio, bracketed, rows, simulated, standard, using, written

from engine import views, write_report, write_workbook
from engine.exports.pages import Pages
from engine.simulation import Spot

SPOTS = bracketed(Spot("clam", SHELL), Spot("scrap", SHELL), standard(1, "NIST610"))
SCRAP = {"signal": (30, 32)}


@pytest.fixture
def work():
    work = simulated(SPOTS)
    work.change(("scrap", 1), **SCRAP)
    return work


@pytest.fixture
def lone():
    """One standard, so that every value is flagged."""
    return simulated([standard(1), Spot("clam", SHELL)])


def printed(work, tmp_path, monkeypatch):
    texts = []
    monkeypatch.setattr(Pages, "_text", lambda _, x, text, *size, **style: texts.append(text))
    write_report(work, tmp_path / "report.pdf")
    return texts


def test_the_wide_table_ends_in_the_reason_until_it_is_accepted(work):
    table = work.frame("samples").set_index("sample")
    assert list(table.columns[-2:]) == ["review", "flags"]
    assert "signal lasts 2 s" in table.review["scrap"] and not table.review["clam"]
    assert table["Sr88 (ppm)"]["scrap"] == pytest.approx(SHELL["Sr"], rel=0.1)
    work.accept(("scrap", 1))
    assert not work.frame("samples").review.any()


def test_a_mean_has_the_marks_only_of_what_went_into_it(work):
    work.change([("clam", 1), ("scrap", 1)], sample="both")
    assert work.frame("samples").review[0].startswith("scrap: signal lasts")
    work.change(("scrap", 1), left_out=True)
    assert work.frame("samples").loc[0, ["review", "flags"]].tolist() == ["", ""]


def test_the_workbook_sets_flagged_numbers_off_and_keeps_them_numbers(lone, work, tmp_path):
    def cells(work, sample):
        page = openpyxl.load_workbook(write_workbook(work, tmp_path / "a.xlsx"))["results"]
        row = next(row for row in page.rows if row[0].value == sample)
        return {title.value: cell for title, cell in zip(page[1], row, strict=True)}

    flagged = cells(lone, "clam")
    assert flagged["Sr88 (ppm)"].value == pytest.approx(SHELL["Sr"], rel=0.05)
    assert flagged["Sr88 (ppm)"].font.italic and "single-standard" in flagged["flags"].value
    assert cells(work, "scrap")["sample"].font.italic
    assert not any(cell.font.italic for cell in cells(work, "clam").values())


def test_a_flagged_figure_has_a_star_and_its_meaning(lone):
    listing = views.results_listing(lone.results, by_sample=True)
    assert all(cell.endswith("*") for cell in listing.cells(listing.items[0])[1:])
    assert "neither drift nor scatter" in views.marks_text(lone.results, listing.items[0], "Sr88")


async def test_the_results_screen_marks_a_scrap_and_gives_the_reason(tmp_path):
    async with using(written(tmp_path, SPOTS)) as user:
        user.work.change(("scrap", 1), **SCRAP)
        await user.press("7 down")
        assert "! scrap" in user.screen and "! clam" not in user.screen
        assert "signal lasts 2 s" in user.screen


def test_the_report_opens_with_every_check_and_marks_the_scrap(work, tmp_path, monkeypatch):
    texts = printed(work, tmp_path, monkeypatch)
    checks = texts[texts.index("Checks by analyte") : texts.index("Methods")]
    assert {"NIST610 ×1", "Mg24", "Al27", "Mn55", "Sr88", "Ba138"} <= set(checks)
    assert "! scrap" in texts and "clam" in texts
    assert "signal lasts 2 s" in " ".join(texts[texts.index("Review") :])


def test_the_report_heads_ratios_apart_from_contents(work, tmp_path, monkeypatch):
    work.apply(replace(work.project, options=replace(work.project.options, is_value=None)), "")
    assert {"Ba138/Ca µg/g", "Ba138 ppm"} <= set(printed(work, tmp_path, monkeypatch))


def test_two_sd_stand_beside_two_se_after_the_usual_columns(work):
    usual = {name: list(work.frame(name).columns) for name in ("results", "samples")}
    work.set(export_2sd=True)
    long, wide = work.frame("results"), work.frame("samples").set_index("sample", drop=False)
    assert list(long.columns) == [*usual["results"], "2se", "2sd"]
    assert list(wide.columns[: len(usual["samples"])]) == usual["samples"]
    row = long.query("analysis == 'clam' and analyte == 'Sr88'").iloc[0]
    sweeps = work.results["clam", 1].sweeps()[:, work.results.analytes.index("Sr88")]
    wanted = pytest.approx([2 * row.u_internal, 2 * sweeps.std(ddof=1)])
    assert [row["2se"], row["2sd"]] == wanted
    assert wide.loc["clam", ["Sr88 2 SE (ppm)", "Sr88 2 SD (ppm)"]].tolist() == wanted


@pytest.mark.parametrize(
    ("table", "column"), [("results.csv", "2sd"), ("samples.csv", "Sr88 2 SD (mmol/mol)")]
)
def test_two_sd_is_converted_with_its_value(otoliths, tmp_path, table, column):
    for folder, unit in (("mass", "g/g"), ("molar", "mmol/mol")):
        flags = "--unit", unit, "--set", "export_2sd=true"
        ablatio("reduce", otoliths, *flags, "--out", tmp_path / folder)
    out = tmp_path / "converted.csv"
    ablatio("convert", tmp_path / "mass" / table, "--unit", "mmol/mol", "--out", out)
    got, wanted = ([float(r[column]) for r in rows(p)] for p in (out, tmp_path / "molar" / table))
    assert got == pytest.approx(wanted)
