"""Despiking, blanks, interferences, and ratios to the internal standard."""
