"""Say when a despiker replaces so many sweeps that they cannot be spikes."""

from collections.abc import Iterator

import numpy as np

from engine.errors import listed
from engine.results.results import Results

MOST_SPIKES = 0.05  # of an analyte's sweeps; spikes are rare, and more than this is flicker


def despike_cautions(results: Results) -> Iterator[str]:
    replaced, sweeps = np.zeros(len(results.analytes)), 0
    for ablation in results.ablations:
        if raw := ablation.trace.raw:
            rows = raw.rows(ablation.windows.signal)
            before, after = raw.intensity[rows], ablation.trace.intensity[rows]
            replaced += ((before != after) & ~np.isnan(before)).sum(axis=0)
            sweeps += len(before)
    if columns := np.flatnonzero(replaced > MOST_SPIKES * sweeps).tolist():
        analytes = listed(results.analytes[column] for column in columns)
        gentler = "blank" if results.options.despike == ("z-score",) else "z-score"
        yield (
            f"Despiking replaced up to {replaced.max() / sweeps:.0%} of the sweeps of {analytes}."
            " Spikes are never so many, and the values may be biased. Compare with the"
            f" {gentler} despiker (--despike)."
        )
