"""The first screen says what was understood, and starts on what is missing."""

from engine.simulation import Spot, composition
from tests.support import SHELL, bracketed, using, written

SHELLS = [Spot(f"shell_rep{n}", SHELL) for n in (1, 2)]


async def test_the_cursor_starts_on_the_first_missing_content(tmp_path):
    async with using(written(tmp_path, bracketed(*SHELLS))) as user:
        assert "6 files · 4 standards, 2 unknowns" in user.screen and "NIST612 ×4" in user.screen
        await user.press("t")
        await user.type("40 wt%")
        assert user.work.results["shell_rep1", 1].unit == "ppm"


async def test_standards_of_no_material_give_counts_until_it_is_chosen(tmp_path):
    spots = [SHELLS[0], Spot("STD_1", composition("NIST612")), SHELLS[1]]
    async with using(written(tmp_path, spots)) as user:
        assert "Results are net counts" in user.screen
        assert (user.work.view["analysis"], user.work.view["field"]) == ("STD_1", "material")
        await user.press("C enter")
        await user.type("NIST612")
        assert not user.work.results.in_counts


async def test_a_file_that_is_left_out_is_named(tmp_path):
    odd = written(tmp_path, [*SHELLS, Spot("odd", SHELL)]) / "odd.csv"
    odd.write_text(odd.read_text().replace("CPS", "Counts"))
    async with using(tmp_path) as user:
        assert "LEFT OUT of the results: 1 file (odd.csv)" in user.screen


async def test_every_screen_opens_on_net_counts(tmp_path):
    async with using(written(tmp_path, SHELLS)) as user:
        for key in "4579":
            await user.press(key)
            assert "cps" in user.screen, key
