"""Whole processes, side by side with the floor and with the tools that Ablatio replaces."""

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from benchmarks import Row, ages, keys, sessions
from benchmarks.terminal import ABLATIO
from engine.simulation import Spot, composition, reference_zircon, simulate, zircon

PEERS = Path(__file__).parent / "peers"
REQUIREMENTS = (
    "latools==0.3.31 lasertram==1.0.6 numpy<2 pandas<2.3 scipy<1.14 scikit-learn<1.6"
    " matplotlib<3.10 setuptools"
)
# A child's peak memory starts from its parent's, so a bare interpreter stands in between.
_WAITER = (
    "import os, subprocess, sys, time; start = time.perf_counter();"
    "child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL);"
    "_, status, usage = os.wait4(child.pid, 0);"
    "print(time.perf_counter() - start, usage.ru_maxrss); sys.exit(status != 0)"
)


@dataclass(frozen=True)
class Cost:
    seconds: float
    mib: float


def costs(*commands: Sequence[object], rounds: int = 7) -> list[Cost]:
    """Medians. The commands take turns, so that a busy moment falls on all alike."""
    timings: list[list[list[float]]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, runs in zip(commands, timings, strict=True):
            waited = [sys.executable, "-S", "-c", _WAITER, *map(str, command)]
            done = subprocess.run(
                waited, capture_output=True, text=True, env=os.environ | {"MPLBACKEND": "Agg"}
            )
            if done.returncode:
                raise RuntimeError(f"{command} failed: {done.stderr[-1500:]}")
            runs.append([float(figure) for figure in done.stdout.split()])
    per_mib = 1024**2 if sys.platform == "darwin" else 1024
    return [
        Cost(median(t for t, _ in runs), median(m for _, m in runs) / per_mib) for runs in timings
    ]


def peers_python(scratch: Path) -> Path:
    """ABLATIO_PEERS names an environment to keep them in; else they are installed for this run."""
    folder = Path(os.environ.get("ABLATIO_PEERS") or scratch / "peers")
    if not folder.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run(
            [folder / "bin/python", "-m", "pip", "install", "-q", *REQUIREMENTS.split()], check=True
        )
    return folder / "bin/python"


def _reduce(source: Path, *flags: str) -> list[object]:
    return [*ABLATIO, "reduce", source, "--out", source.with_name(f"{source.stem}-out"), *flags]


def _summary(source: Path, *flags: str) -> list[object]:
    return _reduce(source, "--export", "summary", *flags)


def _growth(what: str, small: Path, large: Path) -> Row:
    one, ten = costs(_summary(small), _summary(large), rounds=3)
    return (
        what,
        (
            f"{ten.seconds / one.seconds:.1f}× the time ({ten.seconds:.1f} s),"
            f" {ten.mib / one.mib:.1f}× the memory"
        ),
        "12× at most",
    )


def _against(what: str, ours: Cost, theirs: Cost, target: str) -> Row:
    return (
        what,
        (
            f"{theirs.seconds / ours.seconds:.0f}× as fast ({ours.seconds:.2f} s against"
            f" {theirs.seconds:.1f} s)"
        ),
        target,
    )


def _cost_of_ages(scratch: Path) -> Row:
    """The same files twice: under names that no reference zircon has, there are no ages."""
    glass, folders = composition("NIST610"), []
    for name in ("91500", "crystal"):
        spots = [
            Spot(f"NIST610_{n}", glass, 30)
            if n % 12 == 0
            else Spot(f"{name}_{n}", reference_zircon("91500"), 30)
            if n % 12 < 3
            else Spot(f"grain_{n}", zircon(500), 30)
            for n in range(225)
        ]
        folders.append(sessions.folder_of(scratch / name, simulate(spots, ages.INSTRUMENT)))
    dated, plain = costs(*(_summary(folder, "--internal-standard", "Si29") for folder in folders))
    return (
        "225 zircons, with ages against none",
        f"{dated.seconds / plain.seconds - 1:+.0%}",
        "+20%",
    )


def measure(scratch: Path) -> Iterator[Row]:
    one_day = sessions.folder_of(scratch / "usual", sessions.run(225, sessions.TEN))
    floor, summary, full, as_latools = costs(
        [sys.executable, PEERS / "floor.py", one_day],
        _summary(one_day),
        _reduce(one_day),
        _summary(one_day, "--method", "latools"),
    )
    yield (
        "the floor: 225 files of 193 sweeps and 10 analytes",
        f"{floor.seconds:.2f} s, {floor.mib:.0f} MiB",
        "",
    )
    yield (
        "their summary",
        f"{summary.seconds / floor.seconds:.1f}× the floor, {summary.mib:.0f} MiB",
        "2.5×, 150 MiB",
    )
    yield "their full export", f"{full.seconds / floor.seconds:.1f}× the floor", "7×"
    yield _growth(
        "ten times the files",
        one_day,
        sessions.folder_of(scratch / "many", sessions.run(2250, sessions.TEN)),
    )
    tenth, long = (sessions.long_file_of(scratch / f"long{n}", n) for n in (520, 5200))
    parsed, reduced = costs([sys.executable, PEERS / "floor.py", long], _summary(long), rounds=3)
    yield (
        "one file of a million sweeps and 5,200 ablations",
        f"{reduced.seconds / parsed.seconds:.1f}× its floor ({reduced.seconds:.1f} s),"
        f" {reduced.mib:.0f} MiB",
        "3×, 300 MiB",
    )
    yield _growth("that file against a tenth of it", tenth, long)
    yield _cost_of_ages(scratch)
    textual, usage = costs([sys.executable, "-c", "import textual.app"], [*ABLATIO, "--help"])
    yield (
        "`--help`",
        f"{usage.seconds / textual.seconds:.1f}× `import textual.app` ({textual.seconds:.2f} s)",
        "1×",
    )
    opening = keys.first_screen()
    yield (
        "the first screen, with the demo open",
        f"{opening / textual.seconds:.1f}× that ({opening:.2f} s)",
        "3×",
    )
    python = peers_python(scratch)
    (latools,) = costs([python, PEERS / "with_latools.py", one_day], rounds=1)
    yield _against(
        "the summary with `--method latools`, against latools", as_latools, latools, "25×"
    )
    spots = [
        replace(a, name=a.name.replace("NIST", "NIST-"))
        for a in sessions.run(200, sessions.THIRTY_TWO)
    ]
    book = sessions.workbook_of(scratch / "book.xlsx", spots)
    ours, theirs = costs(
        _summary(book, "--is-value", "50457"), [python, PEERS / "with_lasertram.py", book], rounds=3
    )
    yield _against("a workbook of 200 spots and 32 analytes, against lasertram", ours, theirs, "6×")
