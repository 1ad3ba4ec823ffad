"""Every flag of an age: its own, and that which review adds."""

from engine.ablations.ablation import Ablation
from engine.ages.spots import ages_of
from engine.results.results import Results
from engine.review import queue
from engine.review.stray_windows import strayed


def age_flags(results: Results, ablation: Ablation) -> tuple[str, ...]:
    flags, measured = ages_of(results, ablation).flags, results.measurement(ablation)
    if measured.fault:
        return flags
    hangs = not ablation.accepted and ("sloping" in flags or queue.age_step(results, ablation))
    strays = not ablation.as_picked and strayed(results.layout, ablation, measured)
    return (*flags, "window") if hangs or strays else flags
