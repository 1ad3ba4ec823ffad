"""A table of ratios after the two-stage correction."""

from pathlib import Path

import numpy as np

from engine.calibration.ratio_tables import _TEXTS
from engine.calibration.two_stage import TwoStage
from engine.exports.sheet import Sheet
from engine.exports.writers import write_file


def corrected_sheet(two_stage: TwoStage) -> Sheet:
    table, stages = two_stage.table, two_stage.stages
    values = np.hstack([stages["after mounts"], stages["raw"], two_stage.daily, two_stage.by_mount])
    titles = [f"{name}{part}" for part in ("", " raw", " P", " K") for name in table.columns]
    labels = zip(table.number.tolist(), table.day, table.mount, table.name, strict=True)
    rows = [[*label, *figures] for label, figures in zip(labels, values.tolist(), strict=True)]
    return Sheet(("number", *_TEXTS, *titles), rows)


def write_corrected(two_stage: TwoStage, source: Path, out: Path | None = None) -> Path:
    return write_file(
        corrected_sheet(two_stage), out or source.with_stem(f"{source.stem}-corrected"), source
    )
