"""The internal standard that suits a session, where nobody has named one."""

from dataclasses import replace

import numpy as np

from engine.ablations.gas import is_named_blank
from engine.arrays import Floats, median
from engine.references.analytes import usual_internal_standard
from engine.session import Analysis, Session

MOST_ANALYSES, MOST_SWEEPS = 40, 20_000  # enough for a median
PRESENT = 0.02  # of an analyte's strongest signal; less is a trace of it, and no matrix


def likely_internal_standard(session: Session) -> str:
    """Calcium, unless most analyses lack it, as zircons do; else silicon; else the strongest."""
    if not session.analyses:
        return ""
    some = session.analyses[:: len(session.analyses) // MOST_ANALYSES + 1]
    rises = np.array([_rise(analysis) for analysis in some])
    common = median(rises) > PRESENT * rises.max(axis=0)
    everywhere = [analyte for analyte, there in zip(session.analytes, common, strict=True) if there]
    customary = usual_internal_standard(everywhere) or usual_internal_standard(session.analytes)
    return customary or session.analytes[int(median(rises).argmax())]


def likely_in_ablations(session: Session) -> str:
    """Files of blank have no say: where they are many, the gas's mercury would be the strongest."""
    ablated = tuple(analysis for analysis in session.analyses if not is_named_blank(analysis))
    if usual_internal_standard(session.analytes) or not ablated:
        return likely_internal_standard(session)
    return likely_internal_standard(replace(session, analyses=ablated))


def _rise(analysis: Analysis) -> Floats:
    """From the tenth to the ninetieth percentile of each analyte: blank to signal."""
    ordered = np.sort(np.nan_to_num(analysis.intensity[:MOST_SWEEPS]), axis=0)
    return np.asarray(ordered[len(ordered) * 9 // 10] - ordered[len(ordered) // 10])
