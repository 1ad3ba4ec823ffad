"""All ablations at a glance, the most doubtful first."""

from engine.ablations.ablation import Ablation
from engine.results.results import Results
from engine.results.stages import extent
from engine.review import queue
from engine.views.files import sparkline
from engine.views.shapes import Listing


def worst_first(results: Results) -> list[Ablation]:
    """What is accepted goes last."""
    return sorted(results.ablations, key=lambda a: (a.accepted, -queue.gravity(results, a)))


def overview_listing(results: Results) -> Listing:
    def cells(a: Ablation) -> list[str]:
        reasons = queue.reasons(results, a)
        internal = a.trace.intensity[
            a.trace.rows(extent(results, a)), results.analytes.index(a.internal_standard)
        ]
        mark = "✓" if a.accepted else "!" if reasons else " "
        return [f"{mark} {a.label}", sparkline(internal, 14), "; ".join(reasons)]

    def tone(a: Ablation) -> str:
        if a.accepted:
            return "faint"
        return "warn" if queue.reasons(results, a) else ""

    return Listing(
        ("  ablation", "signal", "why it needs a look"),
        worst_first(results),
        cells,
        tone=tone,
        prose=True,
    )
