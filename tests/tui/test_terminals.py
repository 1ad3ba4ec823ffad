import pytest
from support import ablatio, using

from engine import AblatioError
from tui.app import Ablatio
from tui.ascii import AsciiFilter
from tui.keys import KEYS, remapped
from tui.screens import SCREENS


async def test_with_ascii_every_screen_is_plain(otoliths):
    async with using(otoliths) as user:
        for screen in SCREENS:
            await user.press(KEYS[screen.name].presses[0])
            widgets = [*user.app.stage.rows.values(), *user.app.stage.plots, user.app.stage.grid]
            segments = [
                segment for widget in widgets for strip in widget.strips for segment in strip
            ]
            assert "".join(s.text for s in AsciiFilter().apply(segments, None)).isascii()


async def test_every_hint_is_whole_at_80_columns(otoliths):
    async with using(otoliths) as user:
        for screen in SCREENS:
            await user.press(KEYS[screen.name].presses[0])
            (hint,) = user.app.stage.rows["status"].strips
            assert len(hint.text.strip()) > 20 and "…" not in hint.text


async def test_a_remapped_key_works_and_shows(tmp_path):
    (file := tmp_path / "keys.toml").write_text('help = "&"')
    app = Ablatio(keys=remapped(file))
    async with app.run_test() as pilot:
        await pilot.press("&")
        await pilot.pause()
        assert app.page.name == "help" and "& help" in app.stage.rows["keys"].strips[0].text
    file.write_text('help = "q"')
    with pytest.raises(AblatioError, match="both help and quit"):
        remapped(file)


def test_the_shell_can_complete_commands(monkeypatch):
    for name, text in {
        "_ABLATIO_COMPLETE": "complete_bash",
        "COMP_WORDS": "ablatio rep",
        "COMP_CWORD": "1",
    }.items():
        monkeypatch.setenv(name, text)
    assert ablatio().out.split() == ["report", "reproduce"]
