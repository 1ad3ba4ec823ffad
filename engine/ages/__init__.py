"""Isotope ratios by bracketing, and the U–Pb ages that follow from them."""
