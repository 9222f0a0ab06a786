import numpy as np
import pytest

from tandem_spatial import geometry


@pytest.fixture
def clutter():
    random = np.random.default_rng(0)
    return random.uniform(-1, 1, (300, 3)), random.uniform(0.03, 0.2, (300, 3))


def test_obstructions_are_those_found_by_walking_along_each_ray(clutter):
    (centres, sizes), eye = clutter, np.array([1.5, 0.0, 0.5])
    targets = np.random.default_rng(1).uniform(-1, 1, (20, 3))
    found = set(zip(*geometry.obstructions(eye, targets, centres, sizes), strict=True))
    surely, possibly = set(), set()
    for row, target in enumerate(targets):
        outside = (np.abs(np.linspace(eye, target, 1000)[:, None] - centres) - sizes / 2).max(
            axis=2
        )
        surely |= {(box, row) for box in np.flatnonzero(outside.min(axis=0) < 0)}
        possibly |= {(box, row) for box in np.flatnonzero(outside.min(axis=0) < 0.002)}
    assert len(surely) > 10
    assert surely <= found <= possibly


def test_the_tree_finds_the_same_neighbours_as_trying_every_pair(clutter, monkeypatch):
    by_tree = geometry.nearest_pairs(clutter[0], 6, 0.3)
    monkeypatch.setattr(geometry, "FEW", 10**9)
    assert by_tree == geometry.nearest_pairs(clutter[0], 6, 0.3)
    assert len(by_tree) > 300
