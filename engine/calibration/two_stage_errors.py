"""How well a monitor fixes the two factors of the two-stage correction."""

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.calibration.two_stage import TwoStage

LEAST_FREEDOM = 0.5  # with less, the factors pass through the monitors and leave no scatter


def factor_variance(correction: TwoStage, errors: Floats, standards: Mask) -> Floats:
    """The relative variance of each analysis's P·K, against that of the standards.

    To first order ln(P·K) is a weighted sum of the monitors' readings, so with weights h

        variance = s² · Σ (h − the standards' mean h)²

    and what an analysis shares with the standards cancels. s is the corrected monitors' relative
    scatter, and at least their own `errors`.
    """
    ratios, corrected = correction.table.ratios, correction.stages["after mounts"]
    variance = np.zeros(ratios.shape)
    by_monitors: dict[bytes, tuple[Floats, float]] = {}
    for column in range(ratios.shape[1]):
        used = correction.monitor & ~np.isnan(corrected[:, column])
        if not used.any():
            continue
        if used.tobytes() not in by_monitors:
            shares = _shares(correction, used)
            # What the monitors' squared residuals would sum to at unit variance.
            freedom = float(((np.eye(shares.shape[1]) - shares[used]) ** 2).sum())
            shares -= shares[standards if standards.any() else used].mean(axis=0)
            by_monitors[used.tobytes()] = (shares**2).sum(axis=1), freedom
        leverage, freedom = by_monitors[used.tobytes()]
        readings = corrected[used, column]
        squares = ((divide(readings, readings.mean()) - 1) ** 2).sum()
        own = arrays.mean(divide(errors[used, column], ratios[used, column]) ** 2)
        scatter = np.fmax(squares / freedom if freedom > LEAST_FREEDOM else 0.0, own)
        variance[:, column] = np.nan_to_num(scatter) * leverage
    return variance


def _shares(correction: TwoStage, used: Mask) -> Floats:
    """Each monitor's weight in each analysis's factor."""
    table = correction.table
    days, mounts, x = np.array(table.day), np.array(table.mount), table.places(correction.monitor)
    shares = np.zeros((len(x), int(used.sum())))
    for day in dict.fromkeys(table.day):
        on_day = days == day
        fitted = on_day[used]
        if len(set(x[used][fitted])) > 1:
            offsets = np.where(fitted, x[used] - x[used][fitted].mean(), 0.0)
            shares[on_day] = np.outer(x[on_day] - x[on_day].min(), offsets / (offsets @ offsets))
    after_daily = np.eye(shares.shape[1]) - shares[used]
    for day, mount in dict.fromkeys(zip(table.day, table.mount, strict=True)):
        batch = (days == day) & (mounts == mount)
        level = next((rows for rows in (batch[used], (mounts == mount)[used]) if rows.any()), None)
        shares[batch] += (after_daily if level is None else after_daily[level]).mean(axis=0)
    return shares
