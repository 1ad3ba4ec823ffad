"""Measurements of speed and of statistical honesty. `python -m benchmarks --help` lists them."""

Row = tuple[str, str, str]  # what, the figure, and its target
