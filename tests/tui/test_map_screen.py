"""The map screen, by its keys."""

import re

import numpy as np
import pytest
from support import using

from engine.simulated_rasters import write_line_files, write_logged
from tui import look
from tui.screens.palette import palette

ROWS, COLUMNS = np.mgrid[:10, :30]
PICTURE = {
    "Ca43": np.full(ROWS.shape, 1e6),
    "Sr88": np.where(COLUMNS < 15, 1e5, 9e5),
    "Ba138": 1e5 * (1.1 + np.sin(COLUMNS * 0.9 + ROWS * 0.5)),
}


@pytest.fixture
def raster(tmp_path):
    write_logged(tmp_path, PICTURE, alternate=True)
    return tmp_path


def value_at_cursor(user):
    return float(user.app.frame.lines[0][0].split()[1])


async def test_a_raster_opens_on_its_map_and_the_cursor_reads_it_without_redrawing(raster):
    async with using(raster) as user:
        assert user.app.page.name == "maps" and "µm" in user.screen
        window = user.app.frame.picture.window
        assert window.across.dots == pytest.approx(3 * window.down.dots, abs=3)
        await user.press(". l l")
        assert value_at_cursor(user) == pytest.approx(9e5, rel=0.02)
        drawn = user.app.stage.map.recolourings
        await user.press("H H k")
        assert value_at_cursor(user) == pytest.approx(1e5, rel=0.02)
        assert user.app.stage.map.recolourings == drawn
        await user.press("m c")
        await user.type("Sr")
        await user.type("Ca")
        assert value_at_cursor(user) == pytest.approx(0.1, rel=0.02)
        await user.press("m y + + ] ] ] ] ] ] ] ] ]")
        assert "R Sr88  G Ca43  B Ba138" in user.screen and "log" in user.screen
        assert user.app.page.cursor[1] == 29 and not user.app.frame.picture.window.shows((5, 0))


async def test_regions_and_profiles_are_drawn_and_undone(raster):
    async with using(raster) as user:
        await user.press(". l l N enter l l j enter")
        await user.type("core")
        assert user.work.project.maps.regions == ("grain/core=x18:20 y6:7",)
        assert "core: Sr88 " in user.screen and "6 pixels" in user.screen
        await user.press("N down enter")
        await user.type("<5e5")
        await user.type("poor")
        assert user.work.project.maps.regions[1] == "grain/poor=Sr88<500000 cps"
        await user.press("i")
        assert "Ba138" in user.screen and "limit" in user.screen
        await user.press("escape N down down down enter H H H enter enter")
        assert user.app.frame.charts[0].series[0].y[[0, -1]] == pytest.approx([9e5, 1e5], rel=0.02)
        await user.press("d")
        assert not user.work.profile_lines()
        await user.press("u u u u")
        assert not user.work.regions()


async def test_the_map_follows_the_delay(raster):
    async with using(raster) as user:
        before = user.work.maps()[0].delay
        await user.press(". > > >")
        assert user.work.maps()[0].delay == pytest.approx(before + 0.06, abs=0.001)
        assert user.app.frame.picture.layers[0].values[0, 14] > 3e5
        await user.press("a")
        assert "estimated" in user.screen


async def test_files_that_are_lines_are_proposed_and_given_a_scale(tmp_path):
    write_line_files(tmp_path, PICTURE)
    async with using(tmp_path) as user:
        assert "look like the lines" in user.screen
        await user.press("% enter")
        assert "scale unknown" in user.screen
        for keys, value in (("@ down enter", "100"), ("@ down down enter", "10")):
            await user.press(keys)
            await user.type(value)
        assert user.work.maps()[0].pixel_um == pytest.approx((2, 10))
        assert "unknown" not in user.screen


@pytest.mark.parametrize("depth", ["truecolor", "256", "standard", "none", "ascii"])
async def test_high_and_low_differ_in_every_terminal(raster, depth):
    async with using(raster) as user:
        look.use_colours(depth, ascii_only=depth == "ascii")
        await user.press(".")
        row = user.app.stage.map.strips[1]
        (low,), (high,) = row.crop(10, 11), row.crop(60, 61)
        if depth in ("none", "ascii"):
            assert (low.text, high.text) in (("·", "█"), (".", "#"))
        else:
            assert sum(low.style.color.triplet) + 200 < sum(high.style.color.triplet)


async def test_spots_never_meet_maps_ages_or_studies(otoliths):
    async with using(otoliths, size=(160, 120)) as user:
        seen = [text for text, _ in palette(user.app).options if not text.startswith("Start")]
        for keys in ("1", "?", "escape s", "e", "j j j enter"):
            await user.press(keys)
            seen.append(user.screen.replace(str(otoliths), ""))
        words = r"\b(?:maps?|rasters?|ages?|U–Pb|concordia|study|specimens?)\b"
        assert not re.findall(words, " ".join(seen), re.I)


async def test_a_ratio_or_three_colours_start_with_different_analytes(raster):
    async with using(raster) as user:
        await user.press(". m")
        assert user.app.page.analytes == ("Sr88", "Ca43")
        await user.press("m")
        assert len(set(user.app.page.analytes)) == 3


async def test_a_line_of_no_length_is_refused_and_an_empty_region_says_why_once(raster):
    async with using(raster) as user:
        await user.press("N down down down enter enter")
        assert "needs two ends" in user.screen and not user.app.dialog
        await user.press("escape N down enter")
        await user.type(">1e12")
        await user.press("enter i")
        assert user.screen.count("no pixel with a value is in it") == len(PICTURE)
        await user.press("tab tab")
        assert user.app.frame.picture


async def test_a_session_of_lines_alone_offers_nothing_about_spots(tmp_path):
    write_line_files(tmp_path, PICTURE)
    async with using(tmp_path) as user:
        await user.press("%")
        assert "zoom" not in user.screen
        await user.press("enter 1 enter")
        assert user.app.page.name == "maps" and "zoom" in user.screen
        for key in "47":
            await user.press(key)
            assert "has only maps" in user.screen
        await user.press("e")
        assert "TIFFs" in user.screen
        assert not any(word in user.screen for word in ("elementR", "windows", "Figures"))
