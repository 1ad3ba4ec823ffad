"""How fast the laser travelled, which turns seconds into micrometres."""

from engine.ablations.ablation import Ablation
from engine.results.results import Results

HOW_TO_GIVE = (
    "Give one for all in µm/s (--speed), each its own in the sheet's column speed_um_s,"
    " or the laser's log (--log)."
)


def speed_of(results: Results, ablation: Ablation) -> float | None:
    """In µm/s: from the sheet, its own or its sample's; else the log's; else the one for all."""
    if ablation.choice.mode == "line":  # the stage moves between its spots, not within them
        return None
    given = ablation.choice.speed_um_s or _of_sample(results, ablation.sample)
    return given or _logged(results, ablation) or results.options.speed_um_s


def _of_sample(results: Results, sample: str) -> float | None:
    """The first replicate that has one speaks for its sample."""
    replicates = results.samples.get(sample, [])
    return results.memo(sample, _first_speed, replicates)


def _first_speed(replicates: list[Ablation]) -> float | None:
    return next((a.choice.speed_um_s for a in replicates if a.choice.speed_um_s), None)


def _logged(results: Results, ablation: Ablation) -> float | None:
    if not results.project.long_runs:
        return None
    cuts = results.layout.surveys[ablation.trace.name].cuts
    return next((cut.speed for cut in cuts if cut.speed and cut.span == ablation.laser), None)
