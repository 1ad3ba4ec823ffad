"""A study against its sessions' summaries. ABLATIO_SESSIONS sets their number, by default 100."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Row, sessions
from benchmarks.speed import costs
from benchmarks.terminal import ABLATIO
from engine.study.workers import cores

FILES = 200
ALLOWANCE = 1.2  # times the summaries, divided among the cores


def measure(scratch: Path) -> Iterator[Row]:
    count, study = int(os.environ.get("ABLATIO_SESSIONS", "100")), scratch / "study"
    first = sessions.folder_of(study / "day0", sessions.run(FILES, sessions.TEN))
    for day in range(1, count):
        shutil.copytree(first, study / f"day{day}", copy_function=os.link)
    flags = "--export", "summary", "--is-value", "50000", "--out"
    one, every = costs(
        [*ABLATIO, "reduce", first, *flags, scratch / "one"],
        [*ABLATIO, "study", study, *flags, scratch / "pooled"],
        rounds=3,
    )
    used = min(cores(), count)
    ratio = every.seconds / (one.seconds * count / used)
    yield (
        f"{count} sessions of {FILES} files on {used} cores",
        f"{every.seconds:.1f} s, {ratio:.2f}× their summaries over the cores",
        f"{ALLOWANCE}×",
    )
    yield "its largest process", f"{every.mib:.0f} MiB", f"about one session's {one.mib:.0f} MiB"
