"""dlib's description of a face: 128 numbers, which are close for two pictures of one person."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from tandem_core.errors import Unavailable
from tandem_core.extras import advice
from tandem_core.pixels import Picture
from tandem_core.scene import Array
from tandem_faces.landmarks import LEFT_EYE, RIGHT_EYE, UNDER_NOSE

LENGTH = 128

SAME_PERSON = 0.45
"""dlib gives 0.6 for one pair. A stranger is compared with everyone, so this is closer."""


def describe(picture: Picture, mesh: Array) -> Array:
    network = _network()
    import dlib

    # dlib aligns a face by these five points, so its own landmarks need not be sought.
    five = np.rint(mesh[[*LEFT_EYE, *RIGHT_EYE, UNDER_NOSE], :2]).astype(int)
    box = dlib.rectangle(*five.min(axis=0).tolist(), *five.max(axis=0).tolist())
    face = dlib.full_object_detection(box, dlib.points([dlib.point(*at) for at in five.tolist()]))
    return np.array(network.compute_face_descriptor(np.array(picture, order="C"), face))


@cache
def _network() -> Any:
    # The models' package cannot be imported without `pkg_resources`.
    models = find_spec("face_recognition_models")
    if not (find_spec("dlib") and models and models.origin):
        raise Unavailable(f"knowing faces again needs dlib: {advice('vision')}")
    import dlib

    file = Path(models.origin).parent / "models" / "dlib_face_recognition_resnet_model_v1.dat"
    return dlib.face_recognition_model_v1(str(file))
