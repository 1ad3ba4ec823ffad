import pytest
from rich.segment import Segment
from support import User, ablatio

from engine import AblatioError, copy_example
from tui.app import Ablatio
from tui.ascii import AsciiFilter
from tui.keys import KEYS, remapped
from tui.screens import SCREENS


@pytest.mark.parametrize(
    ("example", "names"),
    [
        ("otoliths", [screen.name for screen in SCREENS]),
        ("forams", ["overview", "filters"]),
        ("zircons", ["project", "ages", "ratios", "quality"]),
        ("map", ["maps", "project", "results", "export"]),
    ],
)
async def test_screens_are_plain_with_ascii_and_hints_are_whole_at_80_columns(
    tmp_path, example, names
):
    app = Ablatio(copy_example(example, tmp_path), ascii_only=True)
    async with app.run_test() as pilot:
        user = User(app, pilot)
        await user.settle()
        for name in names:
            await user.press(KEYS[name].presses[0])
            (plain,) = AsciiFilter().apply([Segment(user.screen)], None)
            assert plain.text.isascii()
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
