"""Sort sweeps into clusters of like composition."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.filters.base import ONE_OR_MORE, OVER, Filter, Sweeps, Table

MOST_POINTS = 3000  # to train on; more would only cost time
MOST_SEEDS = 50  # mean shift climbs from each, which is slow
FEWEST_POINTS = 5  # that can make a cluster: scikit-learn's default for DBSCAN
SMALLEST_RADIUS = 1e-9  # DBSCAN refuses zero
NOISE = -1  # scikit-learn's label for a point in no cluster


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
            cluster.MeanShift(bandwidth=bandwidth, seeds=points[:: len(points) // MOST_SEEDS + 1])
            .fit(points)
            .predict
        )
    labels = cluster.DBSCAN(eps=max(eps, SMALLEST_RADIUS), min_samples=FEWEST_POINTS).fit_predict(
        points
    )
    nearest = neighbors.NearestNeighbors(n_neighbors=1).fit(points)

    def label(new: Floats) -> Any:
        distance, index = nearest.kneighbors(new)
        return np.where(distance[:, 0] <= eps, labels[index[:, 0]], NOISE)

    return label


def _cluster(sweeps: Sweeps, method: str, n: int, eps: float) -> Floats:
    """Cluster z = (value − mean) / SD₀, as latools does (Branson et al. 2019).

    By k-means (Lloyd 1982), mean shift (Comaniciu and Meer 2002) or DBSCAN (Ester et al. 1996).

    >>> time, values = np.arange(6.0), np.array([[9.0], [9.1], [1.0], [1.1], [1.2], [9.2]])
    >>> sweeps = Sweeps(time, values, np.ones(6, bool), lambda train: train([(time, values)]))
    >>> _cluster(sweeps, "kmeans", n=2, eps=0.3).tolist()
    [2.0, 2.0, 1.0, 1.0, 1.0, 2.0]
    """

    def train(tables: Sequence[Table]) -> Callable[[Floats], Floats]:
        every = np.vstack([values for _, values in tables])
        every = every[~np.isnan(every).any(axis=1)]
        every = every[:: len(every) // MOST_POINTS + 1]
        if len(every) < FEWEST_POINTS:
            return lambda new: np.ones(len(new))
        centre, spread = (
            every.mean(axis=0),
            np.where(np.ptp(every, axis=0) > 0, every.std(axis=0), 1),
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about fewer distinct points than clusters
            label = _labeller((every - centre) / spread, method, n, eps)
        labels = label((every - centre) / spread)
        order = sorted(set(labels) - {NOISE}, key=lambda group: every[labels == group, 0].mean())
        number = {group: place for place, group in enumerate(order, 1)}
        return lambda new: np.array(
            [number.get(group, 0) for group in label((new - centre) / spread)]
        )

    numbers, whole = np.full(len(sweeps.time), np.nan), ~np.isnan(sweeps.values).any(axis=1)
    if whole.any():
        numbers[whole] = sweeps.learn(train)(sweeps.values[whole])
    return numbers


CLUSTER = Filter(
    "a sweep's cluster: 1 is lowest in the first analyte, 0 noise",
    "cluster({a}, {b}, method=kmeans, n=2, over=sample) == 1",
    _cluster,
    "figure",
    ONE_OR_MORE,
    {"method": ("kmeans", "meanshift", "dbscan"), "n": 2, "eps": 0.3, "over": OVER},
)
