"""What the system refuses cannot be arranged for every user, so it is acted here."""

from pathlib import Path

import pytest
from support import contents

from engine import AblatioError, open_session
from engine.exports import swap
from engine.project import store

KEY = ("Fish-1_rep1", 1)


def test_in_a_read_only_folder_the_project_goes_to_the_users_own(otoliths, monkeypatch):
    def write_whole(path, data, real=store.write_whole):
        if path.is_relative_to(otoliths):
            raise PermissionError(13, "Permission denied")
        real(path, data)

    monkeypatch.setattr(store, "write_whole", write_whole)
    work = open_session(otoliths, autosave=True)
    work.change(KEY, signal=(30, 50))
    work.close()
    assert str(work.project_file) in work.alerts[0] and not work.project_file.is_relative_to(
        otoliths
    )
    assert open_session(otoliths).results.ablation(KEY).windows.signal == (30, 50)


@pytest.mark.parametrize("failing", [1, 2])
def test_an_export_that_a_spreadsheet_holds_open_stays_as_it_was(otoliths, monkeypatch, failing):
    work, calls = open_session(otoliths), []
    before = contents(work.export(what="summary"))

    def rename(path, target, real=Path.rename):
        calls.append(path)
        if len(calls) == failing:
            raise PermissionError(13, "The file is in use")
        return real(path, target)

    monkeypatch.setattr(swap, "_exchange", lambda *_: False)
    monkeypatch.setattr(Path, "rename", rename)
    work.change(KEY, signal=(30, 50))
    with pytest.raises(AblatioError, match="Close any program"):
        work.export(what="summary")
    assert contents(otoliths / "Results") == before
