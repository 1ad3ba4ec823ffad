"""Statistics of the sweeps that pass the filters, per ablation and per sample."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from engine.arrays import Floats
from engine.exports.sheet import Sheet
from engine.pipeline import averages
from engine.pipeline.ablation import Ablation
from engine.pipeline.results import Results
from engine.reduction.statistics import NAMES, describe

Own = Mapping[str, Callable[[Floats], float]]


def groups(results: Results) -> Iterator[tuple[str, Ablation | None, list[Ablation]]]:
    """Each ablation; then each sample, which pools the sweeps of its replicates."""
    yield from ((ablation.sample, ablation, [ablation]) for ablation in results.ablations)
    for sample in results.samples:
        if used := averages.spot_average(results, sample).used:
            yield sample, None, used


def sweeps_of(results: Results, ablations: list[Ablation]) -> Floats:
    return np.vstack([averages.replicate_profile(results, a).values for a in ablations])


def statistics_sheet(results: Results, own: Own | None = None) -> Sheet:
    """A sample's rows name no analysis. A function of one's own gets one analyte's sweeps."""
    rows, own = [], own or {}
    alone: dict[Ablation, Floats] = {}
    for sample, ablation, members in groups(results):
        sweeps, unit = sweeps_of(results, members), results[members[0]].unit
        figures = alone[members[0]] if not ablation and len(members) == 1 else describe(sweeps)
        if ablation:
            alone[ablation] = figures
        for analyte, values, (n, *rest) in zip(
            results.analytes, sweeps.T, figures.T.tolist(), strict=True
        ):
            more = [function(values[~np.isnan(values)]) if n else None for function in own.values()]
            rows.append(
                [
                    sample,
                    *(ablation.key if ablation else (None, None)),
                    analyte,
                    unit,
                    int(n),
                    *rest,
                    *more,
                ]
            )
    return Sheet(("sample", "analysis", "ablation", "analyte", "unit", *NAMES, *own), rows)
