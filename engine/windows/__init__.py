"""Blank and signal windows, and what is cut out of them."""
