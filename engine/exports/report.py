"""One PDF for a supervisor: what was done, how good it is, and the results."""

import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from engine import arrays, rounding
from engine.errors import counted, listed
from engine.exports.age_pages import age_pages
from engine.exports.figures import styled
from engine.exports.map_pages import map_pages
from engine.exports.methods_text import methods_text
from engine.exports.pages import Pages, folded
from engine.exports.review_record import decision_lists
from engine.maps.rasters import maps_of
from engine.project.store import writing_whole
from engine.results.flags import FLAGS
from engine.results.results import Results
from engine.review import notes, problems, quality
from engine.review.marks import analytes_by_flag
from engine.review.traits import traits
from engine.views import checks, samples, standards, traces
from engine.views.shapes import unit_text

MOST_ROWS = 12


def write_report(results: Results, path: Path, name: str) -> Path:
    """The methods paragraph also goes beside it, as plain text."""
    from matplotlib.backends.backend_pdf import PdfPages

    methods = methods_text(results)
    document = io.BytesIO()  # matplotlib turns a failed write into an error that hides its cause
    with styled(), writing_whole(path) as draft:
        with PdfPages(document, metadata={"Title": name, "Creator": "Ablatio"}) as pdf:
            pages = Pages(pdf, f"{name} · {date.today()}", results.analytes)
            pages.heading(f"LA-ICP-MS report: {name}"[:60], 16)
            for line in _summary(results):
                pages.paragraph(line, bullet=True)
            _checks(pages, results)
            pages.heading("Methods")
            pages.paragraph(methods)
            if results.ablations:
                for section in (_decisions, _standards, _quality, age_pages):
                    section(pages, results)
            if not maps_of(results) or any(a.role != "standard" for a in results.ablations):
                _results(pages, results)
            map_pages(pages, results)
            pages.close()
        draft.write_bytes(document.getvalue())
        with writing_whole(path.with_name(f"{path.stem}-methods.txt")) as beside:
            beside.write_text(methods + "\n", "utf-8")
    return path


def _when(results: Results) -> str:
    days = sorted({a.acquired.date() for a in results.session.analyses if a.acquired})
    if len(days) > 1:
        return f" from {days[0]:%d %B %Y} to {days[-1]:%d %B %Y}"
    return f" on {days[0]:%d %B %Y}" if days else ""


def _summary(results: Results) -> Iterator[str]:
    roles = Counter[str](a.role for a in results.ablations)
    roles["map"] = len(maps_of(results))
    kinds = ", ".join(
        counted(roles[role], role)
        for role in ("map", "unknown", "check", "standard")
        if roles[role]
    )
    yield f"Measured{_when(results)}: {kinds}, for {listed(results.analytes, 60)}."
    if results.in_counts or any(not map_.denominator for map_ in maps_of(results)):
        yield "The results are uncalibrated net signals, so their accuracy is not known."
    else:
        yield from _precision_and_accuracy(results)
    accepted = sum(a.accepted for a in results.ablations)
    if results.ablations:
        yield (
            f"The windows of {accepted} of {counted(len(results.ablations), 'ablation')} were"
            " accepted by the analyst."
        )
    yield from map(str, problems.problems(results))
    yield from problems.unread(results.session)
    said_below = ("Drift by", *(trait.words for trait in traits(results)))
    yield from (text for text in notes.cautions(results) if not text.startswith(said_below))


def _precision_and_accuracy(results: Results) -> Iterator[str]:
    measured = np.array(results.analytes) != results.denominator
    rsd = arrays.median(quality.precision(results)[0][measured])
    corrected = arrays.median(quality.corrected_precision(results)[measured])
    yield (
        f"Precision: the standards' median RSD is {rounding.percent(rsd)} before drift correction,"
        f" and {rounding.percent(corrected)} after it."
    )
    if not quality.checks(results):
        has_checks = any(a.role == "check" and a.material for a in results.ablations)
        cause = "is in use" if has_checks else "was measured"
        yield f"Accuracy is not known, as no check material {cause}."


def _checks(pages: Pages, results: Results) -> None:
    listing = checks.bias_listing(results)
    if listing.items:
        pages.heading("Checks by analyte")
        pages.paragraph(
            f"Bias from the accepted value in percent, ± {results.project.display.coverage}σ."
            f" A * marks what is off by more than {checks.OFF}σ."
        )
        pages.table(folded(listing))


def _decisions(pages: Pages, results: Results) -> None:
    pages.heading("Review")
    for trait in traits(results):
        pages.paragraph(trait.words)
    for title, lines in decision_lists(results):
        pages.paragraph(title)
        for line in lines:
            pages.paragraph(line, bullet=True)
    others = {
        "Left out for some analytes": [
            f"{a.label} for {' '.join(analytes)}"
            for a in results.ablations
            if (analytes := a.choice.left_out_analytes)
        ],
        "Files set aside": list(results.project.reading.set_aside),
    }
    for title, names in others.items():
        if names:
            pages.paragraph(f"{title} ({len(names)}): {listed(names, len(names))}.")


def _standards(pages: Pages, results: Results) -> None:
    if results.standards and not results.in_counts:
        listing = standards.drift_listing(results)
        pages.heading("Standards and drift", keep=4.4)
        pages.paragraph(
            "The analytes that drift most surely come first, with bars of"
            f" ± {results.project.display.coverage}σ. {standards.drift_remark(results)}"
        )
        pages.charts([standards.drift_chart(results, a) for a in listing.items[:6]], 3, 1.95)
        pages.table(replace(listing, tone=lambda _: ""), MOST_ROWS)


def _quality(pages: Pages, results: Results) -> None:
    if results.in_counts:
        return
    if accuracies := quality.checks(results):
        pages.heading("Accuracy", keep=2.8)
        pages.charts([checks.bias_chart(results, accuracies)], 1, 2.7)
        listing = checks.correctness_listing(results)
        if off := [item for item in listing.items if listing.tone(item)]:
            pages.paragraph("All that are off, the worst first:")
            pages.table(replace(listing, items=off, tone=lambda _: ""))
    pages.heading("Precision of the standards, and detection limits")
    pages.table(folded(checks.precision_listing(results)))


def _results(pages: Pages, results: Results) -> None:
    pages.heading("Results")
    pages.paragraph(
        f"Means of replicates (×n). A value after < is the detection limit. A {samples.IN_QUEUE}"
        " marks a sample that still needs a look, for the reason listed above, and a"
        f" {samples.FLAGGED} a flagged value."
    )
    by_unit: dict[str, list[str]] = {}
    flagged: dict[str, tuple[list[str], set[str]]] = {}
    for row in samples.results_listing(results, by_sample=True).items:
        ablation, average = row
        unit = unit_text(average.unit, ablation.denominator)
        by_unit.setdefault(unit, []).append(ablation.sample)
        for flag, analytes in analytes_by_flag(samples.row_marks(results, row)).items():
            names, all_analytes = flagged.setdefault(flag, ([], set()))
            names.append(ablation.sample)
            all_analytes.update(analytes)
    for flag, (names, all_analytes) in flagged.items():
        which = listed((a for a in results.analytes if a in all_analytes), MOST_ROWS)
        pages.paragraph(f"{flag} ({FLAGS[flag]}): {which}; in {listed(names, 6)}.", bullet=True)
    for names in by_unit.values():
        legend = traces.spread_text(results, [results.samples[name][0] for name in names])
        pages.paragraph(f"{counted(len(names), 'sample')}, {legend}:")
        pages.table(samples.results_listing(results, by_sample=True, only=set(names)))
