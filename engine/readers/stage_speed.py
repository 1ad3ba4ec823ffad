"""How fast the stage travelled during one shot of a laser's log."""

import math
from collections.abc import Sequence
from itertools import pairwise

from engine.readers.numbers import parse
from engine.readers.records import Records

LEAST_TRAVEL = 10.0  # µm; under a spot, the stage's reading wanders by a few
AGREEMENT = 0.1  # a travel timed by the log's clock is within this share of the speed that was set
_TITLES = {
    "x": ("x", "x(um)", "x_(um)", "x(µm)", "x_(µm)"),
    "y": ("y", "y(um)", "y_(um)", "y(µm)", "y_(µm)"),
    "velocity": (
        "scan_velocity",
        "scan_velocity_(um/s)",
        "scan_velocity(um/s)",
        "scan_velocity_(µm/s)",
    ),
}


def speed_during(
    records: Records, before: Sequence[int], rows: Sequence[int], seconds: float
) -> float | None:
    """In µm/s, or None for a spot. `rows` run from On to Off; `before` lead up to them.

    Some lasers state the velocity only before they fire, where it may be that of the move to the
    site. So it counts if the positions bear it out, and they count if it is absent or they do not.
    """
    places = [(_figure(records, row, "x"), _figure(records, row, "y")) for row in rows]
    known = [(x, y) for x, y in places if x is not None and y is not None]
    travel = sum(math.dist(one, other) for one, other in pairwise(known))
    firing = {speed for row in rows[:-1] if (speed := _figure(records, row, "velocity"))}
    if firing and max(firing) > min(firing) * (1 + AGREEMENT):
        return None  # no one speed turns its seconds into distance
    if travel < LEAST_TRAVEL or seconds <= 0:
        return max(firing) if firing and max(firing) > 0 else None
    timed = travel / seconds
    stated = (_figure(records, row, "velocity") for row in (*rows, *reversed(before)))
    return next((v for v in stated if v and abs(timed - v) < AGREEMENT * v), round(timed, 4))


def _figure(records: Records, row: int, what: str) -> float | None:
    title = next((title for title in _TITLES[what] if title in records.columns), "")
    figure = parse(records.text(row, title).replace(",", "."), ".")
    return figure if figure is not None and math.isfinite(figure) else None
