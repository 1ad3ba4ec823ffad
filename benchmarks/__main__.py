"""`python -m benchmarks [PART…]` prints tables for the manual. Without a part, it runs all."""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

PARTS = (
    "speed",
    "study",
    "keys",
    "kills",
    "honesty",
    "options",
    "review",
    "finding",
    "breaks",
    "ages",
    "maps",
)

if set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"{__doc__} The parts are: {', '.join(PARTS)}.")
with tempfile.TemporaryDirectory() as scratch:
    os.environ["ABLATIO_HOME"] = str(Path(scratch, "home"))
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    for part in sys.argv[1:] or PARTS:
        print("\n| What | Measured | Target |\n|---|---|---|")
        for row in import_module(f"benchmarks.{part}").measure(Path(scratch)):
            print("|", " | ".join(row), "|", flush=True)
