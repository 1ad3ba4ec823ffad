"""Files and folders whose names are not UTF-8, as an old Windows share has them."""

import os
import sys

import pytest
from support import SHELL, ablatio, bracketed, rows, using, written

from engine import open_session, reproduce, write_bundle, write_figures, write_report
from engine import write_workbook as workbook
from engine.project import home
from engine.simulation import Spot
from tui.screens import SCREENS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")


def old(name):
    return os.fsdecode(name.encode("cp1252"))


@pytest.fixture
def folder(tmp_path):
    folder = written(tmp_path / old("rivière"), bracketed(Spot("a", SHELL), Spot("b", SHELL)))
    (folder / "a.csv").rename(folder / old("créek.csv"))
    (fish := folder / "samples" / old("Père")).mkdir(parents=True)
    (folder / "b.csv").rename(fish / old("bé.csv"))
    (folder / old("espèces.csv")).write_text("sample,river\ncréek,Rhône\n", "utf-8")
    (folder / old("données.csv")).write_text("analysis,is_value\ncréek,400000\nbé,4e5\n", "utf-8")
    return folder


def test_the_project_and_every_export_spell_them_as_windows_did(folder):
    work = open_session(folder, autosave=True, specimens=folder / old("espèces.csv"))
    work.change(("créek", 1), signal=(30, 50))
    work.flush()
    assert work.save_state == "saved" and home.recent() == [work.project_file]
    work.close()
    out = work.export()
    assert {"créek", "Père"} <= {row["sample"] for row in rows(out / "results.csv")}
    for project in (folder, out / "ablatio.json"):
        again = open_session(project)
        assert again.results.ablation(("créek", 1)).windows.signal == (30, 50)
        assert not again.alerts and again.session.notes == work.session.notes
    assert not reproduce(write_bundle(work)).differences
    assert write_report(work).name == "rivière.pdf" and workbook(work).is_file()
    assert write_figures(work, kinds=["trace"], analyses=["créek"])
    assert (work.split() / "créek.csv").is_file()


def test_commands_take_and_print_them(folder):
    study = ablatio("study", folder.parent, "--export", "summary")
    assert {row["session"] for row in rows(folder.parent / "Results/results.csv")} == {"rivière"}
    aside = ablatio("reduce", folder, "--set-aside", old("bé.csv"), "--export", "summary")
    assert "bé" not in {row["analysis"] for row in rows(folder / "Results/results.csv")}
    seen = ablatio("inspect", folder / old("créek.csv"))
    assert "rivière/créek.csv" in seen.out and "rivière" in aside.err
    assert (study.code, aside.code) == (0, 0) and (study.err + aside.err).encode()


def test_a_lone_file_reopens_and_a_namesake_in_utf_8_is_not_lost(folder):
    (folder / "créek.csv").write_bytes((folder / "NIST612_1.csv").read_bytes().replace(b"1", b"2"))
    assert {"créek.csv", "cr%E9ek.csv"} <= open_session(folder).scanner.files().keys()
    work = open_session(folder / old("créek.csv"), autosave=True)
    work.change(work.results.ablations[0].key, signal=(30, 50))
    work.close()
    for path in (folder / old("créek.csv"), work.project_file):
        assert open_session(path).results.ablations[0].windows.signal == (30, 50)


async def test_every_screen_can_be_sent_to_a_terminal(folder):
    async with using(folder, size=(160, 50)) as user:
        shown = ""
        for screen in SCREENS:
            user.app.dialog = None
            user.app.attempt(lambda name=screen.name: user.app.go(name))
            await user.settle()
            shown += user.screen
        assert "rivière".encode() in shown.encode() and "créek" in shown
