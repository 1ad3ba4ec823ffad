"""A ratio is headed by what it is really to, where samples have internal standards of their own."""

import numpy as np
import pytest
from support import SHELL, bracketed, simulated

from engine.simulation import Spot
from engine.views import filters, samples


def shells(**settings):
    work = simulated(bracketed(*(Spot(name, SHELL) for name in "abc")), **settings)
    for name in "abc":
        work.change((name, 1), sample="clam")
    return work


def test_a_replicate_over_another_element_is_not_shown_under_the_means_heading():
    work = shells(unit="g/g")
    work.change(("a", 1), internal_standard="Mg24", left_out=True)
    listing = samples.replicates_listing(work.results, "clam")
    assert set(listing.cells(listing.items[0])[1:]) == {"in g/g Mg"}
    chart = samples.average_chart(work.results, "clam", "Sr88")
    assert chart.y_label == "Sr88/Ca (mg/g)"
    assert np.nanmax(np.concatenate([series.y for series in chart.series])) < 4


def test_pooled_sweeps_are_labelled_by_their_own_denominators():
    work = shells(unit="g/g")
    work.change(("a", 1), internal_standard="Mg24")
    assert filters.histogram(work.results, None, "Sr88").x_label == "Sr88/Mg (g/g) or Sr88/Ca (g/g)"
    for name in "bc":
        work.change((name, 1), internal_standard="Mg24")
    chart = filters.crossplot(work.results, None, ["Sr88", "Ba138"], False)
    assert (chart.x_label, chart.y_label) == ("Sr88/Mg (g/g)", "Ba138/Mg (g/g)")


@pytest.mark.parametrize(
    ("settings", "is_shown"),
    [
        ({}, False),
        ({"normalise": "oxides"}, False),  # the content is given, so nothing is normalised
        ({"is_value": None, "normalise": "oxides"}, True),
        ({"is_value": 1200, "is_of": "Sr88"}, True),
    ],
)
def test_the_internal_standard_has_a_column_where_its_content_is_a_result(settings, is_shown):
    results = shells(**settings).results
    assert ("Ca43 ppm" in samples.results_listing(results, by_sample=True).columns) == is_shown
    assert ("Ca43" in samples.measured_analytes(results)) == is_shown
