"""Analytes, elements, units and reference materials."""
