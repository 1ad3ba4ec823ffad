from unittest.mock import Mock

import numpy as np
import pytest
from matplotlib.path import Path
from pytest import approx

from benchmarks.ages import dated_session
from engine import edits, views
from engine.ages import decay
from engine.exports.age_pages import age_pages
from engine.exports.gallery import save_figures
from engine.simulation import Spot, zircon
from engine.views.age_charts import PICTURES, age_chart
from engine.views.concordia import ellipse


def sand():
    ages = (40, 300, 310, 1100, 2700)
    return dated_session([Spot(f"sand_rep{n}", zircon(age), 30) for n, age in enumerate(ages)])


@pytest.mark.parametrize("rho", [-0.6, 0, 0.9])
def test_an_ellipse_holds_the_share_that_it_states(rho):
    covariance = [[4, rho * 2 * 0.1], [rho * 2 * 0.1, 0.01]]
    draws = np.random.default_rng(0).multivariate_normal([5, 1], covariance, 20_000)
    outline = Path(np.column_stack(ellipse(5, 2, 1, 0.1, rho)))
    assert outline.contains_points(draws).mean() == approx(0.95, abs=0.005)


def test_the_ticks_lie_at_their_ages():
    group = views.age_groups(sand().results)["sand"]
    wetherill, inverse = (age_chart(group, kind).labels for kind in list(PICTURES)[:2])
    assert len(wetherill) >= 3 and len(inverse) >= 3
    for tick in wetherill:
        assert decay.age_of(tick.x, decay.LAMBDA_235) == approx(float(tick.text))
    for tick in inverse:
        assert decay.age_of(1 / tick.x, decay.LAMBDA_238) == approx(float(tick.text))


def test_a_spot_without_its_uranium_is_drawn_as_left_out():
    work = sand()
    work.change(("sand_rep1", 1), left_out_analytes=["U238"])
    chart = age_chart(views.age_groups(work.results)["sand"], next(iter(PICTURES)))
    assert [len(series.x) for series in chart.series if series.label == "left out"] == [1]


def test_the_density_counts_the_spots_in_use_and_takes_old_grains_by_their_lead():
    work = sand()
    edits.leave_out(work, views.age_groups(work.results)["sand"].spots[0])
    group = views.age_groups(work.results)["sand"]
    chart = age_chart(group, "density")
    series = {own.label: own for own in chart.series}
    count, density = series["count"], series["KDE"]
    area = density.y.sum() * np.diff(density.x)[0]
    assert count.y.sum() / 2 == 4 and area / np.diff(count.x).max() == approx(4, rel=0.01)
    assert series["sand"].x.max() == group.ages[group.spots[-1]].age_207_206
    assert len(series["left out"].x) == 1


@pytest.mark.parametrize("kind", PICTURES)
def test_at_any_zoom_the_plotting_library_gets_only_points_within_its_limits(kind):
    work = sand()
    for spot in views.age_groups(work.results)["sand"].spots:
        edits.leave_out(work, spot)
        group = views.age_groups(work.results)["sand"]
        picture = views.age_picture(group, kind)
        for framed in (group.spots, group.spots[1:3], group.spots[:1]):
            chart = picture.chart(framed)
            for stroke in views.fit(chart, 60, 14).strokes:
                assert all(0 < share < 1 for share in (*stroke.x, *stroke.y))


def test_the_figures_of_a_spot_are_of_its_sample_and_of_all(tmp_path):
    work = sand()
    work.set(image="svg")
    saved = save_figures(work.results, tmp_path, ["ranked", "concordia"], ["sand_rep0"])
    assert "Several ages, so no mean" in (tmp_path / "ranked_sand.svg").read_text("utf-8")
    assert len(saved) == 4


@pytest.mark.parametrize("kind", ["concordia", "tera-wasserburg"])
def test_a_zoom_to_one_spot_fills_the_view_with_it(kind):
    group = views.age_groups(sand().results)["sand"]
    picture, spot = views.age_picture(group, kind), group.spots[0]
    chart = picture.chart([spot])
    for values, limits in zip(picture.shapes[spot], (chart.x_range, chart.y_limits), strict=True):
        assert 0.5 < np.ptp(values) / np.ptp(limits) < 1.5


def test_the_report_has_the_means_the_down_hole_fit_and_four_plots_of_each_group():
    pages = Mock()
    age_pages(pages, sand().results)
    titles = [chart.title for call in pages.charts.call_args_list for chart in call.args[0]]
    assert sum(title.startswith("sand:") for title in titles) == 4
    assert "Pb206/U238 down the hole" in titles
    assert "sand" in pages.table.call_args_list[0].args[0].items
