"""Neighbours and lines of sight among many upright boxes."""

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array

Rows = NDArray[np.intp]

FEW = 1024
"""Up to this many pairs, trying them all is quicker than a tree, and SciPy is never loaded."""


def pairs_within(centres: Array, radii: Array, points: Array) -> tuple[Rows, Rows]:
    """The rows of each centre and of each point that is within that centre's radius."""
    if len(centres) * len(points) <= FEW:
        first, second = np.nonzero(_distances(centres, points) <= radii[:, None])
        return first, second
    from scipy.spatial import KDTree

    found = KDTree(points).query_ball_point(centres, radii)
    first = np.repeat(np.arange(len(centres)), [len(rows) for rows in found])
    return first, np.concatenate(found).astype(np.intp)


def nearest_pairs(points: Array, count: int, within: float) -> set[tuple[int, int]]:
    """Each point with up to `count` of its nearest neighbours, the lower row first."""
    count = min(count + 1, len(points))
    if len(points) ** 2 <= FEW:
        distances = _distances(points, points)
        rows = np.argsort(distances)[:, :count]
        distances = np.take_along_axis(distances, rows, axis=1)
    else:
        from scipy.spatial import KDTree

        distances, rows = KDTree(points).query(points, count)
    first, rank = np.nonzero(distances <= within)
    pairs = zip(first.tolist(), rows[first, rank].tolist(), strict=True)
    return {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}


def obstructions(eye: Array, targets: Array, centres: Array, sizes: Array) -> tuple[Rows, Rows]:
    """The rows of each box and of each target that it hides from `eye`.

    Only what lies in the same direction is tested, so the cost is not quadratic.
    """
    rays, offsets = targets - eye, centres - eye
    ranges = np.maximum(np.linalg.norm(offsets, axis=1), 1e-9)
    sines = np.linalg.norm(sizes, axis=1) / 2 / ranges
    chords = np.where(sines < 1, 2 * np.sin(np.arcsin(np.minimum(sines, 1)) / 2), 2.0)
    box, target = pairs_within(offsets / ranges[:, None], chords, directions(rays))
    steps = np.where(rays[target] == 0, 1e-12, rays[target])
    low, high = (offsets[box] - sizes[box] / 2) / steps, (offsets[box] + sizes[box] / 2) / steps
    enters, leaves = np.minimum(low, high).max(axis=1), np.maximum(low, high).min(axis=1)
    hit = (enters < leaves) & (enters > 0) & (enters < 1)
    return box[hit], target[hit]


def directions(rays: Array) -> Array:
    unit: Array = rays / np.maximum(np.linalg.norm(rays, axis=-1, keepdims=True), 1e-9)
    return unit


def gaps(centre: Array, size: Array, centres: Array, sizes: Array) -> Array:
    """The distance from one box to each of the others; 0 where they overlap."""
    apart = np.maximum(np.abs(centres - centre) - (sizes + size) / 2, 0)
    distances: Array = np.linalg.norm(apart, axis=-1)
    return distances


def _distances(first: Array, second: Array) -> Array:
    distances: Array = np.linalg.norm(first[:, None] - second[None], axis=2)
    return distances
