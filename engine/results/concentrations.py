"""One ablation's values in the result's unit, with uncertainties, limits and flags."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask, divide
from engine.calibration.reference_errors import reference_share_against
from engine.results.basis import Basis
from engine.results.flags import flags_of
from engine.results.normalising import errors_under_total
from engine.results.scale import Scale, scale_of
from engine.signals.measurement import Measurement, Summary


@dataclass(frozen=True, eq=False)
class Result:
    """An array per quantity, in the order of the session's analytes. Uncertainties are 1 s."""

    value: Floats
    unit: str
    u_internal: Floats
    u_total: Floats
    sd: Floats
    n: Floats
    lod: Floats
    all_flags: list[tuple[str, ...]]  # gravest first
    budget: dict[str, Floats]  # each source's part of the uncertainty, in the result's unit
    scale: Scale
    measurement: Measurement
    keep: Mask | None  # the sweeps that pass the filters

    @property
    def denominator(self) -> str:
        """The analyte that the values are normalised to. Net counts have none."""
        column = self.measurement.divided_by
        return "" if column is None else self.measurement.trace.analytes[column]

    @cached_property
    def flags(self) -> list[str]:
        """The gravest of each analyte, or nothing."""
        return [flags[0] if flags else "" for flags in self.all_flags]

    def sweeps(self, corrected: bool = True, filtered: bool = True) -> Floats:
        """The value of each sweep of the signal window."""
        factor = self.scale.factor if corrected else self.scale.without_drift
        values = self.measurement.normalised * factor + self.scale.offset
        return np.where(self.keep, values, np.nan) if filtered and self.keep is not None else values


def combined(budget: dict[str, Floats]) -> tuple[Floats, Floats]:
    """The internal and the total uncertainty, from the four parts of a budget in their order.

        u_internal = C·√(a² + s² + c²)        u_total = C·√(a² + s² + c² + k²)

    The relative errors are of the signal and blank (a), the standards and drift (s), the internal
    standard's content (c) and the reference values (k). Being independent, they add in quadrature
    (JCGM 100:2008, the GUM, section 5.1).

    >>> [float(u) for u in combined({"C·a": 1.0, "C·s": 2.0, "C·c": 2.0, "C·k": 4.0})]
    [3.0, 5.0]
    """
    signal, standards, content, references = (part * part for part in budget.values())
    internal = signal + standards + content
    return np.sqrt(internal), np.sqrt(internal + references)


def result_of(
    basis: Basis, measurement: Measurement, summary: Summary, keep: Mask | None
) -> Result:
    """`summary` is of the sweeps in `keep`."""
    filtered = keep is not None and not np.isnan(summary.level[measurement.column])
    scale = scale_of(basis, replace(measurement, summary=summary) if filtered else measurement)
    ratio = summary.ratio
    factor = np.full_like(scale.factor, np.nan) if measurement.fault else scale.factor
    value = ratio.value * factor + scale.offset
    size = np.abs(value)
    if measurement.divided_by is None:
        internal_level, reference_share = 1.0, np.zeros(len(value))
    else:
        internal_level = measurement.summary.level[measurement.column]
        reference_share = basis.calibration.reference_share
    if scale.through is not None:
        halve = basis.layout.options.uncertainty == "full"
        reference_share = reference_share_against(basis.calibration, scale.through, halve)
    budget = {
        "signal and blank": ratio.error * factor,
        "standards and drift": size * np.sqrt(scale.standard_variance),
        "internal standard's content": size * scale.content_variance**0.5,
        "reference values": size * reference_share,
    }
    sd, lod = ratio.sd * factor, divide(summary.limit, internal_level) * factor
    if scale.in_total is not None and not measurement.fault:
        errors = errors_under_total(basis, measurement, summary, keep, scale)
        sd, lod = errors.sd, errors.lod
        budget["signal and blank"] = errors.signal
        budget["standards and drift"] = errors.standards
        budget["reference values"] = errors.references
    if measurement.divided_by is not None and basis.calibration.has_intercept:
        turned = basis.calibration.intercepts.errors_at(basis.calibrated(ratio.value))
        to_unit = np.nan_to_num(np.abs(divide(scale.offset, basis.calibration.offset)))
        for source, error in zip(("standards and drift", "reference values"), turned, strict=True):
            budget[source] = np.hypot(budget[source], error * to_unit)
    u_internal, u_total = combined(budget)
    return Result(
        value=value,
        unit=scale.unit,
        u_internal=u_internal,
        u_total=u_total,
        sd=sd,
        n=ratio.n,
        lod=lod,
        all_flags=flags_of(basis, measurement, summary, factor),
        budget=budget,
        scale=scale,
        measurement=measurement,
        keep=keep,
    )
