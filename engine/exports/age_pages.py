"""The report's pages on U–Pb ages."""

from engine.ages.plan import PB206_U238
from engine.ages.spots import FLAGS
from engine.exports.pages import Pages
from engine.results.results import Results
from engine.views.age_charts import age_chart, age_pictures
from engine.views.age_lists import age_groups, mean_ages_listing
from engine.views.ratio_standards import age_checks_listing, down_hole_charts, ratios_listing

CHART_HEIGHT, DOWN_HOLE_HEIGHT, CAPTION = 3.3, 2.4, 0.45  # inches


def age_pages(pages: Pages, results: Results) -> None:
    if not (groups := age_groups(results)):
        return
    pages.heading("U–Pb ages", keep=2)
    pages.paragraph(
        "Weighted means of the Pb206/U238 ages. The first error is the spots' own, widened by"
        " the root of an MSWD over 1; the total adds what they share. Only the analyst leaves"
        " a spot out, and it is still drawn, dashed. Common lead is not corrected."
    )
    pages.table(mean_ages_listing(groups))
    for flag in sorted({group.mean.flag for group in groups.values() if group.mean} - {""}):
        pages.paragraph(f"{flag}: {FLAGS[flag]}.", bullet=True)
    if (checks := age_checks_listing(results)).items:
        pages.heading("Check zircons", 10)
        pages.table(checks)
    pages.heading("Ratio standards and down-hole fractionation", 10, CHART_HEIGHT)
    pages.table(ratios_listing(results))
    pages.charts(down_hole_charts(results, PB206_U238), 2, DOWN_HOLE_HEIGHT)
    for group in groups.values():
        charts = [age_chart(group, kind) for kind in age_pictures(group)]
        pages.heading(f"Ages of {group.name}"[:70], 10, len(charts) / 2 * (CHART_HEIGHT + CAPTION))
        pages.charts(charts, 2, CHART_HEIGHT, CAPTION)
