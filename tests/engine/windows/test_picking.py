from dataclasses import replace

import numpy as np
import pytest
from support import (
    CHANNELS,
    INSTRUMENT,
    SHELL,
    bracketed,
    simulated,
    standard,
    using,
    value,
    written,
)

from benchmarks.review import tally
from engine import views
from engine.simulation import Layer, Spot, composition
from engine.windows import plateau

KEY = ("shell", 1)
PLAIN = Spot("shell", SHELL)


def why(work, key=KEY):
    return "; ".join(views.reasons(work.results, work.results.ablation(key)))


@pytest.mark.parametrize("sweep", [0.05, 0.4, 2, 6])
@pytest.mark.parametrize("blank", [600, 400_000])
def test_the_pick_lies_on_the_plateau_at_any_sweep_time_and_blank(sweep, blank):
    channels = tuple(replace(c, blank=blank) if c.analyte == "Ca43" else c for c in CHANNELS)
    instrument = replace(INSTRUMENT, channels=channels, sweep=sweep, before=36)
    work = simulated([replace(PLAIN, seconds=60, pulse=sweep < 1)], instrument)
    (ablation,) = work.results.ablations
    (start, end), (_, blank_end) = ablation.windows.signal, ablation.windows.blank
    assert 36 < start < 55 and 84 < end <= 97 and blank_end <= 36


@pytest.mark.parametrize(
    ("trouble", "said"),
    [
        ({"layers": (Layer(11, 14, {"Ba": 56}),)}, "Ba138 8× rise, 31–3"),
        ({"layers": (Layer(0, 4, {"Ba": 90}),)}, "at the surface"),
        ({"burns_through": 14, "layers": (Layer(17, 40, {"Ba": 90}),)}, "lasts"),
    ],
)
def test_what_is_not_the_host_is_left_out(trouble, said):
    work = simulated(bracketed(replace(PLAIN, **trouble), Spot("a", SHELL), Spot("b", SHELL)))
    assert value(work, "shell", "Ba138") == pytest.approx(8, rel=0.04)
    row = work.frame("analyses").set_index("analysis").loc["shell"]
    assert said in (row["review"] if said == "lasts" else row["picked"])


@pytest.mark.parametrize("samples", ["auto", "zoned"])
@pytest.mark.parametrize("seconds", [45, 200])
def test_zoning_is_kept(samples, seconds):
    work = simulated(
        bracketed(replace(PLAIN, seconds=seconds, zoning={"Ba": 0.9, "Sr": 0.4})), samples=samples
    )
    windows = work.results.ablation(KEY).windows
    assert not windows.exclude and windows.signal[1] - windows.signal[0] > seconds - 4


def test_the_setting_says_whether_a_sharp_band_is_zoning():
    spots = bracketed(replace(PLAIN, layers=(Layer(15, 22, {"Ba": 5}),)))
    cuts = [
        simulated(spots, samples=s).results.ablation(KEY).windows.exclude
        for s in ("uniform", "auto", "zoned")
    ]
    assert list(map(len, cuts)) == [1, 0, 0]


def test_a_hand_set_window_is_never_overridden():
    work = simulated(bracketed(replace(PLAIN, layers=(Layer(11, 14, {"Ba": 56}),))))
    work.change(KEY, signal=(25, 50))
    work.set(samples="uniform", method="lasertram")
    windows = work.results.ablation(KEY).windows
    assert (windows.signal, windows.exclude) == ((25, 50), ())


def test_a_misnamed_standard_and_an_odd_replicate_are_told():
    swapped = Spot("NIST612_9", composition("NIST610"))
    replicates = [Spot(f"fish_rep{n}", SHELL | {"Sr": 1200 + 500 * (n == 2)}) for n in range(4)]
    work = simulated([*bracketed(*replicates), swapped, standard(5)])
    assert "named NIST612 but looks like NIST610" in why(work, (swapped.name, 1))
    work = simulated(bracketed(*replicates))
    assert "unlike its replicates: Sr88" in why(work, ("fish_rep2", 1))
    assert not why(work, ("fish_rep1", 1))
    review = work.frame("analyses").set_index("analysis")["review"]
    assert review["fish_rep2"] == why(work, ("fish_rep2", 1))


def test_the_queue_catches_what_is_off_and_spares_what_is_clean():
    counts = tally(24)
    assert counts["off and flagged"] >= 0.95 * counts["off"] > 10
    assert counts["clean and flagged"] <= 0.1 * counts["clean"]


async def test_a_clean_session_of_200_spots_takes_four_keys(tmp_path):
    spots = [standard(n) if n % 20 == 0 else Spot(f"spot_{n}", SHELL) for n in range(201)]
    async with using(
        written(tmp_path, spots, replace(INSTRUMENT, sweep=1.0)), is_value=4e5
    ) as user:
        user.app.export = "summary"
        await user.press("6 A e enter")
        assert all(ablation.accepted for ablation in user.work.results.ablations)
    assert (tmp_path / "Results/results.csv").exists()


async def test_one_key_walks_the_doubtful_from_the_worst(glass):
    async with using(glass) as user:
        await user.press("6 A")
        assert "2 in doubt" in user.screen
        seen = []
        for _ in range(2):
            await user.press("n")
            seen.append(user.app.page.item.label)
        assert sorted(seen) == ["shard_10", "shard_6"]


def test_the_bright_start_of_a_decaying_signal_is_trimmed():
    net = np.exp(-0.008 * np.arange(120))
    first = plateau.settling(net, fall=0.008)
    assert net[first] <= plateau.OVERSHOOT * np.median(net) < net[first - 1]
