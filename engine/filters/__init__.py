"""Filters: masks on calibrated sweeps. A new one needs its file and a line here."""

from engine.filters import clusters, correlation, distribution, levels, optimiser, tidying
from engine.filters.base import Filter

FILTERS: dict[str, Filter] = {
    "percentile": levels.PERCENTILE,
    "gradient": levels.GRADIENT,
    "gradient_percentile": levels.GRADIENT_PERCENTILE,
    "distribution": distribution.DISTRIBUTION,
    "correlation": correlation.CORRELATION,
    "cluster": clusters.CLUSTER,
    "optimise": optimiser.OPTIMISE,
    "defragment": tidying.DEFRAGMENT,
    "downhole": tidying.DOWNHOLE,
    "trim": tidying.TRIM,
    "positive": levels.POSITIVE,
}
