"""Pictures from files, videos and webcams, the right way up."""

import contextlib
import itertools
import os
import tempfile
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import cv2
import numpy as np

from tandem_core.cameras import native_chatter_dropped
from tandem_core.errors import BadInput
from tandem_core.files import read_bytes
from tandem_core.pixels import Picture

LONGEST_SIDE = 2400
"""Pixels. A larger picture is scaled down to this."""

# Left to itself, FFmpeg plays a text file as a film, and follows a playlist to other files.
_CONTAINERS = "format_whitelist;mov,matroska,avi,mpeg,mpegts,ogg,flv,asf,h264,hevc,yuv4mpegpipe"


@dataclass(frozen=True, eq=False)
class Frame:
    picture: Picture
    number: int | None = None
    """None for a still picture."""
    time: float = 0.0


def read(path: Path) -> Generator[Frame, None, None]:
    """A picture, or each frame of a video. The content tells which, whatever the file's name."""
    os.environ["OPENCV_FFMPEG_LOGLEVEL"] = "-8"
    os.environ["OPENCV_FFMPEG_CAPTURE_OPTIONS"] = _CONTAINERS
    with _unpacked(path) as file:
        handle = f"/proc/self/fd/{file.fileno()}"  # OpenCV crashes on a name that is not UTF-8
        with native_chatter_dropped():
            is_still = cv2.haveImageReader(handle)
            video = None if is_still else cv2.VideoCapture(handle, cv2.CAP_FFMPEG)
        if video is None:
            yield Frame(_decoded(file.read(), path))
            return
        frames = _frames(video)
        if (first := next(frames, None)) is None:
            raise BadInput("is not a picture or a video in any format that can be read", path)
        yield from itertools.chain([first], frames)


def film(device: Path) -> Generator[Frame, None, None]:
    """It ends only by raising."""
    if not device.exists():
        raise BadInput("not found; is a camera plugged in?", device)
    with native_chatter_dropped():
        video = cv2.VideoCapture(str(device), cv2.CAP_V4L2)
    video.set(cv2.CAP_PROP_BUFFERSIZE, 2)
    yield from _frames(video)
    raise BadInput("gives no picture; another program may be using it", device)


@contextlib.contextmanager
def _unpacked(path: Path) -> Iterator[IO[bytes]]:
    """A video can be far larger than memory, so a plain file is read where it lies."""
    with contextlib.ExitStack() as opened:
        file: IO[bytes] | None = None
        with contextlib.suppress(OSError, RuntimeError):
            if (whole := path.expanduser()).is_file():
                file = opened.enter_context(whole.open("rb", buffering=0))
        if file is None or file.read(2) == b"\x1f\x8b":
            file = opened.enter_context(tempfile.TemporaryFile())
            file.write(read_bytes(path))
        file.seek(0)
        yield file


def _decoded(data: bytes, path: Path) -> Picture:
    """OpenCV applies the orientation that EXIF gives."""
    with native_chatter_dropped(), contextlib.suppress(cv2.error):
        picture = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR)
        if picture is not None:
            return _in_rgb(picture)
    raise BadInput("is a picture that is damaged, cut short or too large", path)


def _frames(video: Any) -> Iterator[Frame]:
    rate = video.get(cv2.CAP_PROP_FPS)
    period = 1 / rate if 0 < rate <= 1000 else 1 / 25
    try:
        for number in itertools.count():
            is_read, picture = video.read()
            if not is_read:
                return
            yield Frame(_in_rgb(picture), number, number * period)
    finally:
        video.release()


def _in_rgb(picture: Any) -> Picture:
    if (scale := LONGEST_SIDE / max(picture.shape)) < 1:
        size = [max(round(side * scale), 1) for side in picture.shape[1::-1]]
        picture = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
    return np.asarray(cv2.cvtColor(picture, cv2.COLOR_BGR2RGB))
