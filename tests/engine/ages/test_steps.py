"""A core under a rim is brought to review; zoning and fractionation are not."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from benchmarks.ages import CHANNELS, INSTRUMENT, dated_session
from engine.ages.spots import ages_of
from engine.review import queue
from engine.review.offers import offers
from engine.simulation import Layer, Spot, reference_zircon, zircon

KEY = ("grain", 1)
PLAIN = [Spot(f"plain{n}", zircon(500), 30) for n in range(7)]
NO_MATRIX = replace(INSTRUMENT, channels=CHANNELS[2:])


def cored(rim, core, at=12, name="grain"):
    more = {analyte: core[analyte] - rim[analyte] for analyte in rim}
    return Spot(name, rim, 30, layers=(Layer(at, 60, more),))


def flags(work):
    return work.frame("ages").fillna("").set_index("analysis")["flags"]["grain"].split()


@pytest.mark.parametrize("instrument", [INSTRUMENT, NO_MATRIX])
@pytest.mark.parametrize(
    ("rim", "core", "at"),
    [
        ((300, 300), (1000, 300), 12),
        ((300, 300), (1000, 300), 23),
        ((450, 1200), (1800, 200), 9),
        ((300, 100), (900, 600), 10),
        ((500, 600), (560, 600), 15),
    ],
)
def test_a_step_is_queued_with_both_ages_and_each_side_on_offer(instrument, rim, core, at):
    work = dated_session([cored(zircon(*rim), zircon(*core), at), *PLAIN], instrument)
    grain = work.results.ablation(KEY)
    assert queue.waiting(work.results) == [grain] and "window" in flags(work)
    said = re.findall(r"(\d+) Ma", queue.reasons(work.results, grain)[0])
    assert list(map(float, said)) == approx([rim[0], core[0]], rel=0.05)
    offered = []
    for offer in offers(work.results, grain)[:3]:
        work.change(KEY, signal=offer.windows.signal, exclude=offer.windows.exclude)
        offered.append(ages_of(work.results, work.results.ablation(KEY)).age_206_238)
    assert approx(rim[0], rel=0.05) in offered and approx(core[0], rel=0.05) in offered


def test_accepting_takes_the_flag_away():
    work = dated_session([cored(zircon(300), zircon(1000)), *PLAIN])
    work.accept(KEY)
    assert "window" not in flags(work)


@pytest.mark.parametrize("instrument", [INSTRUMENT, NO_MATRIX])
def test_zoning_and_fractionation_queue_nothing(instrument):
    zoned = Spot("grain", zircon(340), 30, zoning=dict.fromkeys(("U", "Th", "Pb"), 0.35))
    work = dated_session([zoned, *PLAIN], instrument)
    assert not queue.waiting(work.results) and "window" not in flags(work)
    work.set(down_hole="off")
    assert not queue.waiting(work.results)


def test_steps_keep_to_the_cap_of_the_queue_and_the_largest_leads():
    grains = [cored(zircon(300), zircon(400 + 100 * n), name=f"g{n}") for n in range(12)]
    waiting = queue.waiting((work := dated_session(grains)).results)
    assert 3 <= len(waiting) <= 0.32 * len(work.results.ablations)
    assert waiting[0].analysis == "g11"


def test_a_discordant_ratio_standard_is_queued():
    true = reference_zircon("91500")
    odd = Spot("91500_odd", true | {"U": true["U"] * 1.2}, 30)
    results = dated_session([*PLAIN, odd], between=2).results
    (first,) = queue.waiting(results)
    assert first.analysis == "91500_odd"
    assert re.match(r"Pb206/U238 is 1\d% lower", queue.reasons(results, first)[0])


def test_zones_give_ages():
    work = dated_session([cored(zircon(300), zircon(400)), *PLAIN])
    work.set(zones=["rim=0:7s", "core=-8s:"])
    table = work.frame("zone_ages").query("analysis == 'grain'")
    assert dict(zip(table.zone, table.age_206_238, strict=True)) == approx(
        {"rim": 300, "core": 400}, rel=0.04
    )
