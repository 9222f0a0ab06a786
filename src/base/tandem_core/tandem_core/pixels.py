"""The pixel formats of `sensor_msgs/Image`, as colour pictures and depth in metres."""

import cv2
import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput

Picture = NDArray[np.uint8]
"""Rows, columns, and red, green and blue."""
Floats = NDArray[np.float32]

# OpenCV names a Bayer pattern by its second row, and ROS by its first.
_BAYER = {
    "rggb": cv2.COLOR_BayerBG2RGB,
    "bggr": cv2.COLOR_BayerRG2RGB,
    "gbrg": cv2.COLOR_BayerGR2RGB,
    "grbg": cv2.COLOR_BayerGB2RGB,
}
_CHANNELS = {
    "rgb": (3, None),
    "bgr": (3, cv2.COLOR_BGR2RGB),
    "rgba": (4, cv2.COLOR_RGBA2RGB),
    "bgra": (4, cv2.COLOR_BGRA2RGB),
    "mono": (1, cv2.COLOR_GRAY2RGB),
    **{f"bayer_{pattern}": (1, conversion) for pattern, conversion in _BAYER.items()},
}
_COLOUR: dict[str, tuple[str, int, int | None]] = {
    **{f"{name}8": ("u1", *layout) for name, layout in _CHANNELS.items()},
    **{f"{name}16": ("u2", *layout) for name, layout in _CHANNELS.items()},
    "8uc3": ("u1", 3, cv2.COLOR_BGR2RGB),
    "8uc4": ("u1", 4, cv2.COLOR_BGRA2RGB),
    **dict.fromkeys(("yuv422", "uyvy"), ("u1", 2, cv2.COLOR_YUV2RGB_UYVY)),
    **dict.fromkeys(("yuv422_yuy2", "yuyv"), ("u1", 2, cv2.COLOR_YUV2RGB_YUY2)),
}
_DEPTH = {"32fc1": ("f4", 1.0), "64fc1": ("f8", 1.0), "16uc1": ("u2", 1e-3), "mono16": ("u2", 1e-3)}


def picture(
    data: bytes | memoryview, encoding: str, width: int, height: int, step: int, big_endian: bool
) -> Picture:
    if encoding.lower() not in _COLOUR:
        raise BadInput(f"the encoding {encoding!r} is not one of {', '.join(_COLOUR)}")
    number, channels, conversion = _COLOUR[encoding.lower()]
    if (channels == 2 and width % 2) or ("bayer" in encoding.lower() and min(width, height) < 3):
        raise BadInput(f"a picture in {encoding} cannot be {width}x{height}")
    rows = _rows(data, number, width * channels, height, step, big_endian)
    if number == "u2":
        rows = rows.astype(np.uint16) >> 8
    pixels = np.ascontiguousarray(rows, np.uint8).reshape(height, width, channels)
    return pixels if conversion is None else np.asarray(cv2.cvtColor(pixels, conversion))


def depth(
    data: bytes | memoryview, encoding: str, width: int, height: int, step: int, big_endian: bool
) -> Floats:
    """Whole numbers are millimetres, and zero or infinity is no reading (REP 118)."""
    if encoding.lower() not in _DEPTH:
        raise BadInput(f"the encoding {encoding!r} is not depth: use 32FC1 or 16UC1")
    number, unit = _DEPTH[encoding.lower()]
    metres = _rows(data, number, width, height, step, big_endian).astype(np.float32)
    metres *= np.float32(unit)
    metres[(metres <= 0) | np.isinf(metres)] = np.nan
    return metres


def _rows(
    data: bytes | memoryview, number: str, across: int, height: int, step: int, big_endian: bool
) -> NDArray[np.generic]:
    """The numbers of each row, without the padding that may follow them."""
    kind = np.dtype((">" if big_endian else "<") + number)
    needed = across * kind.itemsize
    if not needed or not height:
        raise BadInput("the picture is empty")
    if step < needed:
        raise BadInput(f"a row needs {needed} bytes, and `step` is {step}")
    if len(data) < step * (height - 1) + needed:
        raise BadInput(f"{height} rows of {step} bytes do not fit in {len(data)} bytes of data")
    return np.ndarray((height, across), kind, data, strides=(step, kind.itemsize))
