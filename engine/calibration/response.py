"""A fitted calibration: the standards' readings, and the response that they give at any time."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.calibration import discordance, drift, regression, scatter
from engine.calibration.intercept import Intercepts
from engine.references.materials import Material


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
    excess_variance: Floats  # relative; every ablation has it
    trend: Floats  # relative, per unit of x: the drift that goes uncorrected beyond the curve

    @cached_property
    def index(self) -> NDArray[np.int64]:
        return np.array(self.columns)

    @cached_property
    def mean(self) -> tuple[Floats, Floats]:
        return self.predict(self.standards.weights / len(self.standards.weights))

    def at(self, x: float) -> tuple[Floats, Floats]:
        response, variance = self.predict(self.curve.at(x))
        beyond = max(self.curve.knots[0] - x, x - self.curve.knots[-1])
        return response, variance + (self.trend * beyond) ** 2 if beyond > 0 else variance

    def predict(self, shares: Floats) -> tuple[Floats, Floats]:
        """The response and its relative variance, from each standard's share in it."""
        leverage = shares @ (shares / self.standards.weights)
        return shares @ self.standards.y, self.fit_variance * leverage + self.excess_variance


@dataclass(frozen=True, eq=False)
class Calibration:
    readings: Readings
    response: Floats  # r / K per standard: what the drift models follow
    reference: Floats  # K of the most measured material, to show the response as its ratio
    intercepts: Intercepts
    reference_variance: Floats  # k_i² + k_IS²
    blocks: tuple[Block, ...]

    @property
    def offset(self) -> Floats:
        """The intercept, in g/g."""
        return self.intercepts.value

    @cached_property
    def has_intercept(self) -> bool:
        return bool(self.intercepts.fitted.any())

    @cached_property
    def corrected_scatter(self) -> Floats:
        """The standards' relative SD once the drift is taken out."""
        relative = divide(arrays.sd(self.response), arrays.mean(self.response))
        for block in self.blocks:
            if block.model != "off":
                variance, _ = scatter.about_model(block.model, block.standards, block.curve)
                relative[block.index] = divide(np.sqrt(variance), block.mean[0])
        return relative

    def at(self, x: float) -> tuple[Floats, Floats]:
        """The response at x, and its relative variance s². With no x, the standards' mean."""
        response, variance = self._nothing.copy(), self._nothing.copy()
        for block in self.blocks:
            constant = math.isnan(x) or block.model == "off"
            response[block.index], variance[block.index] = block.mean if constant else block.at(x)
        response[~(response > 0)] = np.nan
        response[self.readings.column], variance[self.readings.column] = 1.0, 0.0
        return response, variance

    @cached_property
    def _nothing(self) -> Floats:
        return np.full(len(self.offset), np.nan)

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
        readings, departures = self.readings, np.zeros(self.response.shape)
        names = np.array([material.name for material in readings.materials])
        relative = divide(readings.error, readings.ratio)
        for rows in (names == name for name in set(names)):
            departures[rows] = discordance.departures(
                readings.x[rows], self.response[rows], relative[rows]
            )
        return departures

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
