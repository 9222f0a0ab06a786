"""Camera images in, and faces out."""

from collections.abc import Sequence

import numpy as np
from hri_msgs.msg import Expression
from sensor_msgs.msg import CameraInfo, Image
from std_msgs.msg import Header
from transforms3d.quaternions import mat2quat

from tandem_core.pixels import Picture, picture
from tandem_core.scene import Array, Kind, Scene, Thing
from tandem_faces.emotions import EMOTIONS
from tandem_faces.pose import Lens
from tandem_faces.tracking import Track
from tandem_faces.units import UNITS
from tandem_msgs.msg import Faces, Things
from tandem_ros import convert

SOURCE = "faces"

HEAD = (0.19, 0.16, 0.23)
BEHIND_EYES = 0.07
"""Metres to the middle of the head."""

# Valence and arousal: roughly where each lies on Russell's circumplex.
_AFFECT = {
    "neutral": (0.0, 0.0),
    "happy": (0.9, 0.3),
    "sad": (-0.8, -0.4),
    "angry": (-0.6, 0.7),
    "afraid": (-0.4, 0.9),
}


def picture_of(image: Image) -> Picture:
    layout = (image.encoding, image.width, image.height, image.step, bool(image.is_bigendian))
    return picture(memoryview(image.data), *layout)


def lens_of(info: CameraInfo, width: int) -> Lens | None:
    """For pictures of this width. None if the camera is not calibrated."""
    focal, _, across, _, _, down, *_ = map(float, info.k)
    if not (info.width and focal > 0 and np.isfinite(info.k).all()):
        return None
    scale = width / info.width
    return Lens(focal * scale, (across * scale, down * scale))


def faces_to_msg(
    header: Header, faces: Sequence[Track], poses: Sequence[Array], width: int, height: int
) -> Faces:
    return Faces(
        header=header,
        ids=[face.id for face in faces],
        names=[face.name for face in faces],
        boxes=convert.floats([face.sighting.box(width, height) for face in faces]),
        positions=convert.floats([pose[:3, 3] for pose in poses]),
        angles=convert.floats([face.sighting.pose.angles for face in faces]),
        emotions=[face.classifier.emotion for face in faces],
        emotion_names=list(EMOTIONS),
        beliefs=convert.floats([face.classifier.beliefs for face in faces]),
        unit_names=list(UNITS),
        intensities=convert.floats([[f.intensities.get(u, 0) for u in UNITS] for f in faces]),
    )


def heads_to_msg(header: Header, faces: Sequence[Track], poses: Sequence[Array]) -> Things:
    """A head goes by its track, and never by a name: the egosphere remembers what has gone."""
    heads = [
        Thing(
            face.id,
            tuple((pose[:3, 3] - BEHIND_EYES * pose[:3, 0]).tolist()),
            HEAD,
            Kind.HEAD,
            agent=face.id,
            orientation=tuple(np.roll(mat2quat(pose[:3, :3]), -1).tolist()),
        )
        for face, pose in zip(faces, poses, strict=True)
    ]
    return convert.scene_to_msg(Scene.of(heads, convert.seconds(header.stamp)), SOURCE)


def expression_to_msg(header: Header, face: Track) -> Expression:
    emotion, beliefs = face.classifier.emotion, face.classifier.beliefs
    valence, arousal = (beliefs @ np.array([_AFFECT[each] for each in EMOTIONS])).tolist()
    return Expression(
        header=header,
        expression="scared" if emotion == "afraid" else emotion,
        valence=valence,
        arousal=arousal,
        confidence=float(beliefs.max()),
    )
