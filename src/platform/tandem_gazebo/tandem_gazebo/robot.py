"""The robot as a model: its body, its base, its sensors, and the systems that drive them.

Gazebo starts every joint at zero, and an arm that rose from there would meet the table. So the
model is written in its posture of rest, and Gazebo's joint positions count from that.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

import numpy as np

from tandem_core.profile import Base
from tandem_description import CAMERA, Body
from tandem_description.physics import DENSITY
from tandem_description.tree import BASE, pose
from tandem_floor.base import STANDING
from tandem_gazebo import bridge, sdf
from tandem_gazebo.scenery import LINK
from tandem_gazebo.sdf import Solid
from tandem_gazebo.servos import servos_of
from tandem_gazebo.setting import POSE_RATE, ROBOT, TICK, Setting, load_name
from tandem_sim.camera import FURTHEST, NEAREST
from tandem_sim.grip import FRICTION

LEAST_MASS, LEAST_EXTENT = 0.15, 0.15
"""In kg and m, for a link's inertia. A solver is ill at ease between a torso and a fingertip."""

WHEEL, CASTER = 0.07, 0.03
"""Their radii."""

CHASSIS_MASS, CHASSIS_TOP = 120.0, 0.3
"""It is heavy, so that a tall body does not tip it."""

CLEARANCE = 0.03
"""Under the chassis, and to either side of the laser's plane."""

BLIND = 0.05
"""The laser's least range."""


def robot_model(setting: Setting) -> Element:
    start = pose((*setting.start.point, 0), (0, 0, setting.start.theta))
    model = sdf.add(Element("sdf"), "model", {"pose": sdf.pose(start)}, name=ROBOT)
    root = sdf.add(model, "link", name=BASE)
    sdf.add_solids(root, [*_chassis(setting), *_trunk(setting)])
    width = 2 * (setting.base or STANDING).radius
    sdf.add_inertial(root, CHASSIS_MASS, (width, width, CHASSIS_TOP), (0, 0, WHEEL))
    if setting.base:
        _add_wheels(model, setting.base)
    else:
        sdf.add(model, "joint", {"parent": "world", "child": BASE}, name="footing", type="fixed")
    if setting.body:
        _add_limbs(model, setting.body, rolls=bool(setting.base))
        _add_cameras(model, setting.body, setting)
    _add_laser(root, setting)
    sdf.add_system(model, "joint-state-publisher", {"topic": bridge.in_gazebo(bridge.JOINT_STATES)})
    return model


def _carrier(body: Body, name: str) -> str:
    """The link into which a link is merged: the nearest at or above it that has a joint."""
    while name != BASE and body.links[name].joint is None:
        name = body.links[name].parent
    return name


def _named(link: str) -> str:
    """Unlike URDF, SDF does not let a link share its name with a joint."""
    return link if link == BASE else f"link_{link}"


def _solids(body: Body, carrier: str) -> list[Solid]:
    poses = body.link_poses({})
    inward = np.linalg.inv(poses[carrier])
    return [
        Solid(s.kind, s.size, inward @ poses[link] @ s.origin, (s.grey, s.grey, s.grey), FRICTION)
        for link, s in body.shapes
        if _carrier(body, link) == carrier
    ]


def _trunk(setting: Setting) -> Iterator[Solid]:
    """What no joint moves. It would scrape the floor, and may not stand in the laser's light."""
    for solid in _solids(setting.body, BASE) if setting.body else ():
        heights = sdf.corners(solid)[:, 2]
        if not (setting.laser and heights.min() <= setting.laser.at[2] <= heights.max()):
            yield replace(solid, friction=None)


def _chassis(setting: Setting) -> Iterator[Solid]:
    if not (base := setting.base):
        return
    width, grey = 2 * base.radius, (0.3, 0.3, 0.3)
    top = min(CHASSIS_TOP, setting.laser.at[2] - CLEARANCE) if setting.laser else base.radius
    for height, colour, friction in ((CHASSIS_TOP, None, 0.1), (top, grey, None)):
        if height > CLEARANCE:
            centre = pose((0, 0, (height + CLEARANCE) / 2))
            yield Solid("cylinder", (width, width, height - CLEARANCE), centre, colour, friction)
    for end in (-1, 1):  # a hair above the floor, so that the wheels bear the weight
        centre = pose((end * (base.radius - CASTER), 0, CASTER + 0.0002))
        yield Solid("sphere", (2 * CASTER, 2 * CASTER, 2 * CASTER), centre, None, 0.0)


def _add_wheels(model: Element, base: Base) -> None:
    """They are balls, which meet the floor at one point and so do not scrub in a turn."""
    track, size = 2 * max(base.radius - WHEEL, base.radius / 2), (2 * WHEEL, 2 * WHEEL, 2 * WHEEL)
    for side, sign in (("left", 1), ("right", -1)):
        name, at = f"chassis_{side}", (0, sign * track / 2, WHEEL, 0, 0, 0)
        wheel = sdf.add(model, "link", {"pose": at}, name=f"{name}_wheel")
        sdf.add_inertial(wheel, 5.0, size)
        sdf.add_solids(wheel, [Solid("sphere", size, np.eye(4), None, 1.0)])
        axle = {"parent": BASE, "child": f"{name}_wheel", "axis": {"xyz": (0, 1, 0)}}
        sdf.add(model, "joint", axle, name=f"{name}_axle", type="revolute")
    limits = {
        "linear_velocity": base.speed,
        "angular_velocity": base.turn_rate,
        "linear_acceleration": base.acceleration,
        "angular_acceleration": base.turn_acceleration,
    }
    drive = {
        "left_joint": "chassis_left_axle",
        "right_joint": "chassis_right_axle",
        "wheel_separation": track,
        "wheel_radius": WHEEL,
        "topic": bridge.in_gazebo(bridge.CMD_VEL),
        "odom_topic": bridge.in_gazebo(bridge.ODOM),
        "odom_publish_frequency": POSE_RATE,
        **{f"max_{name}": limit for name, limit in limits.items()},
        **{f"min_{name}": -limit for name, limit in limits.items()},
    }
    sdf.add_system(model, "diff-drive", drive)
    sdf.add_pose_publisher(model, POSE_RATE)


def _add_limbs(model: Element, body: Body, rolls: bool) -> None:
    """On a base only the hands are felt, as on the built-in floor. Feet would drag."""
    poses, servos = body.link_poses({}), servos_of(body)
    hands = {_carrier(body, link) for arm in body.arms.values() for link in arm.hand.links}
    for link in body.links.values():
        if not (joint := link.joint):
            continue
        # As in the built-in simulator, a limb carries its own weight.
        fields = {"pose": sdf.pose(poses[link.name]), "gravity": False}
        element = sdf.add(model, "link", fields, name=_named(link.name))
        _add_mass(element, solids := _solids(body, link.name))
        if rolls and link.name not in hands:
            solids = [replace(solid, friction=None) for solid in solids]
        sdf.add_solids(element, solids)
        rest = body.rest[joint.name]
        axis = {
            "xyz": joint.axis,
            "limit": {"lower": joint.lower - rest, "upper": joint.upper - rest},
            "dynamics": {"damping": servos[joint.name].damping},
        }
        ends = {"parent": _named(_carrier(body, link.parent)), "child": _named(link.name)}
        sdf.add(model, "joint", {**ends, "axis": axis}, name=joint.name, type=joint.kind)
    control: list[tuple[str, object]] = [("topic", bridge.in_gazebo(bridge.TRAJECTORY))]
    for name, servo in servos.items():
        control += [("joint_name", name), ("position_p_gain", servo.stiffness)]
        control += [("position_cmd_min", -servo.effort), ("position_cmd_max", servo.effort)]
    sdf.add_system(model, "joint-trajectory-controller", control)
    for hand in (arm.hand for arm in body.arms.values()):
        grip = {
            "parent_link": _named(_carrier(body, hand.centre)),
            "child_model": load_name(hand.name),
            "child_link": LINK,
            "attach_topic": bridge.in_gazebo(f"{hand.name}/attach"),
            "detach_topic": bridge.in_gazebo(f"{hand.name}/detach"),
            "output_topic": bridge.in_gazebo(f"{hand.name}/state"),
            "suppress_child_warning": True,
        }
        sdf.add_system(model, "detachable-joint", grip)


def _add_mass(link: Element, solids: list[Solid]) -> None:
    points = np.vstack([sdf.corners(solid) for solid in solids]) if solids else np.zeros((1, 3))
    volume = sum(math.prod(solid.size) * (1 if solid.kind == "box" else 0.65) for solid in solids)
    extents = np.maximum(np.ptp(points, axis=0), LEAST_EXTENT)
    mass = max(DENSITY * volume, LEAST_MASS)
    sdf.add_inertial(link, mass, tuple(extents.tolist()), tuple(points.mean(axis=0).tolist()))


def _add_cameras(model: Element, body: Body, setting: Setting) -> None:
    poses, carrier = body.link_poses({}), _carrier(body, CAMERA)
    link = next(link for link in model.iter("link") if link.get("name") == _named(carrier))
    for name, entry in setting.cameras.items():
        slope = math.tan(math.radians(entry.vertical_degrees) / 2) * entry.width / entry.height
        fields = {
            "pose": sdf.pose(np.linalg.inv(poses[carrier]) @ poses[CAMERA]),
            "topic": bridge.in_gazebo(name),
            "update_rate": min(entry.rate, 1 / TICK),
            "camera": {
                "horizontal_fov": 2 * math.atan(slope),
                "image": {"width": entry.width, "height": entry.height, "format": "R8G8B8"},
                "clip": {"near": NEAREST, "far": FURTHEST},
            },
        }
        sdf.add(link, "sensor", fields, name=name, type="rgbd_camera")


def _add_laser(link: Element, setting: Setting) -> None:
    if not (entry := setting.laser):
        return
    half = math.radians(entry.view_degrees) / 2
    last = half if entry.view_degrees < 360 else half - 2 * half / entry.beams
    fields = {
        "pose": (*entry.at, 0, 0, 0),
        "topic": bridge.in_gazebo(bridge.SCAN),
        "update_rate": entry.rate,
        "lidar": {
            "scan": {"horizontal": {"samples": entry.beams, "min_angle": -half, "max_angle": last}},
            "range": {"min": BLIND, "max": entry.range},
            "noise": {"type": "gaussian", "mean": 0, "stddev": entry.noise},
        },
    }
    sdf.add(link, "sensor", fields, name="laser", type="gpu_lidar")
