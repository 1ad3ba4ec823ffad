"""The ratio standards down the hole and through the run, and the check zircons."""

import math
from collections import Counter
from itertools import permutations

import numpy as np

from engine import rounding
from engine.ablations.ablation import Ablation
from engine.ages.checks import AgeCheck, age_checks
from engine.ages.dating import dating, plan, raw_of
from engine.ages.plan import accepted_ratio
from engine.ages.spots import ages_of
from engine.errors import counted, listed
from engine.references.ratios import ratios_of
from engine.references.zircons import isotope_name
from engine.results.results import Results
from engine.views.pit_ages import age_figure
from engine.views.shapes import Chart, Listing, Series
from engine.views.standards import run_axis

FAINT = 5.0  # times the usual error: such a bin, from the washout, has no weight in the fit


def ratio_materials(results: Results) -> dict[str, int]:
    """The materials that could calibrate a ratio here, with their numbers of ablations."""
    isotopes = set(map(isotope_name, results.analytes))
    counts = Counter(a.material for a in results.ablations if a.material)
    return {
        material: count
        for material, count in counts.most_common()
        if any(
            {ratio.numerator, ratio.denominator} <= isotopes
            for ratio in ratios_of(material, results.project.references)
        )
    }


def ratios_in_sight(results: Results) -> bool:
    asked = results.project.isotope_ratios
    return bool(asked.ratios or asked.ratio_standard or ratio_materials(results))


def possible_ratios(results: Results) -> list[str]:
    """Those that are set, then all that were measured and that a material has a value for."""
    asked, references = results.project.isotope_ratios, results.project.references
    materials = [asked.ratio_standard] if asked.ratio_standard else list(ratio_materials(results))
    tabulated = [ratio for material in materials for ratio in ratios_of(material, references)]
    known = {isotope for r in tabulated for isotope in (r.numerator, r.denominator)}
    isotopes = dict.fromkeys(i for i in map(isotope_name, results.analytes) if i in known)
    names = ("/".join(pair) for pair in permutations(isotopes, 2))
    possible = (n for n in names if any(accepted_ratio(m, n, references) for m in materials))
    return list(dict.fromkeys([*asked.ratios, *possible]))


def ratios_text(results: Results) -> str:
    """What is given, and on what; nothing in most sessions."""
    chosen = plan(results)
    if not chosen.ratios:
        return ""
    what = "U–Pb ages" if chosen.gives_ages else listed(ratio.name for ratio in chosen.ratios)
    count = counted(len(dating(results).standards[0]), "ablation")
    return f"{what} on {chosen.ratios[0].standard} ({count})"


def standards_of_ratio(results: Results, name: str) -> list[Ablation]:
    session = dating(results)
    return session.standards[session.row(name)]


def ratios_listing(results: Results) -> Listing:
    """Its items are the ratios' names."""

    def cells(name: str) -> list[str]:
        session = dating(results)
        row = session.row(name)
        ratio, curve, bracket = session.plan.ratios[row], session.curves[row], session.brackets[row]
        first = [name, ratio.standard, curve.model if curve else "none"]
        if bracket is None:
            return [*first, rounding.MISSING, "0", rounding.MISSING, rounding.MISSING]
        count = f"{bracket.is_used.sum()} of {len(bracket.is_used)}"
        excess = rounding.percent(100 * bracket.excess**0.5)
        return [*first, bracket.model, count, rounding.significant(bracket.mswd, 2), excess]

    titles = "ratio", "standard", "down-hole", "drift", "in use", "MSWD", "excess"
    return Listing(titles, [ratio.name for ratio in plan(results).ratios], cells, (4, 5, 6))


def down_hole_charts(results: Results, name: str) -> list[Chart]:
    """The pooled standards with the fit, and its residuals. None for a ratio without a curve."""
    session = dating(results)
    if not (curve := session.curves[session.row(name)]):
        return []
    depth, x_label = curve.depth, "time since the laser started (s)"
    heading = f"pooled standards (o), {curve.model}"
    pooled = np.where(curve.error > FAINT * np.median(curve.error), np.nan, curve.pooled)
    fit = [
        Series("", depth, curve.fitted, "orange"),
        Series("", depth, pooled, "blue", "points"),
    ]
    residuals = [
        Series("", depth, np.zeros(len(depth)), "grey"),
        Series("", depth, 100 * (pooled / curve.fitted - 1), "blue", "points"),
    ]
    return [
        Chart(f"{name} down the hole", x_label, "ratio over its mean", fit, heading=heading),
        Chart(f"Residuals of {name}", x_label, "residual (%)", residuals, heading="residuals (%)"),
    ]


def bracket_chart(results: Results, name: str, chosen: Ablation) -> Chart:
    """The standards' ratios through the run, corrected for depth alone."""
    session = dating(results)
    row = session.row(name)
    standards, bracket = session.standards[row], session.brackets[row]
    raw = [raw_of(a, results.measurement(a), session.plan, session.curves, None) for a in standards]
    y, error = np.array([(spot.value[row], spot.covariance[row, row] ** 0.5) for spot in raw]).T
    error = error * results.project.display.coverage
    x, x_label = run_axis(results, standards)
    in_use, series = bracket.is_used if bracket else np.zeros(len(x), bool), []
    if bracket:
        fitted = [bracket.accepted / bracket.factor(results.order.x(a)) for a in standards]
        model = "mean" if bracket.model == "off" else bracket.model
        series.append(Series(model, x, np.array(fitted), "grey"))
        series.append(Series("standards", x[in_use], y[in_use], "blue", "points", error[in_use]))
    if not in_use.all():
        series.append(Series("left out", x[~in_use], y[~in_use], "red", "points", mark="x"))
    cursor = float(x[standards.index(chosen)])
    return Chart(f"{name} through the run", x_label, name, series, cursor=cursor)


def age_checks_listing(results: Results) -> Listing:
    times = results.project.display.coverage

    def cells(check: AgeCheck) -> list[str]:
        mean, bias = check.mean, rounding.percent(100 * check.bias, signed=True)
        return [
            mean.sample,
            str(len(mean.spots)),
            mean.flag if math.isnan(mean.age) else age_figure(results, mean.age, mean.u_total),
            f"{check.accepted:.1f}",
            f"{bias} ± {rounding.percent(100 * check.u_bias * times)}",
            rounding.significant(mean.mswd, 2),
            "off" if check.is_off else "",
        ]

    titles = "", "n", "206/238 (Ma)", "accepted", f"bias ± {times}σ", "MSWD", ""
    checks = results.memo("", age_checks, results)
    return Listing(titles, checks, cells, range(1, 6), lambda c: "warn" if c.is_off else "")


def age_check_chart(results: Results, check: AgeCheck) -> Chart:
    x, x_label = run_axis(results, check.mean.spots)
    of_spots = [ages_of(results, spot) for spot in check.mean.spots]
    y, error = np.array([(ages.age_206_238, ages.u_206_238) for ages in of_spots]).T
    ends = np.array([x.min() - 0.5, x.max() + 0.5])
    series = [
        Series("accepted", ends, np.full(2, check.accepted), "grey"),
        Series("measured", x, y, "blue", "points", error * results.project.display.coverage),
    ]
    return Chart(f"{check.mean.sample}, 206/238 age", x_label, "age (Ma)", series)
