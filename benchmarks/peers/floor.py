"""The least that any tool must do: start Python, import NumPy, and parse the files."""

import sys
from pathlib import Path

import numpy as np

files = [path for path in Path(sys.argv[1]).glob("*.csv") if path.name != "sheet.csv"]
tables = [np.loadtxt(path, delimiter=",", skiprows=5) for path in files]
