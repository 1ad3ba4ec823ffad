import json
import shutil
import zipfile

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from support import INSTRUMENT, SHELL, ablatio, bracketed, contents, rows, using

from engine import (
    open_session,
    reproduce,
    views,
    write_bundle,
    write_figures,
    write_report,
    write_workbook,
)
from engine.exports.methods_text import methods_text
from engine.simulation import Spot, simulate, write_table

AWKWARD = ["=1+1", "[bold]x", "../x", "a:b", "$a_$ {b}", "nul"]


@pytest.fixture
def awkward(tmp_path):
    path = tmp_path / "inside" / "session.csv"
    write_table(simulate(bracketed(*(Spot(name, SHELL) for name in AWKWARD)), INSTRUMENT), path)
    return path


def rewritten(bundle, name, change):
    with zipfile.ZipFile(bundle) as archive:
        members = {own: archive.read(own) for own in archive.namelist()}
    with zipfile.ZipFile(bundle, "w") as archive:
        for own, data in (members | {name: change(members.get(name, b""))}).items():
            archive.writestr(own, data)
    return bundle


@pytest.mark.parametrize("flags", [[], ["--minimal"], ["--analyte", "Sr"]])
@pytest.mark.parametrize("example", ["otoliths", "glass", "forams"])
def test_a_bundle_reproduces_elsewhere_after_the_data_are_deleted(
    request, tmp_path, example, flags
):
    folder, bundle = request.getfixturevalue(example), tmp_path / "elsewhere" / "paper.zip"
    strontium = open_session(folder).frame().query("analyte == 'Sr88'")["value"].tolist()
    assert ablatio("bundle", folder, "--out", bundle, *flags).code == 0
    shutil.rmtree(folder)
    assert "numbers agree" in ablatio("reproduce", bundle).out
    again = open_session(bundle)
    assert again.frame().query("analyte == 'Sr88'")["value"].tolist() == pytest.approx(strontium)
    assert (len(again.results.analytes) == 2) == ("--analyte" in flags)


def test_a_number_that_differs_is_named_with_how_much(glass):
    def raised(data):
        head, first, rest = data.decode().split("\n", 2)
        cells = first.split(",")
        return "\n".join(
            [head, ",".join([*cells[:6], str(float(cells[6]) * 1.01), *cells[7:]]), rest]
        )

    outcome = ablatio(
        "reproduce", rewritten(write_bundle(open_session(glass)), "results.csv", raised)
    )
    assert outcome.code == 1 and "GSD-1G_1 #1 Si29 value" in outcome.out and "-0.99%" in outcome.out


@pytest.mark.parametrize("name", ["../evil.txt", "/evil.txt", "C:\\evil.txt", "ablatio.json"])
def test_a_bundle_cannot_reach_outside_its_folder(glass, tmp_path, name):
    bundle = write_bundle(open_session(glass), tmp_path / "b.zip")
    assert not reproduce(bundle).differences
    rewritten(
        bundle, name, lambda data: json.dumps(json.loads(data or "{}") | {"source": "../glass"})
    )
    before = contents(tmp_path)
    outcome = ablatio("reduce", bundle)
    assert (
        outcome.code == 1
        and "leads out of its folder" in outcome.err
        and contents(tmp_path) == before
    )


def test_awkward_names_stay_text_and_steer_no_path(awkward, tmp_path):
    work = open_session(awkward)
    out = work.export()
    write_report(work), work.split()
    figures = write_figures(work, kinds=["trace"], analyses=AWKWARD[2:5], analytes=["Sr"])
    assert len(figures) == 3 and [path.name for path in tmp_path.iterdir()] == ["inside"]
    assert all(not set(path.name) & set('<>:"\\|?*') for path in awkward.parent.rglob("*"))
    assert rows(out / "samples.csv")[0]["sample"] == "'=1+1"
    assert [
        a.analysis
        for a in open_session(awkward, sheet=out / "analyses.csv").results.unknowns_and_checks
    ] == AWKWARD
    page = openpyxl.load_workbook(write_workbook(work))["results"]
    assert (page["A2"].value, page["A2"].data_type, page.freeze_panes) == ("=1+1", "s", "B2")


async def test_awkward_names_stay_text_on_screen(awkward):
    async with using(awkward) as user:
        for key in "167":
            await user.press(key)
            assert all(name in user.screen for name in AWKWARD)


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_the_workbook_holds_real_numbers(glass, tmp_path, extension):
    assert ablatio("workbook", glass, "--out", tmp_path / f"b.{extension}").code == 0
    book = CalamineWorkbook.from_path(tmp_path / f"b.{extension}")
    assert book.sheet_names[:5] == ["results", "uncertainties", "limits", "quality", "settings"]
    titles, _, shard, *_ = book.get_sheet_by_name("results").to_python()
    assert shard[titles.index("Rb85 (ppm)")] == pytest.approx(120, rel=0.05)


def test_every_kind_of_figure_is_drawn_with_superscripts(forams):
    work = open_session(forams, keep="Sr88 > 0", image="svg", standards="NIST610, NIST612")
    work.change(("STD-1", 3), role="check", material="NIST614")
    work.change(("Shell-1", 1), mode="transect")
    work.change(("Shell-2", 1), mode="line")
    work.set(monitor="NIST612")
    names = ["Shell-1", "Shell-2", "Shell-3"]
    saved = [
        write_figures(
            work,
            kinds=[kind],
            analyses=names if kind in ("transect", "profile", "replicates") else names[:1],
            analytes=["Al", "Sr"][: 1 + (kind == "crossplot")],
        )[0]
        for kind in views.figure_kinds(work.results)
    ]
    assert all(
        "²⁷Al" in path.read_text("utf-8") for path in saved if not path.name.startswith("run")
    )
    assert len(open_session(forams).session.notes) == len(work.session.notes)


def test_the_methods_paragraph_follows_the_settings(glass):
    assert ablatio("report", glass, "--out", glass / "r.pdf").code == 0
    assert (glass / "r.pdf").read_bytes().startswith(b"%PDF")
    ours = (glass / "r-methods.txt").read_text("utf-8")
    theirs = methods_text(
        open_session(glass, method="lasertram", drift="off", keep="Zr90 < 900").results
    )
    assert (
        "summed net counts" in ours
        and "GSD-1G (n = 8; values from" in ours
        and "straight line" in ours
    )
    assert (
        "median of the sweeps" in theirs
        and "No drift correction" in theirs
        and "Zr90 < 900" in theirs
    )


def test_compare_finds_what_a_method_or_a_decision_changes(otoliths, tmp_path):
    outcome = ablatio(
        "compare",
        otoliths,
        "--method",
        "ablatio",
        "--method",
        "elementr",
        "--out",
        tmp_path / "c.csv",
    )
    differing = {row["analyte"] for row in rows(tmp_path / "c.csv") if row["differs"] == "yes"}
    assert "elementr against ablatio" in outcome.out and "Zn66" in differing
    ablatio("reduce", otoliths, "--export", "summary")
    assert (
        " 0 of "
        in ablatio("compare", otoliths, otoliths / "Results/ablatio.json").out.splitlines()[1]
    )


async def test_keys_save_the_plot_the_other_products_and_compare(glass):
    async with using(glass) as user:
        await user.press("4 P P e j enter j j j enter enter Z m down down enter")
        assert "lasertram against this" in user.screen
    assert len(list((glass / "Figures").glob("*.png"))) == 2
    assert {path.name for path in (glass / "Reports").glob("g*")} == {"glass.xlsx", "glass.zip"}
