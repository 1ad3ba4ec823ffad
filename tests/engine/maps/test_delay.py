import numpy as np
import pytest

from engine import open_session
from engine.simulated_rasters import Setup, write_logged

Y, X = np.mgrid[:24, :40]
ZONED = 5e4 + 4e4 * np.sin(X / 2.5 + Y / 6) * np.cos(Y / 7)
SPOTS = {name: {"Ca43": 9e5, "Sr88": 9e5} for name in ("NIST612", "shell")}
WHOLE = np.ones(X.shape)
RAGGED_START = np.where(X > 3 + 7 * Y % 9, 1.0, 0.0)
FAINT_RESIN = np.where(X > 5, 1.0, 0.005)
GRAIN = np.where(np.hypot(X - 20, Y - 12) < 13, 1.0, 0.0)
CASES = {
    "fast cell": (WHOLE, Setup(delay=0.7)),
    "slow washout": (WHOLE, Setup(delay=0.7, washout=0.4)),
    "minutes off": (WHOLE, Setup(clock_off=-400)),
    "drifting clock": (WHOLE, Setup(clock_drift=0.002)),
    "short pauses": (WHOLE, Setup(pause=0.1, delay=0.3)),
    "no pauses": (WHOLE, Setup(pause=0.002, delay=0.3)),
    "long pauses": (WHOLE, Setup(pause=8, washout=0.1)),
    "long sweeps": (WHOLE, Setup(sweep=0.23, delay=0.5)),
    "start on resin": (RAGGED_START, Setup(delay=0.3)),
    "faint resin": (FAINT_RESIN, Setup(delay=0.3)),
    "grain in resin": (GRAIN, Setup(delay=0.3)),
}


@pytest.mark.parametrize(("alternate", "spots"), [(False, None), (True, None), (False, SPOTS)])
@pytest.mark.parametrize("case", CASES)
def test_each_line_is_put_where_its_signal_is(tmp_path, case, alternate, spots):
    sample, setup = CASES[case]
    picture = {"Ca43": 2e5 * sample, "Sr88": ZONED * sample}
    write_logged(tmp_path, picture, alternate, spots=spots, setup=setup)
    [grain] = open_session(tmp_path, unit="cps").maps()
    first = (60 if spots else 10) + setup.delay
    late = [t.start for t in grain.signal.grid.tracks] - (first + np.arange(24) * (4 + setup.pause))
    if case == "grain in resin" and not (spots or alternate):
        # Nothing shows when the laser fired, but the grain is whole and keeps its shape.
        assert np.ptp(late) < 0.1
        assert grain.matrix("Sr88").sum() == pytest.approx(picture["Sr88"].sum(), rel=0.02)
        return
    slack = max(setup.sweep, 0.04)
    assert late.min() > -slack, late
    assert late.max() < slack + (setup.washout if alternate else 0), late
    assert not np.isnan(grain.matrix("Sr88")).any()
