"""From the standards' ratios to the factor that turns any ablation's ratios into g/g."""

from collections.abc import Mapping

import numpy as np

from engine import arrays
from engine.arrays import Floats, divide
from engine.calibration import drift, regression, scatter
from engine.calibration.intercept import Intercepts, fit_intercepts
from engine.calibration.response import Block, Calibration, Readings
from engine.calibration.weighting import (
    reference_ratios,
    reference_variance,
    standard_weights,
)
from engine.project.options import Options

# Scatter in few standards may be too small by chance. With f degrees of freedom, the variance
# is widened by 1 + 2.5/f, in the manner of Student's t.
STUDENT_WIDENING = 2.5


def calibrate(readings: Readings, options: Options, by_analyte: Mapping[str, str]) -> Calibration:
    """Fit the response r/K of the standards, with r their ratio and K their reference ratio.

    Any ablation's ratio then becomes X = r / response(x) + offset, in g/g.
    """
    reference, analyte_share, internal_share = reference_ratios(readings, options)
    names = [material.name for material in readings.materials]
    ratio = np.where(np.isnan(reference), np.nan, readings.ratio)
    relative = divide(readings.error, ratio) ** 2
    reference_share = np.hypot(analyte_share, internal_share[:, None])
    weights, intercepts = np.where(np.isnan(ratio), 0.0, 1.0), Intercepts.none(ratio.shape[1])
    if len(set(names)) > 1:
        weights = standard_weights(
            readings, ratio, relative, reference, reference_share, options.weights
        )
        if options.intercept:
            intercepts = fit_intercepts(names, ratio, relative, reference, reference_share, weights)
    offset = intercepts.value
    response = divide(ratio, np.where(reference > offset, reference - offset, np.nan))
    weights = np.where(np.isnan(response), 0, weights)
    blocks = []
    for columns in _alike(weights):
        wanted = [by_analyte.get(readings.analytes[c], options.drift) for c in columns]
        blocks += _blocks(readings, response, relative, weights, columns, wanted, options)
    main = (
        reference[names.index(max(names, key=names.count))]
        if names
        else np.full_like(offset, np.nan)
    )
    return Calibration(
        readings,
        response,
        np.where(np.isnan(main), arrays.median(reference), main),
        intercepts,
        reference_variance(names, weights, reference_share, readings.column),
        tuple(blocks),
    )


def _alike(weights: Floats) -> list[list[int]]:
    columns: dict[bytes, list[int]] = {}
    for column, of_analyte in enumerate(weights.T):
        if of_analyte.any():
            columns.setdefault(of_analyte.tobytes(), []).append(column)
    return list(columns.values())


def _blocks(
    readings: Readings,
    response: Floats,
    relative: Floats,
    weights: Floats,
    columns: list[int],
    wanted: list[str],
    options: Options,
) -> list[Block]:
    used = weights[:, columns[0]] > 0
    x, scaled_weights = (
        readings.x[used],
        weights[used, columns[0]] / weights[used, columns[0]].mean(),
    )
    groups = np.unique(readings.groups[used], return_inverse=True)[1].astype(np.int64)
    every = drift.Standards(x, groups, scaled_weights, response[used][:, columns])
    if "auto" in wanted:
        automatic = _automatic(every, options)
        wanted = [a if w == "auto" else w for a, w in zip(automatic, wanted, strict=True)]
    models = [drift.possible(model, every) for model in wanted]
    blocks = []
    for model in dict.fromkeys(models):
        chosen = [column for column, m in zip(columns, models, strict=True) if m == model]
        standards = drift.Standards(x, groups, scaled_weights, response[used][:, chosen])
        curve = drift.fit(model, standards)
        counting = arrays.mean(scaled_weights[:, None] * relative[used][:, chosen])
        variances = _variances(model, standards, curve, counting, options.uncertainty)
        trend = _trend(standards, curve, options)
        blocks.append(Block(chosen, model, standards, curve, *variances, trend))
    return blocks


def _trend(standards: drift.Standards, curve: drift.Curve, options: Options) -> Floats:
    """The mean relative drift per unit of x, where a curve stays level beyond its ends."""
    if curve.extends or len(curve.knots) == 1 or options.uncertainty == "simple":
        return np.zeros(standards.y.shape[1])
    first, last = curve.shares[[0, -1]] @ standards.y
    return np.nan_to_num(divide(last - first, (last + first) / 2 * np.ptp(curve.knots)))


def _automatic(standards: drift.Standards, options: Options) -> list[str]:
    if not np.ptp(standards.x) > 0:
        return ["off"] * standards.y.shape[1]
    if options.drift_rule == "cross-validated":
        return drift.cross_validated(standards)
    lines = (regression.regress(standards.x, y) for y in standards.y.T)
    return [regression.model_by_rule(options.drift_rule, line, options.drift_r2) for line in lines]


def _variances(
    model: str, standards: drift.Standards, curve: drift.Curve, counting: Floats, kind: str
) -> tuple[Floats, Floats]:
    """The two parts of s². With too few standards to show scatter, their own errors stand in."""
    n, mean = len(standards.x), standards.weights @ standards.y / len(standards.x)
    variance, freedom = scatter.about_model(model, standards, curve)
    if freedom < 1:
        return counting, np.zeros_like(mean)
    variance = variance / mean**2
    if kind == "simple":
        return np.zeros_like(mean), variance * freedom / n if model == "linear" else variance / n
    excess = np.fmax(variance - counting, 0) * (1 + STUDENT_WIDENING / freedom)
    return np.nan_to_num(counting) + excess, excess
