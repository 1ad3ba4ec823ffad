"""The help and the output of `reduce` stay easy to take in."""

from math import ceil

from support import SHELL, ablatio, standard, written

from engine.simulation import Layer, Spot


def test_the_help_leads_with_the_usual_flags_and_ends_with_examples():
    text = ablatio("reduce", "--help").out
    assert "Options:" not in text, "a flag is in no group of tui/flag_groups.py"
    assert "--is-value" in "\n".join(text.splitlines()[:20])
    assert text.splitlines()[-1].strip().startswith("ablatio reduce")


def test_a_troubled_session_fits_a_screen_unless_all_is_asked_for(tmp_path):
    glasses = [
        standard(n, name) for name in ("NIST612", "NIST610", "BCR-2G", "GSD-1G") for n in range(3)
    ]
    shells = [Spot(f"shell{n}", SHELL, layers=(Layer(0, 16, {"Ba": 12 + n}),)) for n in range(12)]
    missed = [Spot(f"missed{n}", SHELL, efficiency=0) for n in range(6)]
    folder = written(tmp_path, [*glasses, *shells, *missed, standard(9)])
    brief, whole = (
        ablatio("reduce", folder, "--export", "summary", *more).err for more in ((), ("--verbose",))
    )
    assert sum(ceil(len(line) / 80) for line in brief.splitlines()) <= 23
    assert all(words in brief for words in ("NIST612", "Check BCR-2G", "need a look", "no result"))
    assert "missed5 has no result" in whole and "GSD-1G (check)" in whole
