"""Sort sweeps into clusters of like composition."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.filters.base import OVER, Filter, Sweeps, Table

MOST_POINTS = 3000  # to train on; more would only cost time


def _labeller(points: Floats, method: str, n: int, eps: float) -> Any:
    """A function from points to the labels of their clusters."""
    from sklearn import cluster, neighbors

    if method == "kmeans":
        return (
            cluster.KMeans(min(max(n, 1), len(points)), n_init=4, random_state=0)
            .fit(points)
            .predict
        )
    if method == "meanshift":
        bandwidth = max(cluster.estimate_bandwidth(points, random_state=0), eps)
        return (
            cluster.MeanShift(bandwidth=bandwidth, seeds=points[:: len(points) // 50 + 1])
            .fit(points)
            .predict
        )
    labels = cluster.DBSCAN(eps=max(eps, 1e-9), min_samples=5).fit_predict(points)
    nearest = neighbors.NearestNeighbors(n_neighbors=1).fit(points)

    def label(new: Floats) -> Any:
        distance, index = nearest.kneighbors(new)
        return np.where(distance[:, 0] <= eps, labels[index[:, 0]], -1)

    return label


def _cluster(sweeps: Sweeps, method: str, n: int, eps: float) -> Floats:
    def train(tables: Sequence[Table]) -> Callable[[Floats], Floats]:
        every = np.vstack([values for _, values in tables])
        every = every[~np.isnan(every).any(axis=1)]
        every = every[:: len(every) // MOST_POINTS + 1]
        if len(every) < 5:
            return lambda new: np.ones(len(new))
        centre, spread = (
            every.mean(axis=0),
            np.where(np.ptp(every, axis=0) > 0, every.std(axis=0), 1),
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about fewer distinct points than clusters
            label = _labeller((every - centre) / spread, method, n, eps)
        found = label((every - centre) / spread)
        order = sorted(set(found) - {-1}, key=lambda own: every[found == own, 0].mean())
        number = {own: place for place, own in enumerate(order, 1)}
        return lambda new: np.array([number.get(own, 0) for own in label((new - centre) / spread)])

    numbers, whole = np.full(len(sweeps.time), np.nan), ~np.isnan(sweeps.values).any(axis=1)
    if whole.any():
        numbers[whole] = sweeps.learn(train)(sweeps.values[whole])
    return numbers


CLUSTER = Filter(
    "a sweep's cluster, from the lowest in the first analyte; 0 is DBSCAN's noise",
    "cluster({a}, {b}, method=kmeans, n=2, over=sample) == 1",
    _cluster,
    "figure",
    range(1, 1000),
    {"method": ("kmeans", "meanshift", "dbscan"), "n": 2, "eps": 0.3, "over": OVER},
)
