from support import SHELL, bracketed, simulated

from engine.simulation import Layer, Spot


def test_a_band_is_cut_from_a_spot_but_stays_in_a_transect():
    banded = Spot("shell", SHELL, layers=(Layer(15, 20, {"Ba": 200, "Mn": 600}),))
    work = simulated(bracketed(banded), samples="uniform")
    assert work.results.ablation(("shell", 1)).windows.exclude
    work.change(("shell", 1), mode="transect")
    assert not work.results.ablation(("shell", 1)).windows.exclude


def test_two_spots_in_one_file_have_their_own_labels_and_blanks():
    work = simulated(bracketed(Spot("shell", SHELL), Spot("shell", SHELL, same_file=True)))
    first, second = work.results.samples["shell"]
    assert (first.label, second.label) == ("shell #1", "shell #2")
    assert first.windows.signal[1] < second.windows.blank[0] < second.windows.signal[0]


def test_a_mode_that_one_replicate_has_holds_for_the_picks_of_all():
    band = (Layer(15, 20, {"Ba": 200, "Mn": 600}),)
    replicates = (Spot(f"shell_rep{n}", SHELL, layers=band) for n in (1, 2))
    work = simulated(bracketed(*replicates), samples="uniform")

    def second():
        return work.results.ablation(("shell_rep2", 1))

    work.change(("shell_rep1", 1), mode="transect")
    assert not second().windows.exclude
    work.change(("shell_rep2", 1), blank=(2, 15))
    assert not second().windows.exclude
    work.change(("shell_rep1", 1), mode=None)
    assert second().windows.exclude
