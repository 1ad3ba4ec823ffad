"""One ratio to the internal standard for a whole ablation, with its standard error."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats, divide
from engine.signals.blank import Blank

MEDIAN_WIDENING = (np.pi / 2) ** 0.5  # a median of normal values scatters more than their mean
MOST_CORRELATION = 0.8  # (1 + ρ)/(1 − ρ) runs away near 1; this at most triples the error


@dataclass(frozen=True)
class Ratio:
    value: Floats
    error: Floats  # absolute, as the value may be zero or below
    sd: Floats  # of the sweeps' own ratios
    n: Floats


def sweep_ratios(net: Floats, internal: Floats) -> Floats:
    """Missing wherever the internal standard is not above its blank."""
    return np.asarray(net / np.where(internal > 0, internal, np.nan)[:, None])


def divisor(net: Floats, column: int | None) -> Floats:
    """What divides each sweep: the internal standard, or 1 for net counts."""
    return np.ones(len(net)) if column is None else net[:, column]


def estimate(kind: str, net: Floats, internal: Floats, ratios: Floats) -> Ratio:
    """The ratio of sums, or the mean or median of sweeps, with the plain standard error.

        sums (Cochran 1977):  r = Σnet / ΣIS    SE = SD(net − r·IS) / (mean(IS)·√n)
        mean (elementR):      SE = SD(ratios) / √n
        median (LaserTRAM):   SE = SD₀(ratios) / √n, with n in the denominator of SD₀

    >>> net, internal = np.array([[1.0], [7.0]]), np.array([10.0, 30.0])
    >>> ratio = estimate("sums", net, internal, sweep_ratios(net, internal))
    >>> ratio.value.tolist(), ratio.error.round(6).tolist()
    ([0.2], [0.05])
    """
    sd = arrays.sd(ratios)
    if kind == "sums":
        paired, beside = _paired(net, internal)
        n, strength = arrays.count(paired), arrays.mean(beside)
        value = divide(arrays.mean(paired), np.where(strength > 0, strength, np.nan))
        return Ratio(value, divide(arrays.sd(paired - value * beside), strength * n**0.5), sd, n)
    n = arrays.count(ratios)
    if kind == "median":
        return Ratio(arrays.median(ratios), divide(arrays.sd(ratios, ddof=0), n**0.5), sd, n)
    return Ratio(arrays.mean(ratios), divide(sd, n**0.5), sd, n)


def _paired(net: Floats, internal: Floats) -> tuple[Floats, Floats]:
    """Each analyte and the internal standard, over only the sweeps that have both."""
    beside = _internal_beside(net, internal)
    return net if arrays.all_finite(beside) else np.where(np.isfinite(beside), net, np.nan), beside


def _internal_beside(net: Floats, internal: Floats) -> Floats:
    """The internal standard for each analyte, missing where that is; one column if none is."""
    if arrays.all_finite(net):
        return internal[:, None]
    return np.where(np.isfinite(net), internal[:, None], np.nan)


def full_error(
    ratio: Ratio, net: Floats, internal: Floats, column: int | None, blank: Blank, one_count: Floats
) -> Floats:
    """The standard error with the sweeps' autocorrelation and the blank's own error.

        error² = SE²·(1 + ρ)/(1 − ρ) + (SE_blank² + r²·SE_blank,IS²) / mean(IS)²

    Sweeps with lag-one correlation ρ hold as much as n·(1 − ρ)/(1 + ρ) independent ones
    (Bayley and Hammersley 1946). A measured ρ is low by (1 + 3ρ)/n (Kendall 1954).
    With no `column`, nothing divides the signals: IS is 1 and has no blank.

    >>> net = np.array([[100.0, 9], [100, 11]] * 5)
    >>> ratio = estimate("sums", net, net[:, 0], sweep_ratios(net, net[:, 0]))
    >>> blank = Blank(level=np.zeros(2), sd=np.array([0.0, 1.0]), n=np.array([16, 16]))
    >>> full_error(ratio, net, net[:, 0], 0, blank, np.ones(2)).round(5).tolist()
    [0.0, 0.00417]
    """
    residuals = net - ratio.value * internal[:, None]
    if not arrays.all_finite(residuals):
        residuals[np.isnan(residuals)] = 0
    strength = arrays.mean(_internal_beside(net, internal))
    with np.errstate(all="ignore"):
        rho = (residuals[1:] * residuals[:-1]).sum(axis=0) / (residuals * residuals).sum(axis=0)
        rho = np.fmin(np.fmax(rho + (1 + 3 * rho) / ratio.n, 0), MOST_CORRELATION)
        sweeps = ratio.error**2 * (1 + rho) / (1 - rho)
        blanks = blank.sd**2 / blank.n
        if column is not None:
            blanks = (blanks + ratio.value**2 * blanks[column]) / strength**2
        floor = (one_count / ratio.n / strength) ** 2  # no count at all is not certainty
        error = np.sqrt(np.maximum(sweeps, floor) + blanks)
    if column is not None:
        error[column] = 0
    return error if arrays.all_finite(error) else np.where(np.isfinite(error), error, np.nan)
