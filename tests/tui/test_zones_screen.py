from support import SHELL, bracketed, using, written

from engine import open_session
from engine.project.zones import zones_text
from engine.simulation import Layer, Spot


async def test_zones_are_added_moved_renamed_reversed_removed_and_undone(tmp_path):
    folder = written(tmp_path, bracketed(Spot("a", SHELL), Spot("b", SHELL)))
    async with using(folder, is_value=400_000) as user:
        await user.press("?")
        assert "Zones" not in "".join(text for text, _ in user.app.page.paragraphs())
        await user.press("? 4 E N")
        await user.type("core=0:50um")
        assert "need the laser's speed" in user.screen
        await user.press("escape @")
        await user.type("5")
        await user.press("N")
        await user.type("core=0:50um")
        assert "━core━" in user.screen
        before = user.screen
        await user.press("L")
        assert user.screen != before and user.work.project.zones[0].end != "50um"
        await user.press("u m l ~")
        a, b = (user.work.results.ablation((name, 1)).choice for name in "ab")
        assert zones_text(user.work.project.zones) == "core=0um:50um"
        assert a.reversed and a.zones[0].end != "50um" and not (b.zones or b.reversed)
        await user.command("Rename the zone")
        await user.type("[b]{x}")
        await user.press("j d")
        assert set(user.work.frame("zones").zone) == {"[b]{x}"}
        assert set(user.work.frame("zones").analysis) == {"a"}
        await user.press("a k i")
        assert "[b]{x}" in user.screen
    assert set(open_session(folder).frame("zones").analysis) == {"a", "b"}


async def test_it_opens_on_the_analyte_that_is_zoned(tmp_path):
    fish = Spot("fish", SHELL, 100, layers=(Layer(0, 40, {"Ba": 10}),))
    async with using(written(tmp_path, bracketed(fish)), is_value=400_000, samples="zoned") as user:
        await user.press("4 E")
        assert "Ba138 (ppm)" in user.screen
