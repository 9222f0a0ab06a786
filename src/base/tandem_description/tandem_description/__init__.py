"""Robot bodies: URDF, joint groups and MuJoCo models from a body file."""

from tandem_description.assembly import body_of, load_body
from tandem_description.body import CAMERA, Arm, Body, Hand
from tandem_description.tree import Shape, quaternion

__all__ = ["CAMERA", "Arm", "Body", "Hand", "Shape", "body_of", "load_body", "quaternion"]
