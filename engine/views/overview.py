"""All ablations at a glance, the most doubtful first."""

from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.errors import counted, listed
from engine.results.results import Results
from engine.results.stages import extent
from engine.review import queue
from engine.review.signal_checks import matter
from engine.review.stakes import RIVALS
from engine.review.traits import open_samples, rival_windows, suggested_rival, traits
from engine.review.wording import picked_text
from engine.views.files import sparkline
from engine.views.shapes import Listing

SPARK_WIDTH = 10  # columns; at 80, that leaves a reason its analyte, its size and its seconds
MOST_NAMED = 3  # analytes that a title has room for


@dataclass(frozen=True)
class Glance:
    listing: Listing
    waiting: int
    accepted: int
    traits: list[str]
    suggests_window: bool


def glance(results: Results) -> Glance:
    shared = traits(results)
    return Glance(
        overview_listing(results),
        len(queue.waiting(results)),
        sum(a.accepted for a in results.ablations),
        [trait.words for trait in shared],
        any(trait.rival for trait in shared),
    )


def worst_first(results: Results) -> list[Ablation]:
    """What is accepted or left out goes last."""
    return sorted(results.ablations, key=lambda a: (a.is_decided, -queue.gravity(results, a)))


def _mark(ablation: Ablation, is_doubtful: bool) -> str:
    if ablation.choice.left_out:
        return "×"
    if ablation.accepted:
        return "✓"
    return "!" if is_doubtful else " "


def overview_listing(results: Results) -> Listing:
    def cells(a: Ablation) -> list[str]:
        internal = a.trace.intensity[
            a.trace.rows(extent(results, a)), results.analytes.index(a.internal_standard)
        ]
        why, cuts = "; ".join(queue.reasons(results, a)), picked_text(a)
        text = why or (f"cut: {cuts}" if cuts else "")
        return [f"{_mark(a, bool(why))} {a.label}", sparkline(internal, SPARK_WIDTH), text]

    def tone(a: Ablation) -> str:
        if a.is_decided:
            return "faint"
        return "warn" if queue.doubts(results, a) else ""

    return Listing(
        ("  ablation", "signal", "why it needs a look"),
        worst_first(results),
        cells,
        tone=tone,
        prose=True,
    )


def whole_story(results: Results, ablation: Ablation) -> str:
    """All of its reasons and cuts, of which its row has room for the first."""
    why = "; ".join(queue.reasons(results, ablation)) or "nothing looks doubtful"
    cuts = picked_text(ablation)
    return f"{ablation.label}: {why}." + (f" Cut: {cuts}." if cuts else "")


def analytes_that_matter(results: Results) -> list[str]:
    """Those that the user has named; none, if all matter."""
    review = results.project.review
    pairs = zip(results.analytes, matter(review, results.analytes), strict=True)
    return [analyte for analyte, named in pairs if named and review.matters]


def tolerance_text(results: Results) -> str:
    named = analytes_that_matter(results)
    which = listed(named) if len(named) <= MOST_NAMED else counted(len(named), "analyte")
    return f"over {results.project.review.tolerance:g}% in {which if named else 'any analyte'}"


def ways_for_all(results: Results) -> list[tuple[str, str]]:
    """What `edits.settle_samples` can do here, each with a remark; the suggested window first."""
    suggested, ways = suggested_rival(results), []
    for rival in sorted(RIVALS, key=lambda rival: rival != suggested):
        if count := len(rival_windows(results, rival)):
            remark = f"changes {counted(count, 'window')}"
            ways.append((str(rival), f"suggested; {remark}" if rival == suggested else remark))
    if clean := sum(not queue.is_waiting(results, a) for a in open_samples(results)):
        accept = "accept", f"as picked: the {clean} that are not in doubt"
        ways.insert(1 if suggested else 0, accept)
    return ways
