"""A fixed camera's lens and pose, as stored, and the mount that gives every frame a camera."""

import math
from pathlib import Path
from typing import Annotated, Literal, cast

import cv2
import numpy as np
from pydantic import Field
from transforms3d.euler import euler2mat, mat2euler

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.pixels import Floats, Picture
from tandem_core.schema import Schema
from tandem_vision.camera import Camera, Lens, View
from tandem_vision.sources import Frame

_Pixels = Annotated[int, Field(ge=16, le=16384)]
_Focal = Annotated[float, Field(gt=1)]
_Metres = Annotated[float, Field(gt=-20, lt=20)]
_Radians = Annotated[float, Field(ge=-2 * math.pi, le=2 * math.pi)]


class Calibration(Schema):
    format: Literal[1]
    size: tuple[_Pixels, _Pixels]
    focal: tuple[_Focal, _Focal]
    centre: tuple[float, float]
    distortion: tuple[float, ...] = ()
    at: tuple[_Metres, _Metres, _Metres]
    rpy: tuple[_Radians, _Radians, _Radians]
    """The pose of the optical frame in `base_link`."""

    @classmethod
    def of(cls, camera: Camera) -> "Calibration":
        lens = camera.lens
        return cls(
            format=1,
            size=(lens.width, lens.height),
            focal=np.round(lens.focal, 2).tolist(),
            centre=np.round(lens.centre, 2).tolist(),
            distortion=lens.distortion,
            at=np.round(camera.origin, 4).tolist(),
            rpy=np.round(mat2euler(camera.pose[:3, :3]), 5).tolist(),
        )

    def camera(self) -> Camera:
        pose = np.eye(4)
        pose[:3, :3], pose[:3, 3] = euler2mat(*self.rpy), self.at
        return Camera(Lens(*self.size, self.focal, self.centre, self.distortion), pose)


class Mount:
    """Makes views of frames. What a frame does not say of its camera is read from `path`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._stored: tuple[int, Camera] | None = None
        self._camera: Camera | None = None

    @property
    def calibrated(self) -> bool:
        return self._path.exists()

    def stored(self) -> Camera:
        """The calibrated camera, read afresh whenever its file has changed."""
        try:
            revision = self._path.stat().st_mtime_ns
        except OSError as error:
            cause = "the camera is not calibrated; run `tandem calibrate`"
            raise BadInput(cause, self._path) from error
        if self._stored is None or self._stored[0] != revision:
            calibration = schema.load(Calibration, self._path)
            try:
                self._stored = (revision, calibration.camera())
            except BadInput as error:
                raise BadInput(error.cause, self._path) from error
        return self._stored[1]

    def view(self, frame: Frame) -> View:
        height, width = frame.picture.shape[:2]
        lens = (frame.lens or self.stored().lens).resized(width, height)
        pose = self.stored().pose if frame.pose is None else frame.pose
        # A camera that has not moved stays the same object, and so keeps its rays.
        old = self._camera
        if old and old.lens == lens:
            lens = old.lens
        if not (old and old.lens is lens and np.abs(old.pose - pose).max() < 1e-4):
            self._camera = old = Camera(lens, pose)
        depth = frame.depth
        if depth is not None and depth.shape != (height, width):
            lens.resized(*depth.shape[::-1])  # refuses other proportions
            depth = cv2.resize(depth, (width, height), interpolation=cv2.INTER_NEAREST_EXACT)
        return View(
            frame.time,
            old,
            cast(Picture, lens.straightened(frame.picture)),
            None if depth is None else cast(Floats, lens.straightened(depth)),
        )
