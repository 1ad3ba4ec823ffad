"""Acceptance goes out with `analyses.csv`, and comes back with it."""

import shutil
from pathlib import Path

import pytest
from support import rows

from engine import AblatioError, edits, open_session


def with_sheet(work, tmp_path, text):
    (tmp_path / "sheet.csv").write_text(text)
    edits.load_table(work, "sheet", tmp_path / "sheet.csv")
    return [ablation.label for ablation in work.results.ablations if ablation.accepted]


@pytest.mark.parametrize("step", [1, 2, 100])
def test_an_export_reads_back_to_the_same_tables_in_a_fresh_copy(otoliths, tmp_path, step):
    copy = Path(shutil.copytree(otoliths, tmp_path / "copy"))
    work = open_session(otoliths)
    work.change(("Fish-1_rep1", 1), exclude=[(40, 42)])
    work.change(("Fish-1_rep2", 1), blank=(2, 12))
    work.accept([ablation.key for ablation in work.results.ablations[::step]])
    first = work.export(tmp_path / "first", "summary")
    second = open_session(copy, sheet=first / "analyses.csv").export(tmp_path / "second", "summary")
    for table in ("results.csv", "analyses.csv"):
        assert rows(second / table) == rows(first / table)
    assert any(row["picked"] for row in rows(second / "analyses.csv"))


def test_yes_accepts_the_automatic_windows_and_no_takes_that_back(otoliths, tmp_path):
    work = open_session(otoliths)
    picked = work.results.ablation(("Fish-1_rep1", 1)).windows
    both = "analysis,accepted\nFish-1_rep1,Yes\nFish-1_rep2,yes\n"
    assert sorted(with_sheet(work, tmp_path, both)) == ["Fish-1_rep1", "Fish-1_rep2"]
    assert work.results.ablation(("Fish-1_rep1", 1)).windows == picked
    one = "analysis,accepted\nFish-1_rep1,no\nFish-1_rep2,\n"
    assert with_sheet(work, tmp_path, one) == ["Fish-1_rep2"]
    work.undo()
    assert work.results.ablation(("Fish-1_rep1", 1)).accepted


def test_an_accepted_window_takes_no_cut_that_its_row_lacks(otoliths, tmp_path):
    work = open_session(otoliths)
    work.change(("Fish-1_rep1", 1), exclude=[(40, 42)])
    sheet = "analysis,signal_start,signal_end,accepted\nFish-1_rep1,35,50,yes\n"
    assert with_sheet(work, tmp_path, sheet) == ["Fish-1_rep1"]
    windows = work.results.ablation(("Fish-1_rep1", 1)).windows
    assert (windows.signal, windows.exclude) == ((35, 50), ())


def test_another_word_is_refused_with_its_line(otoliths, tmp_path):
    with pytest.raises(AblatioError, match="line 2: accepted is 'maybe'"):
        with_sheet(open_session(otoliths), tmp_path, "analysis,accepted\nFish-1_rep1,maybe\n")
