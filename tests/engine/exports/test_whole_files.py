"""A write that fails half way leaves the earlier file, and nothing else."""

import gc
import signal
from contextlib import contextmanager

import pytest
from support import SHELL, bracketed, contents, written

from engine import (
    AblatioError,
    convert,
    open_session,
    reduce_study,
    write_bundle,
    write_figures,
    write_report,
    write_workbook,
)
from engine.project import home, profiles
from engine.simulation import Spot

resource = pytest.importorskip("resource")


@contextmanager
def room_for(size):
    """No file of this process can grow past this, as on a full disk."""
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


WRITERS = {
    "report": lambda work, out: write_report(work, out / "a.pdf"),
    "figure": lambda work, out: write_figures(work, out, ["trace"], ["fish"]),
    "xlsx": lambda work, out: write_workbook(work, out / "a.xlsx"),
    "ods": lambda work, out: write_workbook(work, out / "a.ods"),
    "bundle": lambda work, out: write_bundle(work, out / "a.zip"),
    "profile": lambda work, out: profiles.save("lab", work.project),
    "converted": lambda work, out: convert(
        out.parent / "tables/results.csv", "g/g", out=out / "a.csv"
    ),
    "split": lambda work, out: work.split(out),
    "export": lambda work, out: work.export(out, "summary"),
    "study": lambda work, out: reduce_study(work.session.root.parent, out, "summary"),
}


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("kind", WRITERS)
def test_a_full_disk_leaves_the_earlier_file(tmp_path, kind):
    folder = written(tmp_path / "study/day", bracketed(Spot("fish", SHELL)))
    work, out = open_session(folder, unit="mmol/mol"), tmp_path / "out"
    work.export(tmp_path / "tables", "summary")
    if kind == "report":  # it is slow to draw twice
        out.mkdir()
        (out / "a.pdf").write_text("earlier")
    else:
        WRITERS[kind](work, out)
    before = contents(tmp_path), contents(home.home())
    with pytest.raises(AblatioError, match="too large"), room_for(40):
        WRITERS[kind](work, out)
    gc.collect()  # what was left open would now complain
    assert (contents(tmp_path), contents(home.home())) == before


def test_a_link_is_written_through_and_permissions_stay(tmp_path):
    work = open_session(written(tmp_path / "day", bracketed()))
    (real := tmp_path / "real.xlsx").touch(0o600)
    (link := tmp_path / "link.xlsx").symlink_to(real)
    write_workbook(work, link)
    assert link.is_symlink() and real.stat().st_size and real.stat().st_mode & 0o777 == 0o600
