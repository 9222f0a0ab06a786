"""Faces from frame to frame: each keeps its id, its classifier and its name."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from tandem_core.pixels import Picture
from tandem_faces import units
from tandem_faces.emotions import Classifier
from tandem_faces.finding import Sighting, find
from tandem_faces.landmarks import Landmarker

LOST_AFTER = 1.0
"""Seconds for which a face that is not found keeps its track."""
FURTHEST_STEP = 1.0
"""Widths of a face that it may move between two sightings."""

READABLE = (math.radians(25), math.radians(45))
"""As a head turns from the first of these to the second, its units count for less, then nothing."""


@dataclass(eq=False)
class Track:
    id: str
    sighting: Sighting
    seen: float = 0.0
    classifier: Classifier = field(default_factory=Classifier)
    intensities: dict[str, float] = field(default_factory=dict)
    name: str = ""
    identified: float = -math.inf
    """When it was last compared with the enrolled faces."""

    @property
    def readable(self) -> float:
        """From 0 to 1, how far the face is turned to the camera."""
        if self.sighting.mesh is None:
            return 0.0
        return float(np.interp(self.sighting.pose.askew, READABLE, (1, 0)))

    def follow(self, sighting: Sighting, time: float) -> None:
        self.sighting, self.seen = sighting, time
        mesh, weight = sighting.mesh, self.readable
        scored = {} if mesh is None else units.scores(sighting.pose.upright(mesh))
        self.classifier.observe({u: weight * each for u, each in units.evidence(scored).items()})
        self.intensities = {u: weight * each for u, each in units.intensities(scored).items()}


class Tracker:
    def __init__(self, landmarker: Landmarker | None = None) -> None:
        """With none, it loads one of its own when the first picture comes."""
        self._landmarker = landmarker
        self._ids = (f"face_{number}" for number in itertools.count(1))
        self._last = 0.0
        self.tracks: list[Track] = []
        """With those that have just gone out of sight."""

    def see(self, picture: Picture, time: float, closely: bool = False) -> list[Track]:
        """The faces in this picture, the nearest first."""
        self._landmarker = self._landmarker or Landmarker()
        # By the last picture's time, since a slow camera is no sign that anyone has left.
        free = [track for track in self.tracks if abs(self._last - track.seen) <= LOST_AFTER]
        self._last = time
        last = [track.sighting.region for track in free if track.sighting.mesh is not None]
        sightings = find(self._landmarker, picture, last, closely)

        def step(pair: tuple[Sighting, Track]) -> float:
            return pair[0].region.apart(pair[1].sighting.region)

        paired: dict[Sighting, Track] = {}
        for sighting, track in sorted(itertools.product(sightings, free), key=step):
            if sighting not in paired and track in free and step((sighting, track)) < FURTHEST_STEP:
                paired[sighting] = track
                free.remove(track)
        for track in free:  # whoever is found there next may be someone else
            track.identified = -math.inf
        seen = [paired.get(each) or Track(next(self._ids), each) for each in sightings]
        for track, sighting in zip(seen, sightings, strict=True):
            track.follow(sighting, time)
        self.tracks = seen + free
        return seen
