from dataclasses import replace

from support import using, written

from benchmarks.ages import CHANNELS, INSTRUMENT
from engine.simulation import Spot, reference_zircon, zircon


def zircons(folder, instrument=INSTRUMENT):
    standards = [Spot(f"91500_{n}", reference_zircon("91500"), 30) for n in range(4)]
    tuff = [Spot(f"tuff_rep{n}", zircon(300), 30) for n in range(4)]
    sand = [Spot(f"sand_rep{n}", zircon(age), 30) for n, age in enumerate((90, 700, 2600))]
    return written(folder, [*standards[:2], *tuff, *sand, *standards[2:]], instrument)


async def test_a_spot_is_selected_traced_left_out_and_taken_back(tmp_path):
    async with using(zircons(tmp_path)) as user:
        await user.press("# c")
        await user.type("tuff")
        assert "tuff: Wetherill" in user.screen and "95% ellipses" in user.screen
        await user.press("g")
        plot, page = user.app.stage.plots[0], user.app.page
        first, replots, before = page.item, plot.replots, [s.text for s in plot.strips]
        await user.press("l")
        second = page.item
        assert second != first and plot.replots == replots
        assert [s.text for s in plot.strips] != before and "◉" in user.screen
        await user.press("+ enter")
        assert user.app.page.name == "samples" and user.app.page.item == second
        await user.press("escape")
        assert "zoomed" in user.screen and page.item == second
        await user.press("- X")
        assert "zoomed" not in user.screen
        assert "n = 3 of 4" in user.screen and "x left out" in user.screen
        await user.press("X")
        assert "n = 4 of 4" in user.screen
        await user.press("v v c")
        await user.type("sand")
        assert "Several ages, so no mean" in user.screen
        await user.press("v P")
        assert "bandwidth" in user.screen and user.app.message[0].startswith("Saved")
        await user.press("v v")
        assert "Weighted mean ages" in user.screen and "several-ages" in user.screen
        assert "91500 (standard)" in user.screen


async def test_without_pb207_there_are_ranked_ages_and_their_density(tmp_path):
    channels = tuple(channel for channel in CHANNELS if channel.analyte != "Pb207")
    async with using(zircons(tmp_path, replace(INSTRUMENT, channels=channels))) as user:
        await user.press("#")
        assert "ranked ages" in user.screen and "207" not in user.app.frame.lines[-1][0]
        await user.press("v")
        assert "KDE" in user.screen and "207/206" not in user.screen


async def test_a_session_without_ages_is_not_offered_them(otoliths):
    async with using(otoliths) as user:
        await user.press("?")
        assert "U–Pb" not in "".join(text for text, _ in user.app.page.paragraphs())
        await user.press("? :")
        await user.type("concordia")
        assert user.app.page.name != "ages"


async def test_the_meaning_of_a_flag_is_whole_at_80_columns(zircons):
    async with using(zircons) as user:
        await user.press("# /")
        await user.type("Granite_rep6")
        assert "as from common lead or lead loss" in user.screen
