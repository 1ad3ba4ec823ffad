"""How this example was made. Run it with the Python of the first release, and not today's.

Each file but the glasses is one in which today's finder counts other ablations.
"""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from engine import open_session, write_bundle

GLASS, SHELL, NO_CALCIUM = (4e5, 2e5, 4e4), (2e3, 9e5, 6e5), (9e5, 0, 3e4)  # Al, Ca, Sr in cps
FILES = {
    "NIST612_1": [(20, 50, GLASS)],
    "610_1": [(20, 50, GLASS)],
    "610_2": [(20, 50, GLASS)],
    "610_3": [(20, 50, GLASS)],
    "close": [(20, 50, SHELL), (53, 83, (2e3, 9e5, 3e5)), (115, 145, SHELL)],
    "late": [(20, 50, NO_CALCIUM), (80, 110, SHELL)],
    "cleaned": [(20, 27, SHELL), (55, 115, SHELL)],
    "missed": [(20, 50, NO_CALCIUM)],
    "blank": [],
    "NIST612_2": [(20, 50, NO_CALCIUM), (80, 110, GLASS)],
}

if __name__ == "__main__":
    here, random = Path(__file__).parent.resolve(), np.random.default_rng(0)
    raw = here / "raw"
    raw.mkdir()
    for place, (name, firings) in enumerate(FILES.items()):
        date = datetime(2024, 5, 20, 9) + timedelta(minutes=5 * place)
        lines = ["timestamp,SampleLabel,Time (s),Al27,Ca43,Sr88"]
        for time in range(max((end for _, end, _ in firings), default=30) + 15):
            level = sum(
                (np.array(cps) for on, off, cps in firings if on <= time < off), np.zeros(3)
            )
            counts = random.poisson((level + 400) / 50) * 50
            lines.append(f"{date},{name},{time}," + ",".join(map(str, counts)))
        (raw / f"{name}.csv").write_text("\n".join(lines) + "\n")
    work = open_session(raw, autosave=True, is_value=40, profile="none")
    work.change(("close", 2), sample="third")
    work.change(("late", 1), is_value=38.0)
    work.change(("cleaned", 1), left_out=True)
    write_bundle(work, here / "bundle.zip")
    work.accept([a.key for a in work.results.ablations if a.windows.signal])
    work.frame()[["analysis", "ablation", "analyte", "value"]].to_csv(
        here / "values.csv", index=False
    )
    work.close()
    for leftover in (*raw.glob(".*"), *raw.glob("*.bak")):
        leftover.unlink()
