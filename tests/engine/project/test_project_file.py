import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import AblatioError, open_session
from engine.project import store
from engine.project.choices import with_choices
from engine.project.decisions import FORMAT, Choice, Project
from engine.project.options import Options

KEY = ("Fish-1_rep1", 1)
SPANS = st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 2)
CHOICES = st.builds(Choice, signal=SPANS, sample=st.text(), left_out_analytes=st.tuples(st.text()))


def edited(folder, *signals):
    work = open_session(folder, autosave=True)
    for signal in signals:
        work.change(KEY, signal=signal)
        work.flush()
    work.close()


def signal_in(path):
    return open_session(path).results.ablation(KEY).windows.signal


@given(st.dictionaries(st.tuples(st.text(), st.integers(1, 9)), CHOICES, max_size=3))
def test_any_project_survives_saving(choices):
    project = with_choices(Project(FORMAT, ".", Options()), choices)
    assert store.decode(store.encode(project), "") == project


def test_a_moved_folder_opens_with_its_decisions(otoliths, tmp_path):
    edited(otoliths, (30, 50))
    assert signal_in(otoliths.rename(tmp_path / "elsewhere")) == (30, 50)


def test_a_damaged_file_falls_back_and_says_so(otoliths):
    edited(otoliths, (30, 50), (31, 50))
    (otoliths / "ablatio.json").write_text('{"format": 1, "sour')
    assert signal_in(otoliths) == (30, 50)
    assert "damaged" in open_session(otoliths).alerts[0]


def test_a_newer_project_is_refused_and_untouched(otoliths):
    text = json.dumps({"format": FORMAT + 1, "source": "."})
    (otoliths / "ablatio.json").write_text(text)
    with pytest.raises(AblatioError, match="newer"):
        open_session(otoliths, autosave=True)
    assert (otoliths / "ablatio.json").read_text() == text


def test_a_second_opener_is_read_only_and_told_who_holds_it(otoliths):
    first, second = (open_session(otoliths, autosave=True) for _ in range(2))
    with pytest.raises(AblatioError, match=r"read-only.*process"):
        second.change(KEY, signal=(30, 50))
    first.close()


def test_raw_files_that_change_are_named_and_keep_their_decisions(otoliths):
    edited(otoliths, (30, 50))
    fish = otoliths / "samples" / "Fish-1"
    (fish / "Fish-1_rep1.csv").rename(fish / "first.csv")
    (fish / "Fish-1_rep2.csv").unlink()
    shutil.copy(otoliths / "samples/Fish-3/Fish-3_rep1.csv", fish / "Fish-1_rep3.csv")
    work = open_session(otoliths)
    renamed, changed, missing = work.alerts
    assert "first.csv" in renamed and "rep3" in changed and "rep2" in missing
    assert work.results.ablation(("first", 1)).windows.signal == (30, 50)


def test_a_project_whose_files_are_all_out_of_reach_is_not_rewritten(glass, tmp_path):
    open_session(glass, autosave=True).close()
    saved = (glass / "ablatio.json").read_bytes()
    (glass / "session.csv").rename(tmp_path / "away.csv")
    open_session(glass, autosave=True).close()
    assert (glass / "ablatio.json").read_bytes() == saved
