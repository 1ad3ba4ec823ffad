"""Measurements of speed and of statistical honesty. `python -m benchmarks --help` lists them."""
