"""Statistics of the sweeps that pass the filters, per ablation and per sample."""

from collections.abc import Callable, Mapping

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.exports.sheet import Sheet
from engine.results.results import Results
from engine.results.statistics import NAMES, describe, groups, sweeps_of

Own = Mapping[str, Callable[[Floats], float]]


def statistics_sheet(results: Results, functions: Own | None = None) -> Sheet:
    """A sample's rows name no analysis. A function of one's own gets one analyte's sweeps."""
    rows, functions = [], functions or {}
    alone: dict[Ablation, Floats] = {}
    for sample, ablation, members in groups(results):
        sweeps, unit = sweeps_of(results, members, not ablation), results[members[0]].unit
        is_repeat = not ablation and len(members) == 1 and members[0] in alone
        figures = alone[members[0]] if is_repeat else describe(sweeps)
        if ablation and not ablation.choice.left_out_analytes:
            alone[ablation] = figures
        for analyte, values, (n, *rest) in zip(
            results.analytes, sweeps.T, figures.T.tolist(), strict=True
        ):
            more = [
                function(values[~np.isnan(values)]) if n else None
                for function in functions.values()
            ]
            rows.append(
                [
                    sample,
                    *(ablation.key if ablation else (None, None)),
                    analyte,
                    unit,
                    int(n),
                    *rest,
                    *more,
                    results[members[0]].denominator,
                ]
            )
    who = "sample", "analysis", "ablation", "analyte", "unit"
    return Sheet((*who, *NAMES, *functions, "denominator"), rows)
