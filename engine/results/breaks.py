"""An ablation's breaks: the user's, or those found in the chosen analyte."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.project.decisions import Project
from engine.references.analytes import find_analyte
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.signals.breaks import find_breaks


def with_break_analyte(project: Project, analytes: Sequence[str]) -> Project:
    """The typed analyte as the session spells it. `none` and `off` stop the search."""
    name = project.options.breaks.strip()
    if name.lower() in ("", "none", "off"):
        name = ""
    elif analytes:
        name = find_analyte(name, analytes)
    return replace(project, options=replace(project.options, breaks=name))


def break_times(results: Results, ablation: Ablation) -> tuple[float, ...] | None:
    """Where the level changes, on the file's time axis. None where breaks are not in use."""
    if ablation.choice.breaks is not None or not results.options.breaks:
        return ablation.choice.breaks
    column = results.analytes.index(find_analyte(results.options.breaks, results.analytes))
    sensitivity = results.options.break_sensitivity
    return results.memo(ablation.key, _found, results[ablation], column, sensitivity)


def _found(result: Result, column: int, sensitivity: float) -> tuple[float, ...]:
    """In the ratios before calibration, so an analyte that the standards lack serves too."""
    times, ratios = result.measurement.time, result.measurement.normalised
    if result.keep is not None:
        ratios = np.where(result.keep, ratios, np.nan)
    return tuple(float(times[row]) for row in find_breaks(times, ratios[:, column], sensitivity))
