"""Sessions of a few round numbers, so that a test can work out each result for itself."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from engine.project.decisions import Choice
from engine.session import Analysis
from engine.workspace.workspace import in_memory

CA, SR = 0, 1  # the columns
BLANK_SWEEPS = 5
# Jochum et al. (2011): ppm, and the 95% limit as a share of it.
CA_612, CA_612_LIMIT = 85048.2, 714.691 / 85048.2
SR_612, SR_612_LIMIT = 78.4, 0.2 / 78.4
K_612 = SR_612 / CA_612


def spot(name, sr, ca=10_000, sr_blank=0, ca_blank=0, unit="counts", **fields):
    """Five sweeps of blank and then the signal, a second apart. Intensities include the blank."""
    blank = np.column_stack([np.broadcast_to(b, BLANK_SWEEPS) for b in (ca_blank, sr_blank)])
    sr = [sr] * 4 if np.isscalar(sr) else sr
    intensity = np.vstack([blank, np.column_stack(np.broadcast_arrays(ca, sr))]).astype(float)
    time = np.arange(float(len(intensity)))
    return Analysis(name, ("Ca43", "Sr88"), time, intensity, unit, file=f"{name}.csv", **fields)


def glasses(*sr, **fields):
    return [spot(f"NIST612_{number}", level, **fields) for number, level in enumerate(sr)]


def reduced(*spots, dated=True, **settings):
    """The spots in this order, 100 s apart, with their windows set. Ca is 400,000 ppm."""
    first = datetime(2024, 1, 1)
    if dated:
        spots = [
            replace(s, acquired=first + timedelta(seconds=100 * n)) for n, s in enumerate(spots)
        ]
    work = in_memory(spots)
    work.set(**{"internal_standard": "Ca43", "is_value": 400_000, "drift": "off", **settings})
    windows = {
        (s.name, 1): Choice(
            blank=(0, BLANK_SWEEPS - 1), signal=(BLANK_SWEEPS, s.span[1]), exclude=()
        )
        for s in spots
    }
    work.choose(windows, "set windows")
    return work


def measured(analysis, **settings):
    results = reduced(analysis, **settings).results
    return results.measurement(results.ablation((analysis.name, 1)))
