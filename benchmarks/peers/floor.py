"""The least that any tool must do: start Python, import NumPy, and parse the files."""

import sys
from pathlib import Path

import numpy as np

tables = [np.loadtxt(path, delimiter=",", skiprows=5) for path in Path(sys.argv[1]).glob("*.csv")]
