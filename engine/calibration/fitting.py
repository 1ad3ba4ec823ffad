"""From the standards' ratios to the factor that turns any ablation's ratios into g/g."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.calibration import discordance, drift, regression
from engine.project.options import Options
from engine.references.materials import Material
from engine.references.units import moles_per_mass


@dataclass(frozen=True, eq=False)
class Readings:
    """The standards, a row each in run order. What is left out or undetected is missing."""

    analytes: tuple[str, ...]
    column: int  # of the denominator
    x: Floats  # on the drift axis; all zero if the order is unknown
    groups: NDArray[np.int64]
    ratio: Floats
    error: Floats
    materials: tuple[Material, ...]


@dataclass(frozen=True)
class Block:
    """Analytes that share their standards, weights and drift model."""

    columns: list[int]
    model: str
    standards: drift.Standards
    curve: drift.Curve
    fit_variance: Floats  # relative; it grows with the leverage of the prediction
    own_variance: Floats  # relative; every ablation has it

    @cached_property
    def index(self) -> NDArray[np.int64]:
        return np.array(self.columns)

    @cached_property
    def mean(self) -> tuple[Floats, Floats]:
        return self.predict(self.standards.weights / len(self.standards.weights))

    def predict(self, shares: Floats) -> tuple[Floats, Floats]:
        """The response and its relative variance, from each standard's share in it."""
        leverage = shares @ (shares / self.standards.weights)
        return shares @ self.standards.y, self.fit_variance * leverage + self.own_variance


@dataclass(frozen=True, eq=False)
class Calibration:
    readings: Readings
    response: Floats  # r / K per standard: what the drift models follow
    reference: Floats  # K of the most measured material, to show the response as its ratio
    offset: Floats  # the intercept, in g/g
    reference_variance: Floats  # k_i² + k_IS²
    blocks: tuple[Block, ...]

    def at(self, x: float) -> tuple[Floats, Floats]:
        """The response at x, and its relative variance s². With no x, the standards' mean."""
        response, variance = np.full((2, len(self.offset)), np.nan)
        for block in self.blocks:
            constant = math.isnan(x) or block.model == "off"
            response[block.index], variance[block.index] = (
                block.mean if constant else block.predict(block.curve.at(x))
            )
        response[~(response > 0)] = np.nan
        response[self.readings.column], variance[self.readings.column] = 1.0, 0.0
        return response, variance

    @cached_property
    def mean_response(self) -> Floats:
        return self.at(math.nan)[0]

    @cached_property
    def counts(self) -> NDArray[np.int64]:
        """The usable standards per analyte."""
        return np.asarray(arrays.count(self.response))

    @cached_property
    def departures(self) -> Floats:
        """Per standard and analyte: how far it is from its fellows, or 0 if it agrees."""
        readings, found = self.readings, np.zeros(self.response.shape)
        names = np.array([material.name for material in readings.materials])
        relative = divide(readings.error, readings.ratio)
        for own in (names == name for name in set(names)):
            found[own] = discordance.departures(readings.x[own], self.response[own], relative[own])
        return found

    @cached_property
    def models(self) -> list[str]:
        chosen = {column: block.model for block in self.blocks for column in block.columns}
        return [chosen.get(column, "off") for column in range(len(self.offset))]

    @cached_property
    def plain(self) -> bool:
        """Whether every analyte has several standards."""
        return bool((self.counts > 1).all())

    @cached_property
    def reference_share(self) -> Floats:
        return np.sqrt(self.reference_variance)

    @cached_property
    def drifts(self) -> Mask:
        return np.array([model != "off" for model in self.models], bool)

    @cached_property
    def lines(self) -> list[regression.Line]:
        ratios = self.response * self.reference
        usable = ~np.isnan(ratios)
        x = self.readings.x
        return [regression.regress(x[u], y[u]) for y, u in zip(ratios.T, usable.T, strict=True)]


def calibrate(readings: Readings, options: Options, by_analyte: Mapping[str, str]) -> Calibration:
    reference, own_share, shared_share = _references(readings, options.uncertainty == "full")
    names = [material.name for material in readings.materials]
    ratio = np.where(np.isnan(reference), np.nan, readings.ratio)
    relative = divide(readings.error, ratio) ** 2
    reference_share = np.hypot(own_share, shared_share[:, None])
    weights, offset = np.where(np.isnan(ratio), 0.0, 1.0), np.zeros(len(readings.analytes))
    if len(set(names)) > 1:
        weights = _weights(readings, ratio, relative, reference, reference_share, options.weights)
        if options.intercept:
            offset = _intercepts(ratio, reference, weights)
    response = divide(ratio, np.where(reference > offset, reference - offset, np.nan))
    weights = np.where(np.isnan(response), 0, weights)
    blocks = []
    for columns in _alike(weights):
        wanted = [by_analyte.get(readings.analytes[c], options.drift) for c in columns]
        blocks += _blocks(readings, response, relative, weights, columns, wanted, options)
    main = reference[names.index(max(names, key=names.count))] if names else offset + np.nan
    return Calibration(
        readings,
        response,
        np.where(np.isnan(main), arrays.median(reference), main),
        offset,
        _reference_variance(names, weights, reference_share, readings.column),
        tuple(blocks),
    )


def _references(readings: Readings, halve: bool) -> tuple[Floats, Floats, Floats]:
    """Per standard: K, the relative uncertainty of each analyte, and of the denominator."""
    analytes, shape = readings.analytes, readings.ratio.shape
    distinct = {material.name: material for material in readings.materials}
    amounts = {name: material.amounts(analytes) for name, material in distinct.items()}
    shares = {name: m.relative_uncertainties(analytes, halve) for name, m in distinct.items()}
    amount = np.array([amounts[material.name] for material in readings.materials]).reshape(shape)
    share = np.array([shares[material.name] for material in readings.materials]).reshape(shape)
    return amount / amount[:, [readings.column]], share, share[:, readings.column]


def _weights(
    readings: Readings, ratio: Floats, relative: Floats, reference: Floats, share: Floats, kind: str
) -> Floats:
    """Weights on r/K that are the same as a weighted fit of K = m·r through zero."""
    if kind == "absolute":
        molar = reference * moles_per_mass(readings.analytes, readings.analytes[readings.column])
        weights = divide(molar * ratio, readings.error**2 + (molar * share) ** 2)
    else:
        weights = divide(1, relative + share**2)
    weights[:, readings.column] = 1
    unweighable = np.isnan(weights).all(axis=0)
    return np.where(np.isnan(ratio), 0, np.where(unweighable, 1, np.nan_to_num(weights)))


def _intercepts(ratio: Floats, reference: Floats, weights: Floats) -> Floats:
    intercepts = np.zeros(ratio.shape[1])
    for column, (r, k, w) in enumerate(zip(ratio.T, reference.T, weights.T, strict=True)):
        used = w > 0
        if len(set(k[used])) > 1:
            root_weights = np.sqrt(w[used] / (k[used] * r[used]))
            intercepts[column] = np.polyfit(r[used], k[used], 1, w=root_weights)[1]
    return intercepts


def _reference_variance(names: list[str], weights: Floats, share: Floats, column: int) -> Floats:
    """Each material's uncertainty counts once, by its part in the calibration."""
    variance = np.zeros(weights.shape[1])
    for name in dict.fromkeys(names):
        own = [row for row, other in enumerate(names) if other == name]
        variance += (divide(weights[own].sum(axis=0), weights.sum(axis=0)) * share[own[0]]) ** 2
    variance[column] = 0
    return variance


def _alike(weights: Floats) -> list[list[int]]:
    columns: dict[bytes, list[int]] = {}
    for column, own in enumerate(weights.T):
        if own.any():
            columns.setdefault(own.tobytes(), []).append(column)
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
    x, own = readings.x[used], weights[used, columns[0]] / weights[used, columns[0]].mean()
    groups = np.unique(readings.groups[used], return_inverse=True)[1].astype(np.int64)
    every = drift.Standards(x, groups, own, response[used][:, columns])
    if "auto" in wanted:
        automatic = _automatic(every, options)
        wanted = [a if w == "auto" else w for a, w in zip(automatic, wanted, strict=True)]
    models = [drift.possible(model, every) for model in wanted]
    blocks = []
    for model in dict.fromkeys(models):
        chosen = [column for column, m in zip(columns, models, strict=True) if m == model]
        standards = drift.Standards(x, groups, own, response[used][:, chosen])
        curve = drift.fit(model, standards)
        counting = arrays.mean(own[:, None] * relative[used][:, chosen])
        variances = _variances(model, standards, curve, counting, options.uncertainty)
        blocks.append(Block(chosen, model, standards, curve, *variances))
    return blocks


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
    if kind == "simple" and model != "linear":
        model, curve = "off", drift.fit("off", standards)
    variance, freedom = drift.scatter(model, standards, curve)
    if freedom < 1:
        return counting, 0 * mean
    variance = variance / mean**2
    if kind == "simple":
        return 0 * mean, variance * freedom / n if model == "linear" else variance / n
    # Scatter seen in few standards may be too small by chance: widen it as Student's t does.
    excess = np.fmax(variance - counting, 0) * (1 + 2.5 / freedom)
    return np.nan_to_num(counting) + excess, excess
