"""Who is in view: the tracked faces, with the names of those who are enrolled."""

import asyncio
import contextlib
import math

from tandem_core.errors import Refused
from tandem_core.names import plain
from tandem_core.pixels import Picture
from tandem_core.scene import Array
from tandem_faces.gallery import Gallery
from tandem_faces.identity import describe
from tandem_faces.landmarks import Landmarker
from tandem_faces.tracking import Track, Tracker

RECHECK = 2.0
"""Seconds for which a track's name stands. Describing a face costs as much as ten frames."""

WELL_SEEN = 0.5
"""How readable a face must be for it to be named or enrolled."""
FEWEST_PIXELS = 320.0
"""To a metre, likewise. It puts the eyes 20 pixels apart."""


class Watcher:
    """No face is described while nobody is enrolled, and no description is kept unasked."""

    def __init__(
        self, gallery: Gallery | None = None, landmarker: Landmarker | None = None
    ) -> None:
        self.faces: list[Track] = []
        """Those in the last picture, the nearest first."""
        self._gallery = gallery
        self._tracker = Tracker(landmarker)
        self._picture: Picture | None = None

    def see(self, picture: Picture, time: float, closely: bool = False) -> list[Track]:
        """Unless `closely`, one face is named at most, so that a crowd holds up no frame."""
        self._picture, self.faces = picture, self._tracker.see(picture, time, closely)
        due = [f for f in self.faces if abs(time - f.identified) >= RECHECK and _is_well_seen(f)]
        due.sort(key=lambda face: face.identified)
        for face in due if closely else due[:1]:
            face.name, face.identified = next(iter(self.names_of(face)), ""), time
        return self.faces

    def look_away(self) -> None:
        """The camera has stopped, so its last picture says nothing about who is there."""
        self._picture, self.faces, self._tracker.tracks = None, [], []

    @property
    def tracked(self) -> set[str]:
        """The ids of the faces that are in view, or have only just left it."""
        return {track.id for track in self._tracker.tracks}

    @property
    def nearest(self) -> Track | None:
        """The nearest face, if it is seen well enough to be known again."""
        return self.faces[0] if self.faces and _is_well_seen(self.faces[0]) else None

    async def wait_for_face(self, seconds: float) -> Track | None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not self.nearest:
                    await asyncio.sleep(0.1)
        return self.nearest

    def names_of(self, face: Track) -> list[str]:
        if self._gallery is None or not self._gallery.names:
            return []
        return self._gallery.matches(self._describe(face))

    @property
    def enrolled(self) -> list[str]:
        return self._gallery.names if self._gallery else []

    def enrol(self, name: str) -> None:
        """Remember the nearest face."""
        assert self._gallery is not None
        if (face := self.nearest) is None:
            raise Refused("no face is turned to the camera, near enough to be known again")
        self._gallery.enrol(name, self._describe(face))
        self._unname(name)
        face.name, face.identified = name.strip(), face.seen

    def forget(self, name: str) -> bool:
        """False if nobody is enrolled under that name."""
        self._unname(name)
        return self._gallery is not None and self._gallery.forget(name)

    def _unname(self, name: str) -> None:
        for track in self._tracker.tracks:
            if plain(track.name) == plain(name):
                track.name, track.identified = "", -math.inf

    def _describe(self, face: Track) -> Array:
        assert self._picture is not None
        assert face.sighting.mesh is not None
        return describe(self._picture, face.sighting.mesh)


def _is_well_seen(face: Track) -> bool:
    return face.readable >= WELL_SEEN and face.sighting.pose.scale >= FEWEST_PIXELS
