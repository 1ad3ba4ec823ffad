"""A whole file with the names of its ablations."""

from engine import rounding
from engine.results.results import Results
from engine.views.shapes import Band, Chart, Listing, Series, colours


def run_chart(results: Results, trace_name: str, index: int) -> Chart:
    survey = results.layout.surveys[trace_name]
    trace, cuts = survey.trace, survey.cuts
    # What the ablations were found in: a sample may lack any one analyte.
    colour = colours(results, [results.internal_standard])[results.internal_standard]
    series = Series("all analytes", trace.time, survey.contrast.values, colour)
    return Chart(
        f"{trace.name}, the whole run",
        "time (s)",
        "× blank",
        [series],
        [
            Band(cut.span, "signal" if n == index else "other", cut.name)
            for n, cut in enumerate(cuts)
        ],
        log=True,
        x_range=trace.span,
        cursor=sum(cuts[index].span) / 2 if 0 <= index < len(cuts) else None,
        data=(survey.contrast, colour),
    )


def cuts_listing(results: Results, trace_name: str) -> Listing:
    cuts = results.layout.surveys[trace_name].cuts

    def cells(n: int) -> list[str]:
        cut = cuts[n]
        gap = f"{cut.start - cuts[n - 1].end:.0f} s" if n else ""
        return [
            f"{n + 1:>3} {cut.name}",
            rounding.span_text(cut.span),
            f"{cut.end - cut.start:.0f} s",
            gap,
        ]

    return Listing(
        ("  # name", "from–to", "lasts", "gap before"), range(len(cuts)), cells, (1, 2, 3)
    )
