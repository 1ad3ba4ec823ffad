"""What lies about in a folder stops nothing; what does stop it names the flag that helps."""

from dataclasses import replace

import pytest

from engine.simulation import Spot, simulate, write_analysis
from tests.support import INSTRUMENT, SHELL, ablatio, bracketed, rows, written

SPOTS = bracketed(*(Spot(f"shell{n}", SHELL) for n in (1, 2)))
DAMAGE = {
    "emptied": lambda text: "",
    "aborted": lambda text: "\n".join(text.splitlines()[:6]),
    "in counts": lambda text: text.replace("CPS", "Counts"),
}


def reduce(folder, *flags):
    return ablatio("reduce", folder, "--export", "summary", *flags)


@pytest.mark.parametrize("damage", DAMAGE)
def test_an_odd_file_is_named_and_changes_no_other_result(tmp_path, damage):
    odd = written(tmp_path, SPOTS) / "shell2.csv"
    assert reduce(tmp_path, "--set-aside", odd.name).code == 0
    without = rows(tmp_path / "Results/results.csv")
    odd.write_text(DAMAGE[damage](odd.read_text()))
    outcome = reduce(tmp_path)
    assert outcome.code == 0 and odd.name in outcome.err
    assert rows(tmp_path / "Results/results.csv") == without


def test_files_of_another_method_give_net_counts_when_asked(tmp_path):
    (zircon,) = simulate([Spot("zircon", SHELL)], INSTRUMENT, 1)
    zircon = replace(
        zircon, analytes=("Pb206", "U238"), intensity=zircon.intensity[:, 4:], dwell={}
    )
    write_analysis(zircon, written(tmp_path, SPOTS) / "zircon.csv", "agilent")
    outcome = reduce(tmp_path, "--internal-standard", "Ca43")
    assert outcome.code == 0 and "zircon.csv, where Ca43 was not measured" in outcome.err
    assert reduce(tmp_path, "--unit", "cps").code == 0
    values = {
        (r["analysis"], r["analyte"]): r["value"] for r in rows(tmp_path / "Results/results.csv")
    }
    assert float(values["zircon", "Pb206"]) > 0 and values["zircon", "Sr88"] == ""


def test_a_named_standard_without_signal_is_refused(tmp_path):
    written(tmp_path, [replace(SPOTS[0], efficiency=0), *SPOTS[2:4]])
    outcome = reduce(tmp_path, "--standard", "NIST612")
    assert outcome.code == 1 and "no standard can be used" in outcome.err
    assert reduce(tmp_path, "--standard", "NIST612", "--unit", "cps").code == 0


def test_the_sheet_of_another_session_is_refused_with_the_flag_that_skips_it(tmp_path):
    (written(tmp_path, SPOTS) / "old sheet.csv").write_text("analysis,role\ncoral,unknown\n")
    outcome = reduce(tmp_path)
    assert outcome.code == 1 and "--set-aside 'old sheet.csv'" in outcome.err
    assert reduce(tmp_path, "--set-aside", "old sheet.csv").code == 0
