"""Concentrations, uncertainties, limits and averages; `Results` ties the stages together."""
