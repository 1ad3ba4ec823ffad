"""Standards, drift and the two-stage correction."""
