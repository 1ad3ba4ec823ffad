"""The internal standard that suits a session, where nobody has named one."""

import numpy as np

from engine.arrays import median
from engine.references.analytes import usual_internal_standard
from engine.session import Session


def likely_internal_standard(session: Session) -> str:
    """Calcium, unless most analyses lack it, as zircons do; else silicon; else the strongest."""
    if not session.analyses:
        return ""
    some = session.analyses[:: len(session.analyses) // 40 + 1]
    ordered = (np.sort(np.nan_to_num(a.intensity[:20_000]), axis=0) for a in some)
    rises = np.array([own[len(own) * 9 // 10] - own[len(own) // 10] for own in ordered])
    common = median(rises) > 0.02 * rises.max(axis=0)
    everywhere = [analyte for analyte, there in zip(session.analytes, common, strict=True) if there]
    usual = usual_internal_standard(everywhere) or usual_internal_standard(session.analytes)
    return usual or session.analytes[int(median(rises).argmax())]
