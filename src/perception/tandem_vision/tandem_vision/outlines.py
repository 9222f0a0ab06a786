"""A region's outline, and shape contexts (Belongie, Malik and Puzicha) to compare two."""

import math

import cv2
import numpy as np

from tandem_core.scene import Array
from tandem_vision.camera import Mask
from tandem_vision.gauge import Region

POINTS = 40

_RINGS = np.log([0.3, 0.6, 1.0, 1.5, 2.1])
"""The middle of each ring of the bull's-eye, in mean distances between points."""
_SLICES = 12


def outline(region: Region) -> Array:
    """Points evenly spaced around a region, about their centre and at a mean radius of 1."""
    closed = _contour(region).astype(float)
    closed = np.vstack([closed, closed[:1]])
    travelled = np.append(0, np.cumsum(np.hypot(*np.diff(closed, axis=0).T)))
    stops = np.linspace(0, travelled[-1], POINTS, endpoint=False)
    points = np.column_stack([np.interp(stops, travelled, axis) for axis in closed.T])
    points -= points.mean(axis=0)
    return points / max(float(np.hypot(*points.T).mean()), 1e-9)


def shape_contexts(points: Array) -> Array:
    """For each point, a log-polar histogram of where the others are.

    Angles are taken from the point's bearing, so a turned outline has the same contexts. A point
    is shared between the nearest bins, so that a small change of outline makes a small change here.
    """
    flat = points[:, 0] + 1j * points[:, 1]
    others = (flat - flat[:, None])[~np.eye(len(flat), dtype=bool)].reshape(len(flat), -1)
    radius = np.maximum(np.abs(others), 1e-9)
    ring = np.interp(np.log(radius / radius.mean()), _RINGS, np.arange(len(_RINGS)))
    turn = (np.angle(others) - np.angle(flat)[:, None]) / (2 * math.pi) * _SLICES
    off_slice = (turn[..., None] - np.arange(_SLICES) + _SLICES / 2) % _SLICES - _SLICES / 2
    in_ring = np.maximum(1 - np.abs(ring[..., None] - np.arange(len(_RINGS))), 0)
    counts = np.einsum("por,pos->prs", in_ring, np.maximum(1 - np.abs(off_slice), 0))
    return np.asarray(counts.reshape(len(flat), -1) / (len(flat) - 1))


def unlikeness(one: Array, other: Array) -> float:
    """The mean chi-squared cost, from 0 to 1, of pairing two outlines' contexts in their order."""
    costs = 0.5 * (np.square(one[:, None] - other) / (one[:, None] + other + 1e-12)).sum(axis=2)
    # A pair may slip by one point, since two outlines never stretch quite alike.
    costs = np.minimum.reduce([np.roll(costs, slip, axis=1) for slip in (-1, 0, 1)])
    index = np.arange(len(one))
    return float(costs[index, (index + index[:, None]) % len(other)].mean(axis=1).min())


def neck(region: Region) -> Mask | None:
    """The pixels on one side of the line between a region's two deepest notches, if it has two."""
    contour = _contour(region)
    hull = cv2.convexHull(contour)
    depths = np.array([cv2.pointPolygonTest(hull, point, True) for point in contour.tolist()])
    first = int(depths.argmax())
    # A notch ends where the outline is back on its hull.
    notches = np.cumsum(np.roll(depths < 1, -first))
    elsewhere = np.roll((notches > 0) & (notches < notches[-1]), first)
    second = int((depths * elsewhere).argmax())
    if not elsewhere[second] or depths[second] < 1.5:
        return None
    (x, y), (dx, dy) = contour[first], contour[second] - contour[first]
    side: Mask = (region.columns - x) * dy > (region.rows - y) * dx
    return side


def _contour(region: Region) -> np.ndarray:
    left, top = int(region.columns.min()) - 1, int(region.rows.min()) - 1
    mask = np.zeros((region.rows.max() - top + 2, region.columns.max() - left + 2), np.uint8)
    mask[region.rows - top, region.columns - left] = 1
    found, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE, offset=(left, top))
    return np.asarray(max(found, key=len))[:, 0]
