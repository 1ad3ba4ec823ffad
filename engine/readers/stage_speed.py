"""How fast the stage travelled during one shot of a laser's log."""

import math
from collections.abc import Sequence
from itertools import pairwise

from engine.readers.stage import Stage

LEAST_TRAVEL = 10.0  # µm; under a spot, the stage's reading wanders by a few
AGREEMENT = 0.1  # a travel timed by the log's clock is within this share of the speed that was set


def speed_during(
    stage: Stage, before: Sequence[int], rows: Sequence[int], seconds: float
) -> float | None:
    """In µm/s, or None for a spot. `rows` run from On to Off; `before` lead up to them.

    Some lasers state the velocity only before they fire, where it may be that of the move to the
    site. So it counts if the positions bear it out, and they count if it is absent or they do not.
    """
    known = [place for row in rows if (place := stage.place(row))]
    travel = sum(math.dist(one, other) for one, other in pairwise(known))
    firing = {speed for row in rows[:-1] if (speed := stage.velocity(row))}
    if firing and max(firing) > min(firing) * (1 + AGREEMENT):
        return None  # no one speed turns its seconds into distance
    if travel < LEAST_TRAVEL or seconds <= 0:
        return max(firing) if firing and max(firing) > 0 else None
    timed = travel / seconds
    stated = (stage.velocity(row) for row in (*rows, *reversed(before)))
    return next((v for v in stated if v and abs(timed - v) < AGREEMENT * v), round(timed, 4))
