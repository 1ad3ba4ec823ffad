"""A value that is left out on its own never passes for one that is in use."""

import numpy as np
import pytest
from support import SHELL, bracketed, simulated, standard

from engine.exports import elementr, statistics, workbook
from engine.results import averages
from engine.review import quality
from engine.simulation import Spot
from engine.views import calibration, checks, samples


@pytest.fixture
def work():
    shells = Spot("a", SHELL), Spot("b", SHELL), Spot("c", SHELL | {"Sr": 5000})
    glasses = standard(1, "NIST610"), standard(2, "NIST610")
    work = simulated(bracketed(*shells, *glasses), standards=["NIST612"])
    for name in "abc":
        work.change((name, 1), sample="clam")
    for name in ("c", "NIST610_1", "NIST612_1"):
        work.change((name, 1), left_out_analytes=["Sr88"])
    return work


def points(chart):
    return {series.label: len(series.x) for series in chart.series if series.style == "points"}


@pytest.mark.parametrize(("mode", "label"), [("spot", "in use"), ("line", "spots")])
def test_the_chart_of_replicates_crosses_it_out(work, mode, label):
    work.change(("a", 1), mode=mode)
    assert points(samples.average_chart(work.results, "clam", "Sr88")) == {label: 2, "left out": 1}
    assert points(samples.average_chart(work.results, "clam", "Ba138")) == {label: 3}


def test_the_table_of_replicates_marks_it(work):
    listing = samples.replicates_listing(work.results, "clam")
    cells = zip(listing.columns, listing.cells(listing.items[2]), strict=True)
    assert [title for title, cell in cells if cell.startswith("×")] == ["Sr88 ppm"]


def test_the_charts_of_checks_do_not_show_it_as_measured(work):
    (check,) = quality.checks(work.results)
    assert points(checks.check_chart(work.results, check, "Sr88")) == {"measured": 1, "left out": 1}
    assert points(calibration.calibration_chart(work.results, "Sr88"))["check NIST610"] == 1


def test_the_summaries_do_not_count_it(work):
    table = dict(elementr._summaries(work.results))["SummaryStandard"]
    ratios = {row[0]: row[table.columns.index("Sr88")] for row in table.rows}
    others = [ratios[f"NIST612_{number} Mean"] for number in (2, 3, 4)]
    assert ratios["Total Mean"] == pytest.approx(sum(others) / 3)
    n = {row[3]: row[2] for row in workbook._quality(work.results).rows if row[1] == "check"}
    assert (n["Sr88"], n["Ba138"]) == (1, 2)


@pytest.mark.parametrize("spelling", ["Sr88", "88Sr", "sr88", "Sr"])
def test_the_mean_lacks_it_however_it_is_spelled(work, spelling):
    work.change(("c", 1), left_out_analytes=[spelling])
    mean = averages.spot_average(work.results, "clam").mean
    assert mean[work.results.analytes.index("Sr88")] == pytest.approx(SHELL["Sr"], rel=0.03)


def test_the_averaged_transect_and_the_pooled_sweeps_lack_it(work):
    work.change(("a", 1), mode="transect")
    transect = averages.transect(work.results, "clam").mean.values
    strontium = transect[:, work.results.analytes.index("Sr88")]
    assert np.nanmean(strontium) == pytest.approx(SHELL["Sr"], rel=0.03)
    table = statistics.statistics_sheet(work.results)
    means = {
        row[1]: row[table.columns.index("mean")]
        for row in table.rows
        if (row[0], row[3]) == ("clam", "Sr88")
    }
    assert (means[None], means["c"]) == pytest.approx((SHELL["Sr"], 5000), rel=0.03)


def test_it_lends_the_mean_neither_its_limit_nor_its_flag():
    barren = SHELL | {"Ba": 0}
    work = simulated(bracketed(Spot("a", barren), Spot("b", barren), Spot("c", SHELL, seconds=4)))
    for name in "ab":
        work.change((name, 1), sample="clam")
    before = averages.spot_average(work.results, "clam")
    work.change(("c", 1), sample="clam", left_out_analytes=["Ba138"])
    after = averages.spot_average(work.results, "clam")
    column = work.results.analytes.index("Ba138")
    assert (after.lod[column], after.flags[column]) == (before.lod[column], before.flags[column])


def test_a_line_of_spots_has_no_value_for_it(work):
    table = elementr._line_of_spots(work.results, "clam")
    strontium = [row[table.columns.index("Sr88")] for row in table.rows]
    assert np.isnan(strontium).tolist() == [False, False, True]


def test_a_standard_without_its_denominator_is_in_no_total(work):
    work.change(("NIST612_1", 1), left_out_analytes=["Ca43"])
    table = dict(elementr._summaries(work.results))["SummaryStandard"]
    ratios = {row[0]: row[table.columns.index("Ba138")] for row in table.rows}
    others = [ratios[f"NIST612_{number} Mean"] for number in (2, 3, 4)]
    assert ratios["Total Mean"] == pytest.approx(sum(others) / 3)
