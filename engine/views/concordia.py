"""Wetherill's and Tera and Wasserburg's concordia diagrams."""

import math

import numpy as np

from engine.ages import decay
from engine.ages.spots import Ages
from engine.arrays import Floats
from engine.views.age_lists import AgeGroup, undrawn_text
from engine.views.age_marks import AgePicture, Box, Shapes, limits, spot_series
from engine.views.shapes import Chart, Label, Series

CONFIDENCE = 0.95
RADIUS = math.sqrt(-2 * math.log(1 - CONFIDENCE))  # SDs that hold so much in two dimensions
YOUNGEST = 1e-3  # Ma; U238/Pb206 has no end towards zero
TICK_GAP = 0.13  # of the plot's side, which keeps labels apart in 24 rows
_TURN = np.linspace(0, 2 * np.pi, 73)
_TICK_STEPS = [digit * 10.0**power for power in range(-3, 4) for digit in (1, 2, 5)]
_MOST_TICKS = 500  # of one step, from the youngest; any more lie too close to be labelled
_CURVE_POINTS = 400


def ellipse(x: float, u_x: float, y: float, u_y: float, rho: float) -> tuple[Floats, Floats]:
    """x + r·sx·cos θ and y + r·sy·cos(θ − arccos ρ)."""
    lag = math.acos(min(max(rho, -1), 1))
    return x + RADIUS * u_x * np.cos(_TURN), y + RADIUS * u_y * np.cos(_TURN - lag)


def _outline(ages: Ages, inverse: bool) -> tuple[Floats, Floats]:
    if inverse:
        return ellipse(
            1 / ages.r68, ages.u_r68 / ages.r68**2, ages.r76, ages.u_r76, ages.rho_inverse
        )
    return ellipse(ages.r75, ages.u_r75, ages.r68, ages.u_r68, ages.rho)


def _curve(ages: Floats, inverse: bool) -> tuple[Floats, Floats]:
    r75, r68, r76 = decay.concordia(ages)
    return (1 / r68, r76) if inverse else (r75, r68)


def _ages_in(box: Box, inverse: bool) -> Floats:
    """From end to end of the axis that has Pb206/U238."""
    ends = np.maximum(box[0] if inverse else box[1], decay.LAMBDA_238 * YOUNGEST)
    ages = np.sort(np.log1p(1 / ends if inverse else ends) / decay.LAMBDA_238)
    youngest, oldest = map(float, ages.clip(YOUNGEST, decay.OLDEST))
    return np.geomspace(youngest, oldest, _CURVE_POINTS)


def _ticks(ages: Floats, box: Box, inverse: bool) -> list[Label]:
    """Round ages, as finely stepped as each stretch of the curve has room for."""
    corner, size = np.array(box)[:, 0], np.ptp(box, axis=1)

    def shares(marks: Floats) -> Floats:
        return np.asarray((np.column_stack(_curve(marks, inverse)) - corner) / size)

    chosen: dict[float, Floats] = {}
    for step in _TICK_STEPS:
        numbers = range(math.ceil(ages[0] / step), math.floor(ages[-1] / step) + 1)
        marks = step * np.array(numbers[:_MOST_TICKS])
        has_room = np.hypot(*(shares(marks + step) - shares(marks)).T) >= TICK_GAP
        for age, here in zip(marks[has_room], shares(marks[has_room]), strict=True):
            is_clear = all(math.dist(here, other) >= TICK_GAP for other in chosen.values())
            if is_clear and ((here > 0) & (here < 1)).all():
                chosen[age] = here
    places = {age: corner + chosen[age] * size for age in sorted(chosen)}
    return [Label(x, y, f"{age:g}") for age, (x, y) in places.items()]


def concordia_picture(group: AgeGroup, inverse: bool = False) -> AgePicture:
    """Wetherill's, or if `inverse`, Tera and Wasserburg's."""
    outlines = {spot: _outline(group.ages[spot], inverse) for spot in group.with_age}
    shapes = {spot: outline for spot, outline in outlines.items() if np.isfinite(outline).all()}
    series = spot_series(shapes, "ellipses")
    name = "Tera–Wasserburg" if inverse else "Wetherill"
    labels = ("U238/Pb206", "Pb207/Pb206") if inverse else ("Pb207/U235", "Pb206/U238")
    caption = f"{CONFIDENCE:.0%} ellipses of the spots' own errors; ages on the curve in Ma"

    def chart(framed: Shapes) -> Chart:
        # The curve stays in view beside spots that lie far off it.
        ages = np.array([group.ages[spot].age_206_238 for spot in framed])
        x, y = (
            limits(np.array([shape[axis] for shape in framed.values()]), *on_curve)
            for axis, on_curve in enumerate(_curve(ages, inverse))
        )
        box = x, y
        along = _ages_in(box, inverse)
        return Chart(
            f"{group.name}: {name} concordia",
            *labels,
            [Series("", *_curve(along, inverse), "ink"), *series],
            x_range=box[0],
            y_limits=box[1],
            labels=_ticks(along, box, inverse),
            caption=caption + undrawn_text(len(group.spots) - len(shapes)),
        )

    return AgePicture(chart, shapes)
