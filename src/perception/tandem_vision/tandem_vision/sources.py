"""Frames as they come from a camera, and the sources that need no ROS: webcams and files."""

import os
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from tandem_core.cameras import webcam
from tandem_core.errors import BadInput
from tandem_core.pixels import Floats, Picture
from tandem_core.scene import Array
from tandem_vision.camera import Lens

WIDEST = 640
"""Pixels. A larger picture from a webcam or a file is scaled down to this."""


@dataclass(frozen=True, eq=False)
class Frame:
    """What the source does not know about its camera has to come from a calibration."""

    time: float
    picture: Picture
    depth: Floats | None = None
    lens: Lens | None = None
    pose: Array | None = None


class Capture:
    """A webcam, a video or a still picture. Times count from when it was opened."""

    def __init__(self, source: str) -> None:
        os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
        cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
        self._source = source
        device = webcam(source)
        path = device or Path(source).expanduser().absolute()
        self.live = path.is_char_device()
        if not path.exists():
            hint = "is a camera plugged in?" if device else "use webcam, a video or ros:TOPIC"
            raise BadInput(f"not found; {hint}", path)
        self._video = cv2.VideoCapture(str(path), cv2.CAP_V4L2 if self.live else cv2.CAP_FFMPEG)
        if not self._video.isOpened():
            busy = "cannot be opened; another program may be using it"
            raise BadInput(busy if self.live else "is not a video or a picture", path)
        if self.live:
            self._video.set(cv2.CAP_PROP_FRAME_WIDTH, WIDEST)
            self._video.set(cv2.CAP_PROP_BUFFERSIZE, 2)
        rate = self._video.get(cv2.CAP_PROP_FPS)
        self._period = 1 / rate if 1 <= rate <= 1000 else 1 / 30
        self._opened = time.monotonic()
        self._count = 0
        self._in_use = threading.Lock()

    def read(self) -> Frame | None:
        """The next frame, or None at the end of a file."""
        with self._in_use:
            read, picture = self._video.read()
        if not read:
            if self.live or not self._count:
                raise BadInput("gives no picture", self._source)
            return None
        height, width = picture.shape[:2]
        if width > WIDEST:
            size = (WIDEST, max(round(height * WIDEST / width), 1))
            picture = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
        when = time.monotonic() - self._opened if self.live else self._count * self._period
        self._count += 1
        return Frame(when, np.asarray(cv2.cvtColor(picture, cv2.COLOR_BGR2RGB)))

    def close(self) -> None:
        with self._in_use:
            self._video.release()
