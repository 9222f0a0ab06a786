"""The live localiser, run over a log."""

from collections.abc import Iterator

import numpy as np

from tandem_core.planar import Pose
from tandem_localization.carmen import Log
from tandem_localization.estimate import Estimate
from tandem_localization.laser import FEWEST_BEAMS, Scan
from tandem_localization.localizer import START, Localizer
from tandem_localization.walls import Walls


def replay(log: Log, walls: Walls, start: Pose | None, seed: int = 0) -> Iterator[Estimate | None]:
    """The robot at each scan, from that scan and the earlier ones. None while it is lost."""
    localizer = Localizer(np.random.default_rng(seed))
    if start:
        localizer.restart(Estimate.around(start, *START), log.records[0].odometry)
    for number, record in enumerate(log.records):
        if len(ends := log.ends(record)) >= FEWEST_BEAMS:
            scan = Scan(walls, ends, complex(*log.mount.point))
            localizer.take("laser", scan, record.odometry, number)
        yield localizer.estimate(record.odometry)
