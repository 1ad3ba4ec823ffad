"""What the ratio standards say about a session: its down-hole curves, mass bias and drift."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages.bracketing import Bracket, bracket_of
from engine.ages.down_hole import DownHole, Pit, fit_down_hole
from engine.ages.pits import Columns, RawRatios, onset, pit_of, raw_ratios
from engine.ages.plan import Plan, Ratio, is_left_out, plan_of
from engine.arrays import Mask
from engine.calibration.groups import group_numbers
from engine.errors import AblatioError
from engine.memo import Memo
from engine.project.decisions import Windows
from engine.project.options import IsotopeRatios
from engine.results.layout import Layout
from engine.results.measuring import measurement_of
from engine.results.results import Results
from engine.signals.measurement import Measurement

LAST_SWEEPS = 2  # of a firing, in which the laser is already off


@dataclass(frozen=True, eq=False)
class Dating:
    """Each tuple has an entry for each of the plan's ratios."""

    plan: Plan
    standards: tuple[list[Ablation], ...]
    curves: tuple[DownHole | None, ...]
    brackets: tuple[Bracket | None, ...]  # None where no standard has a signal
    systematic: tuple[float, ...]  # the relative variance of the reference and of the long term

    def row(self, name: str) -> int:
        return [ratio.name for ratio in self.plan.ratios].index(name)

    def has(self, name: str) -> bool:
        return any(ratio.name == name for ratio in self.plan.ratios)


def plan(results: Results) -> Plan:
    """It is empty in a session that has no use for ratios."""
    asked = results.project.isotope_ratios
    if not (results.analytes and (asked.ratios or asked.ratio_standard or results.isotopic)):
        return Plan()
    return results.memo("", _plan, results)


def _plan(results: Results) -> Plan:
    rows = results.rows_of_materials
    # Of materials that were measured equally often, the first in the table calibrates.
    known = (*results.isotopic, *results.layout.library.names)
    measured = Counter({material: len(rows[material]) for material in known if material in rows})
    try:
        return plan_of(results.project, results.analytes, measured)
    except AblatioError as error:
        return Plan(problem=(error.cause, error.advice))


def dating(results: Results) -> Dating:
    return results.memo("", _dating, results)


def _dating(results: Results) -> Dating:
    """This runs once for each edit, and finds its work done unless that changed a standard."""
    chosen, order = plan(results), results.order
    materials = {ratio.standard for ratio in chosen.ratios}
    rows = sorted(row for name in materials for row in results.rows_of_materials.get(name, ()))
    standards = [results.ablations[row] for row in rows]
    places = [(order.x(standard), order.position[standard.key]) for standard in standards]
    given = chosen, standards, places, results.project.isotope_ratios
    return results.memo("", _calibrated, results.memo, results.layout, *given)


def _calibrated(
    memo: Memo,
    layout: Layout,
    chosen: Plan,
    standards: list[Ablation],
    places: list[tuple[float, int]],
    asked: IsotopeRatios,
) -> Dating:
    of_ratio = tuple([a for a in standards if a.material == r.standard] for r in chosen.ratios)
    curves = tuple(
        curve_of(memo, layout, ratio, calibrants, asked.down_hole)
        for ratio, calibrants in zip(chosen.ratios, of_ratio, strict=True)
    )
    raw = {a: raw_of(a, _measured(memo, layout, a), chosen, curves, None) for a in standards}
    place, brackets, systematic = dict(zip(standards, places, strict=True)), [], []
    for row, (ratio, calibrants) in enumerate(zip(chosen.ratios, of_ratio, strict=True)):
        x = np.array([place[standard][0] for standard in calibrants])
        groups = group_numbers(calibrants, [place[standard][1] for standard in calibrants])
        values = np.array(
            [np.nan if is_left_out(a, ratio) else raw[a].value[row] for a in calibrants]
        )
        errors = np.array([raw[standard].covariance[row, row] ** 0.5 for standard in calibrants])
        accepted = ratio.accepted
        brackets.append(bracket_of(x, groups, values, errors, accepted.value, layout.options.drift))
        long_term = asked.long_term if ratio.fractionates else asked.long_term_isotopes
        systematic.append(accepted.error**2 + (long_term / 100) ** 2)
    return Dating(chosen, of_ratio, curves, tuple(brackets), tuple(systematic))


def raw_of(
    ablation: Ablation,
    measured: Measurement,
    chosen: Plan,
    curves: tuple[DownHole | None, ...],
    keep: Mask | None,
) -> RawRatios:
    columns = [ratio.columns for ratio in chosen.ratios]
    return raw_ratios(measured, onset(ablation, measured.blank.level), columns, curves, keep)


def _measured(memo: Memo, layout: Layout, ablation: Ablation, slot: str = "") -> Measurement:
    return measurement_of(memo, layout, ablation, ablation.denominator, slot=slot)


def curve_of(
    memo: Memo, layout: Layout, ratio: Ratio, standards: list[Ablation], model: str
) -> DownHole | None:
    if not ratio.fractionates or model == "off":
        return None
    pits = []
    for standard in standards:
        if not is_left_out(standard, ratio):
            owner = standard.key, ratio.columns
            pits.append(memo(owner, _whole_pit, memo, layout, standard, ratio.columns))
    return fit_down_hole(pits, standards[0].trace.step, model)


def _whole_pit(memo: Memo, layout: Layout, standard: Ablation, columns: Columns) -> Pit:
    measured = _measured(memo, layout, _to_the_bottom(standard), "pit")
    return pit_of(measured, onset(standard, measured.blank.level), columns)


def _to_the_bottom(standard: Ablation) -> Ablation:
    """The picker ends a window where the signal is weak, but samples may be used that deep."""
    windows, laser = standard.windows, standard.laser
    if not (standard.as_picked and windows.signal and laser):
        return standard
    start, end = windows.signal
    if any(cut.span[0] > end and cut.kind != "burn-through" for cut in standard.pick.removals):
        return standard
    bottom = max(end, laser[1] - LAST_SWEEPS * standard.trace.step)
    return replace(standard, windows=Windows(windows.blank, (start, bottom), windows.exclude))
