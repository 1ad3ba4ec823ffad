"""What the user leaves out moves no other result."""

import pytest
from support import CHANNELS, SHELL, bracketed, simulated, standard, value

from engine.review import quality
from engine.simulation import Channel, Instrument, Spot, composition


def spoilt(name, material, element):
    """A glass in which one element reads double."""
    ppm = composition(material)
    return Spot(name, ppm | {element: 2 * ppm[element]})


@pytest.mark.parametrize("element", ["Sr", "Ca"])
def test_an_analyte_that_is_left_out_of_a_monitor_is_in_no_factor(element):
    monitors = [standard(n, "NIST610") for n in (1, 2, 3)]
    bad = spoilt("NIST610_9", "NIST610", element)
    run = [*monitors[:2], *bracketed(Spot("shell", SHELL)), monitors[2]]
    work = simulated([bad, *run], monitor="NIST610", standards="NIST612", drift="off")
    work.change(("NIST610_9", 1), left_out_analytes=[element])
    assert work.results.two_stage().daily == pytest.approx(1, abs=0.03)


def test_a_standard_whose_silicon_is_left_out_calibrates_nothing_under_silicon():
    quartz = Spot("quartz", {"Si": 467_000, "Al": 100})
    run = [spoilt("NIST612_9", "NIST612", "Si"), *bracketed(Spot("shell", SHELL), quartz)]
    work = simulated(run, Instrument((*CHANNELS, Channel("Si29", 3, 600))), is_of="Ca", drift="off")
    work.change(("quartz", 1), internal_standard="Si29", is_value=467_000)
    work.change(("NIST612_9", 1), left_out_analytes=["Si29"])
    assert value(work, "quartz", "Al27") == pytest.approx(100, rel=0.03)
    aluminium = work.results.analytes.index("Al27")
    assert work.results.calibration("Ca43").counts[aluminium] == 5


@pytest.mark.parametrize("how", [{"left_out": True}, {"left_out_analytes": ["Sr88"]}])
def test_a_weak_standard_that_is_left_out_is_not_in_the_mean_limit(how):
    work = simulated(bracketed(Spot("shell", SHELL), standard(9, efficiency=0.05)))
    work.change(("NIST612_9", 1), **how)
    strontium = work.results.analytes.index("Sr88")
    usual = work.results["NIST612_1", 1].lod[strontium]
    assert quality.precision(work.results)[1][strontium] == pytest.approx(usual, rel=0.3)
