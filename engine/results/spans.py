"""The result of a part of an ablation's signal, such as a zone."""

from dataclasses import replace

from engine.ablations.ablation import Ablation
from engine.arrays import Mask, Span
from engine.results.accuracy import true_by_design, with_misfit
from engine.results.basis import Basis
from engine.results.concentrations import Result, result_of
from engine.results.results import Results
from engine.signals.measurement import part_of, summarise


def result_in(
    results: Results, ablation: Ablation, span: Span | None, without: Mask | None = None
) -> Result:
    """From the sweeps in `span`, on the file's time axis, that exclusions and filters leave.

    The blank, the calibration and the method are the whole ablation's. The uncertainty, the limit
    and the flags are the part's own. `without` marks more values to drop, in the whole signal.
    """
    whole = results[ablation]
    if without is not None:
        whole = replace(whole, keep=~without if whole.keep is None else whole.keep & ~without)
    part = _part(results.basis(ablation), whole, span)
    if results.options.check_misfit and ablation.role == "unknown" and results.misfit:
        given = results.analytes.index(true_by_design(ablation, part.unit))
        return with_misfit(part, results.misfit, given)
    return part


def _part(basis: Basis, whole: Result, span: Span | None) -> Result:
    options, measured = basis.layout.options, whole.measurement
    part = part_of(measured, span, basis.ablation.windows, options)
    if part.fault or whole.keep is None:
        return result_of(basis, part, part.summary, None)
    first = part.rows.start - measured.rows.start
    keep = whole.keep[first : first + len(part.net)]
    stages = part.net, part.above_limit, part.normalised
    summary = summarise(part.trace, part.divided_by, part.blank, stages, keep, options)
    return result_of(basis, part, summary, keep)
