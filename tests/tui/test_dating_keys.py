"""From opening a session of zircons to its ages, by keys."""

import re
from dataclasses import replace

from pytest import approx

from benchmarks.ages import CHANNELS, INSTRUMENT
from engine.simulation import Layer, Spot, composition, reference_zircon, zircon
from tests.support import ablatio, using, written

NO_MATRIX = replace(INSTRUMENT, channels=CHANNELS[2:])


def zircons(folder):
    rim, core = zircon(300), zircon(1000)
    grain = Spot("grain", rim, 30, layers=(Layer(14, 60, {a: core[a] - rim[a] for a in rim}),))
    spots = []
    for n in range(4):
        spots += [Spot(f"91500_{n}{letter}", reference_zircon("91500"), 30) for letter in "ab"]
        spots += [Spot(f"Plesovice_{n}", reference_zircon("Plesovice", 600), 30)]
    return written(folder, [*spots[:6], grain, *spots[6:]], NO_MATRIX)


def age_on(screen):
    return float(re.search(r"206/238 age ([\d.]+)", screen)[1])


async def test_a_session_without_glass_goes_from_opening_to_the_age_of_a_core(tmp_path):
    async with using(zircons(tmp_path)) as user:
        assert "U–Pb ages on 91500" in user.screen
        assert "nternal standard" not in user.screen and "net counts" not in user.screen
        await user.press("n")
        assert "two ages" in user.screen and "grain · age" in user.screen
        await user.press(">")
        assert age_on(user.screen) == approx(300, rel=0.03)
        await user.press(">")
        assert age_on(user.screen) == approx(1000, rel=0.03)
        await user.press("H H H")
        assert age_on(user.screen) < 950
        await user.press("v")
        assert "grain · raw" in user.screen
        user.work.set(zones=["rim=0:8s"])
        await user.press("a E")
        assert re.search(r"rim +(29|30)\d", user.screen)
        await user.press("8")
        assert re.search(r"Plesovice +4 +3[34]\d.* 337\.\d", user.screen)


async def test_the_curve_and_the_ratio_standards_are_chosen_by_keys(tmp_path):
    async with using(zircons(tmp_path)) as user:
        await user.press("_ m")
        await user.type("smooth")
        assert re.search(r"Pb206/U238 +91500 +smooth", user.screen)
        await user.press("v l X")
        assert "7 of 8" in user.screen
        await user.press("u C")
        await user.type("Plesovice")
        assert re.search(r"Pb206/U238 +Plesovice .* 4 of 4", user.screen)


async def test_a_ratio_is_chosen_in_a_session_without_zircon(tmp_path):
    glass = composition("NIST610")
    spots = [Spot(name, glass, 30) for name in ("NIST610_1", "rock", "NIST610_2")]
    async with using(written(tmp_path, spots, INSTRUMENT)) as user:
        await user.command("further isotope ratios")
        await user.press("space enter")
        assert len(set(user.work.frame("ratios").ratio)) == 1
        assert "through the run" in user.screen


async def test_other_sessions_see_nothing_of_ratios(otoliths):
    async with using(otoliths) as user:
        await user.press("_")
        assert user.app.page.name == "project"
        await user.press(":")
        assert not [text for text, _ in user.app.dialog.options if "sotope ratio" in text]
        await user.press("escape s G")
        assert "isotope_ratios" not in {setting.group for setting in user.app.page.items()}


def test_reduce_compares_a_check_zircon_and_warns_once_of_slopes(tmp_path):
    said = ablatio("reduce", zircons(tmp_path), "--export", "summary").err
    assert re.search(r"Check Plesovice \(4 ablations\): 3[34]\d.* accepted 337", said)
    assert said.count("still slopes in 1 of 5 spots (grain)") == 1
    assert "UNCALIBRATED" not in said and "Internal standard" not in said
