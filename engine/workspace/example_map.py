"""A simulated raster over a zoned garnet in resin, between spots on a glass, with its laser log."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.references.analytes import element_of
from engine.simulation import composition

_ROWS, _COLUMNS, _SPOT_UM = 48, 72, 10.0
_SWEEP, _PIXEL_TIME, _PAUSE, _GAS, _ON_GLASS = 0.05, 0.1, 0.4, 20.0, 30.0  # s
_BLANK_CPS = 60
_CPS_PER_PPM = {"Mg25": 12, "Si29": 1.5, "Ca43": 0.8, "Mn55": 40, "Y89": 200, "Zr90": 100}
_SILICON_PPM = 175_000
# The delay is given, as this resin has no signal to show where a line starts.
_SETTINGS = f"""standards = ["NIST610"]
internal_standard = "Si29"
is_value = {_SILICON_PPM}
delay = ["0"]
"""


def _garnet() -> dict[str, Floats]:
    """ppm by element: Mn falls from the core, Y has a ring, and one inclusion is rich in Zr."""
    row, column = np.indices((_ROWS, _COLUMNS))
    x, y = column - 35.0, (row - 23.5) * 1.25
    faces = np.radians(np.arange(12, 372, 60))
    radius = np.max([x * np.cos(angle) + y * np.sin(angle) for angle in faces], axis=0) / 25
    is_crack = (np.abs(x - 0.5 * y - 13) < 0.8) & (y > -5)
    is_inclusion = np.hypot(x + 12, y + 10) < 2.5
    ppm = {
        "Mg": 6000 + 26_000 * radius**2,
        "Si": np.full(radius.shape, _SILICON_PPM),
        "Ca": 42_000 - 14_000 * radius + 4000 * np.cos(16 * radius),
        "Mn": 2000 + 48_000 * np.exp(-4 * radius**2),
        "Y": 60 + 900 * np.exp(-12 * radius**2) + 700 * np.exp(-(((radius - 0.72) / 0.06) ** 2)),
        "Zr": np.where(is_inclusion, 4000, 14 + 20 * radius),
    }
    return {name: np.where((radius < 1) & ~is_crack, its, 0.0) for name, its in ppm.items()}


def write_map(folder: Path) -> None:
    glass, garnet = composition("NIST610"), _garnet()
    elements = [element_of(analyte) or "" for analyte in _CPS_PER_PPM]
    on_glass = np.tile([glass[element] for element in elements], (round(_ON_GLASS / _SWEEP), 1))
    picture = np.stack([garnet[element] for element in elements], axis=-1)
    lines = picture.repeat(round(_PIXEL_TIME / _SWEEP), axis=1)
    # Each firing: its name, the gas before it, ppm by sweep, its first and last X, and its Y.
    spots = [(f"NIST610_{n}", _GAS, on_glass, 9000.0, 9000.0, 200.0 * n) for n in range(1, 5)]
    raster = [
        ("" if n else "garnet", _PAUSE if n else _GAS, line, 0, _COLUMNS * _SPOT_UM, n * _SPOT_UM)
        for n, line in enumerate(lines)
    ]
    log = ["Timestamp,Sequence Number,Comment,X,Y,Laser State,Spot Size"]
    sweeps, now, sequence = [], 0.0, 0
    for name, gas, ppm, first_x, last_x, y in (*spots[:2], *raster, *spots[2:]):
        sweeps += [np.zeros((round(gas / _SWEEP), len(elements))), ppm]
        start, now = now + gas, now + gas + len(ppm) * _SWEEP
        sequence += 1 if name else 0
        label = f"{sequence},{name}" if name else ","
        log.append(f"{_stamp(start)},{label},{first_x},{y},On,{_SPOT_UM}")
        log.append(f"{_stamp(now)},,,{last_x},{y},Off,{_SPOT_UM}")
    sweeps.append(np.zeros((round(_GAS / _SWEEP), len(elements))))
    cps = np.concatenate(sweeps) * list(_CPS_PER_PPM.values()) + _BLANK_CPS
    dwell = _SWEEP / len(elements)
    counted = np.random.default_rng(0).poisson(cps * dwell) / dwell
    table = np.column_stack(((np.arange(len(cps)) + 0.5) * _SWEEP, counted))
    folder.mkdir(parents=True, exist_ok=True)
    header = ",".join(("Time", *_CPS_PER_PPM))
    np.savetxt(folder / "run.csv", table, "%.8g", ",", header=header, comments="")
    (folder / "log.csv").write_text("\n".join(log) + "\n", "utf-8")
    (folder / "ablatio.toml").write_text(_SETTINGS, "utf-8")


def _stamp(seconds: float) -> str:
    return (datetime(2025, 1, 20, 9) + timedelta(seconds=seconds)).isoformat(" ", "milliseconds")
