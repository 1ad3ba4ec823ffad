"""How fast the laser travelled, which turns seconds into micrometres."""

from engine.ablations.ablation import Ablation
from engine.results.results import Results

HOW_TO_GIVE = (
    "Give one for all in µm/s (--speed), each its own in the sheet's column speed_um_s,"
    " or the laser's log (--log)."
)


def speed_of(results: Results, ablation: Ablation) -> float | None:
    """In µm/s: its own from the sheet, else its sample's, else the setting for all."""
    if ablation.choice.mode == "line":  # the stage moves between its spots, not within them
        return None
    replicates = ablation, *results.samples.get(ablation.sample, ())
    given = next((a.choice.speed_um_s for a in replicates if a.choice.speed_um_s), None)
    return given or results.options.speed_um_s
