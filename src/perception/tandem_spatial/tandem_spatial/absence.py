"""Where the robot would see a thing, so that not seeing it there means something."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tandem_core.names import ROBOT
from tandem_core.scene import Array, Kind
from tandem_core.workspace import Workspace
from tandem_spatial.geometry import directions
from tandem_spatial.perspective import View, gaze_of, in_plain_view
from tandem_spatial.tracks import DROPOUT, Tracks

ARM_STEPS, ARM_WIDTH = (0.1, 0.18, 0.26, 0.34), 0.09
"""Arms are not tracked, and are taken as cubes at these metres from a hand towards its shoulder."""


def would_notice(
    spots: Array,
    tracks: Tracks,
    parts: Mapping[str, Sequence[int]],
    workspace: Workspace,
    field: float,
) -> NDArray[np.bool_]:
    """Which spots are in the robot's plain view. `parts` are each agent's rows in the scene."""
    scene, solid = tracks.scene, tracks.unseen < DROPOUT
    # Without a head, the robot is taken to watch the whole table from above its base.
    view = View(np.array([0, 0, workspace.table_height + 0.5]), np.array([1.0, 0, 0]), 2 * math.tau)
    arms = []
    for agent, rows in parts.items():
        head = next((row for row in rows if scene.kinds[row] == Kind.HEAD), None)
        if head is None:
            continue
        if agent == ROBOT:
            view = View(tracks.positions[head], gaze_of(scene.orientations[head]), field)
            solid[head] = False
        for hand in tracks.positions[[r for r in rows if scene.kinds[r] == Kind.HAND and solid[r]]]:
            elbow = (tracks.positions[head] + hand) / 2 - (0, 0, 0.2)
            elbow[1] = hand[1]
            arms += [hand + step * directions(elbow - hand) for step in ARM_STEPS]
    centres = np.concatenate([tracks.positions[solid], np.reshape(arms, (-1, 3))])
    sizes = np.concatenate([tracks.sizes[solid], np.full((len(arms), 3), ARM_WIDTH)])
    return in_plain_view(view, spots, centres, sizes)
