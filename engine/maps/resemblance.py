"""Whether a folder's files are plainly the lines of a raster, and not so many spots."""

import re

import numpy as np

from engine.arrays import Floats
from engine.session import Session

FILES_COMPARED = 12  # from the middle of the run
FEWEST_FILES = 8  # fewer could agree by chance
FEWEST_SWEEPS = 30
SHARE_OF_FILES = 0.8  # that differ only in their number; the rest may be standards
LEAST_CORRELATION = 0.3  # of neighbours; spots give none, as they cross no grain in common
MARGIN_PARTS = 8  # an eighth of the firing at either end holds the rise and the washout
TREND_TERMS = 4  # a cubic follows the decay down a spot's hole, but no grains
_NAMED_SO = re.compile(r"(?<![a-z])(map|mapping|raster|image)(?![a-z])", re.IGNORECASE)


def looks_like_lines(session: Session) -> bool:
    """Their names say so; or neighbours rise and fall together, as they cross the same grains."""
    analyses = session.analyses
    if len(analyses) < FEWEST_FILES:
        return False
    stems = [re.sub(r"\d+\D*$", "", analysis.name) for analysis in analyses]
    stem = stems[len(stems) // 2]
    alike = [analysis for analysis, name in zip(analyses, stems, strict=True) if name == stem]
    if len(alike) < max(SHARE_OF_FILES * len(analyses), FEWEST_FILES):
        return False
    if _NAMED_SO.search(stem):
        return True
    alike.sort(key=lambda analysis: (len(analysis.name), analysis.name))
    chosen = alike[max((len(alike) - FILES_COMPARED) // 2, 0) :][:FILES_COMPARED]
    length = min(len(analysis.time) for analysis in chosen)
    signals = np.log1p(np.fmax([analysis.intensity[:length] for analysis in chosen], 0))
    mean_signal = signals.mean(axis=(0, 2))
    firing = np.flatnonzero(mean_signal > (mean_signal.min() + mean_signal.max()) / 2)
    margin = len(firing) // MARGIN_PARTS
    firing = firing[margin : len(firing) - margin]
    if len(firing) < FEWEST_SWEEPS:
        return False
    return _neighbours_agree(signals[:, firing])


def _neighbours_agree(signals: Floats) -> bool:
    """`signals` is by file, sweep and analyte. What all share goes, and so do slow trends."""
    departures = signals - signals.mean(axis=0)
    sweeps = np.linspace(-1, 1, departures.shape[1])
    trends = np.linalg.qr(np.vander(sweeps, TREND_TERMS))[0]
    departures -= trends @ (trends.T @ departures)
    together = (departures[1:] * departures[:-1]).sum(axis=(0, 1))
    spread = (departures**2).sum(axis=(0, 1))
    return bool((together > LEAST_CORRELATION * spread).any())
