"""The words for each doubt."""

from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.results.flags import FLAGS

ROUGH_FACTOR = 3  # from here on, a factor's decimal says nothing


def words(doubt: Doubt, ablation: Ablation) -> str:
    analyte, size = doubt.analyte, doubt.size
    start, end = doubt.span or (0.0, 0.0)
    match doubt.kind:
        case "fault":
            return FLAGS[doubt.subject]
        case "misnamed":
            return f"named {ablation.material} but looks like {doubt.subject}"
        case "unlike-material":
            return f"does not look like {ablation.material}"
        case "unnamed-standard":
            return f"looks like {doubt.subject}"
        case "discordant":
            return f"{analyte} is {size:+.0%} off the other standards"
        case "astray":
            return "the signal window reaches outside the ablation that was found"
        case "short":
            return f"signal lasts {size:.0f} s"
        case "filtered":
            return f"the filters leave {size:.0f} of {doubt.out_of} sweeps"
        case "several":
            return f"its file has {size:.0f} ablations where the others have one"
        case "high-blank":
            return f"{analyte} blank is {size:.0f}× the session's"
        case "rise":
            return f"{analyte} rises {_factor(size)} at {start:.0f}–{end:.0f} s"
        case "cut-rise":
            return f"{analyte} rises {_factor(size)} at {start:.0f}–{end:.0f} s, cut out"
        case "fade":
            return f"signal fades after {start:.0f} s, as if burnt through"
        case "weak":
            return f"{analyte} is {size:.0%} of the session's"
        case "unlike-replicates":
            return f"unlike its replicates: {analyte} {size:+.0%}"
        case "unsteady":
            return f"{analyte} varies by {size:.0%} through the signal"


def _factor(factor: float) -> str:
    return f"{factor:.1f}×" if factor < ROUGH_FACTOR else f"{factor:.0f}×"
