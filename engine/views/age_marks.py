"""What the pictures of ages share: a shape for each spot, gathered into series."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages.plan import has_no_say
from engine.arrays import Floats, Span
from engine.views.shapes import Chart, Series, nth_colour

Box = tuple[Span, Span]  # the limits of x and of y
Shapes = Mapping[Ablation, tuple[Floats, Floats]]  # the x and y of each spot's outline or bar
MARKS = "o+*#^v="  # an x is for what was left out
MARGIN = 0.08  # of an axis, which leaves room for the labels of the curve
WILD = 3  # times the usual error; one failed spot must not shrink all the others to dots
ALWAYS_WHOLE = 0.1  # of its value; such an error is no failure, however small the others are


@dataclass(frozen=True, eq=False)
class AgePicture:
    framing: Callable[[Shapes], Chart]  # all spots are drawn, and the view is fitted to these
    shapes: Shapes

    def chart(self, spots: Sequence[Ablation] = ()) -> Chart:
        """Zoomed to these spots, or whole."""
        return self.framing({s: self.shapes[s] for s in spots if s in self.shapes} or self.shapes)

    def selecting(self, chart: Chart, spot: Ablation) -> Chart:
        if spot not in self.shapes:
            return chart
        x, y = self.shapes[spot]
        left_out = has_no_say(spot)
        return replace(chart, selected=Series("", x, y, dashed=left_out))


def spot_series(shapes: Shapes, style: Literal["ellipses", "ranges"]) -> list[Series]:
    """One for each sample, or for each material if the samples outnumber the marks."""
    by_sample = len({spot.sample for spot in shapes}) <= len(MARKS)
    names = {s: s.sample if by_sample else s.material or "unknowns" for s in shapes}

    def stacked(spots: list[Ablation]) -> tuple[Floats, Floats]:
        return np.array([shapes[s][0] for s in spots]), np.array([shapes[s][1] for s in spots])

    series = []
    if left_out := [spot for spot in shapes if has_no_say(spot)]:
        series.append(Series("left out", *stacked(left_out), "grey", style, mark="x", dashed=True))
    for index, name in enumerate(sorted(set(names.values()))):
        if used := [s for s in shapes if names[s] == name and not has_no_say(s)]:
            mark = MARKS[index % len(MARKS)]
            series.append(Series(name, *stacked(used), nth_colour(index), style, mark=mark))
    return series


def limits(shapes: Floats, *also: float) -> Span:
    """Along one axis, around shapes that have a row each."""
    if not len(shapes):
        return 0.0, 1.0
    middles, reach = shapes.mean(1), np.ptp(shapes, axis=1) / 2
    reach = np.minimum(reach, np.maximum(WILD * np.median(reach), ALWAYS_WHOLE * np.abs(middles)))
    low, high = min([(middles - reach).min(), *also]), max([(middles + reach).max(), *also])
    margin = MARGIN * (high - low) or 1.0
    return float(max(low - margin, min(middles.min(), 0))), float(high + margin)
