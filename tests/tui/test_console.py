import sys

import pytest

from tui import console


def test_progress_is_wiped_without_escape_codes(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    console.progress(1000, 2000)
    console.say("Done")
    line = ""
    for part in capsys.readouterr().err.removesuffix("\n").split("\r"):
        line = part + line[len(part) :]
    assert line.rstrip() == "Done"


@pytest.mark.parametrize(("platform", "typed"), [("win32", '"a b.csv"'), ("linux", "'a b.csv'")])
def test_advice_is_quoted_for_the_systems_shell(monkeypatch, platform, typed):
    monkeypatch.setattr(sys, "platform", platform)
    assert console.quoted("a b.csv") == typed and console.quoted("a.csv") == "a.csv"
