"""Stands in for Gazebo and its bridge, behind the bridge's topics.

Each system does what its source in gz-sim 8 does, with the parameters that the world gives it. A
message passes only if the bridge's file lists its topic, with the type that the system uses.
"""

import importlib
import math
import os
import re
import signal
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

os.environ.setdefault("MUJOCO_GL", "osmesa")

import mujoco
import numpy as np
import rclpy
import yaml
from engine import SEEN, Engine, numbers
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Image, JointState, LaserScan
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

from tandem_core.planar import Pose
from tandem_ros import convert, planar
from tandem_ros.executor import QuickExecutor

SPOOL = Path(os.environ["STAND_IN_SPOOL"], os.environ["GZ_PARTITION"])


class World:
    def __init__(self, node, file):
        sdf = ElementTree.parse(file).find("world")
        self.name, (self.dt,) = sdf.get("name"), numbers(sdf, "physics/max_step_size")
        self.engine, self.steps, self.pending = Engine(self.dt), 0, 0
        self.systems, self.takers, self.publishers = {}, {}, {}
        self.blind = float(os.environ.get("STAND_IN_BLIND_FOR", "0"))
        self.lose = int(os.environ.get("STAND_IN_LOSES", "0"))
        for entry in yaml.safe_load(
            Path(node.declare_parameter("config_file", "").value).read_text()
        ):
            package, _, name = entry["ros_type_name"].split("/")
            kind = getattr(importlib.import_module(f"{package}.msg"), name)
            key = (entry["gz_topic_name"], entry["gz_type_name"].removeprefix("gz.msgs."))
            if entry["direction"] == "GZ_TO_ROS":
                depth = entry.get("publisher_queue", 10)
                self.publishers[key] = node.create_publisher(kind, entry["ros_topic_name"], depth)
            else:
                node.create_subscription(kind, entry["ros_topic_name"], self._taker(key), 10)
        for plugin in sdf.findall("plugin[@name='gz::sim::systems::TriggeredPublisher']"):
            assert plugin.find("service").get("name") == f"/world/{self.name}/control"
            steps = re.findall(r"multi_step: (\d+)", plugin.find("service").get("reqMsg"))
            key = (plugin.find("input").get("topic"), "Empty")
            self.takers[key] = lambda _, steps=steps: self._control(sum(map(int, steps)))
        for model in sdf.findall("model"):
            self._add(model)

    @property
    def time(self):
        return self.steps * self.dt

    def publish(self, topic, kind, message):
        if hasattr(message, "header"):
            message.header.stamp = convert.stamp(self.time)
        if (topic, kind) in self.publishers and not (kind == "Image" and self.time < self.blind):
            self.publishers[topic, kind].publish(message)

    def lap(self):
        for file in sorted(SPOOL.glob("*.service")):
            words = file.read_text().splitlines()
            file.unlink()
            self._serve(dict(zip(words[1::2], words[2::2], strict=True)))
        paused = not self.pending
        for _ in range(self.pending or 1):
            self.steps += not paused
            systems = [system for own in self.systems.values() for system in own]
            for system in systems:
                system.send(paused)
            if not paused:
                mujoco.mj_step2(self.engine.model, self.engine.data)
                mujoco.mj_step1(self.engine.model, self.engine.data)
            for system in systems:
                system.send(paused)
        self.pending = 0

    def _taker(self, key):
        return lambda message: self.takers.get(key, lambda _: None)(message)

    def _control(self, steps):
        self.lose -= 1
        self.pending += steps * (self.lose < 0)

    def _add(self, model):
        self.engine.add(model)
        self.engine.compile()
        parts = [(p, p.get("name").rpartition("::")[2]) for p in model.findall("plugin")]
        parts += [(sensor, sensor.get("type")) for sensor in model.iter("sensor")]
        self.systems[model.get("name")] = [SYSTEMS[kind](self, model, p) for p, kind in parts]
        for system in self.systems[model.get("name")]:
            next(system)

    def _serve(self, call):
        service, request = call["-s"].removeprefix(f"/world/{self.name}/"), call["--req"]
        names = re.findall(r'"(.*?)"', request)
        match service, call["--reqtype"]:
            case "create_multiple", "gz.msgs.EntityFactory_V":
                for file in names:
                    self._add(ElementTree.parse(file).find("model"))
            case "remove", "gz.msgs.Entity":
                del self.systems[names[0]]
                self.engine.remove(names[0])
                self.engine.compile()
            case "set_pose", "gz.msgs.Pose":
                x, y, z, w = map(float, re.findall(r"\b[xyzw]: ([-+.e\d]+)", request))
                self.engine.data.qpos[self.free(names[0], "qposadr")][:7] = (x, y, 0, w, 0, 0, z)
            case _:
                raise AssertionError(call)

    def free(self, name, kind):
        model = self.engine.model
        joint = model.joint(model.body(self.engine.roots[name].name).jntadr[0])
        return slice(getattr(joint, kind)[0], None)


# A system is a generator. It is resumed before each step and after it, and told if time is paused.


def periodic(world, rate, act, first=0.0):
    last = first
    while True:
        yield
        paused = yield
        if not paused and world.time - last > 1 / rate - 1e-9:
            last = world.time
            act()


def joint_state_publisher(world, model, plugin):
    names = [j.get("name") for j in model.findall("joint") if j.get("type") != "fixed"]
    rows = [world.engine.model.joint(name).qposadr[0] for name in names]
    while True:
        yield
        yield
        state = JointState(name=names, position=world.engine.data.qpos[rows].tolist())
        world.publish(plugin.findtext("topic"), "Model", state)


def pose_publisher(world, model, plugin):
    assert plugin.findtext("use_pose_vector_msg") == plugin.findtext("publish_model_pose") == "true"
    name = model.get("name")

    def publish():
        body = world.engine.data.body(world.engine.roots[name].name)
        stamped = TransformStamped(child_frame_id=name)
        stamped.header.stamp = convert.stamp(world.time)
        at, turn = stamped.transform.translation, stamped.transform.rotation
        (at.x, at.y, at.z), (turn.w, turn.x, turn.y, turn.z) = (
            body.xpos.tolist(),
            body.xquat.tolist(),
        )
        world.publish(f"/model/{name}/pose", "Pose_V", TFMessage(transforms=[stamped]))

    return periodic(world, *numbers(plugin, "update_frequency"), publish)


def joint_trajectory_controller(world, _, plugin):
    names = [element.text for element in plugin.findall("joint_name")]
    gains, least, most = (
        np.array([float(element.text) for element in plugin.findall(f"position_{key}")])
        for key in ("p_gain", "cmd_min", "cmd_max")
    )
    joints = [world.engine.model.joint(name) for name in names]
    rows, forces = [j.qposadr[0] for j in joints], [j.dofadr[0] for j in joints]
    arrived, points, target, began = [], [], np.zeros(len(names)), 0.0
    world.takers[plugin.findtext("topic"), "JointTrajectory"] = arrived.append
    while True:
        paused = yield
        if arrived and not paused:
            assert arrived[-1].points, "Gazebo reads the first point without looking"
            assert arrived[-1].joint_names == names
            points, began = list(arrived[-1].points), world.time
            arrived.clear()
        while points[1:] and convert.seconds(points[0].time_from_start) < world.time - began - 1e-9:
            del points[0]
        target = np.array(points[0].positions) if points else target
        data = world.engine.data
        data.qfrc_applied[forces] = (gains * (target - data.qpos[rows])).clip(least, most)
        yield


def detachable_joint(world, model, plugin):
    parent = f"{model.get('name')}::{plugin.findtext('parent_link')}"
    child = f"{plugin.findtext('child_model')}::{plugin.findtext('child_link')}"
    asked, attached = {"attach"}, False  # it starts attached
    for verb, when in (("attach", False), ("detach", True)):
        world.takers[plugin.findtext(f"{verb}_topic"), "Empty"] = lambda _, verb=verb, when=when: (
            attached == when and asked.add(verb)
        )
    while True:
        yield
        there = plugin.findtext("child_model") in world.engine.roots
        if asked and (attached or there):
            world.engine.detach(child) if attached else world.engine.attach(parent, child)
            attached = asked.pop() == "attach"
            state = String(data="attached" if attached else "detached")
            world.publish(plugin.findtext("output_topic"), "StringMsg", state)
        yield


def velocity_control(world, model, plugin):
    velocity = np.zeros(6)

    def take(twist):
        velocity[:3] = twist.linear.x, twist.linear.y, twist.linear.z

    world.takers[plugin.findtext("topic"), "Twist"] = take
    while True:
        yield
        world.engine.data.qvel[world.free(model.get("name"), "dofadr")][:6] = velocity
        yield


def diff_drive(world, _, plugin):
    (track,), (radius,) = numbers(plugin, "wheel_separation"), numbers(plugin, "wheel_radius")
    axles = [plugin.findtext(f"{side}_joint") for side in ("left", "right")]
    for axle in axles:  # a servo, as stiff as the solver's own
        world.engine.spec.joint(axle).damping[0], world.engine.spec.joint(axle).armature = 400, 2
    world.engine.compile()
    rolling = np.array([[1, -track / 2], [1, track / 2]]) / radius
    limits = {
        what: [
            [numbers(plugin, f"{end}_{way}_{what}")[0] for way in ("linear", "angular")]
            for end in ("min", "max")
        ]
        for what in ("velocity", "acceleration")
    }
    told, speeds, angles, odometry, last = np.zeros(2), np.zeros(2), np.zeros(2), Pose(), 0.0

    def take(twist):
        told[:] = np.clip((twist.linear.x, twist.angular.z), *limits["velocity"])

    world.takers[plugin.findtext("topic"), "Twist"] = take
    while True:
        paused = yield
        wheels = [world.engine.data.joint(axle) for axle in axles]
        if not paused:
            speeds += np.clip(told - speeds, *np.multiply(limits["acceleration"], world.dt))
            for wheel, speed in zip(wheels, rolling @ speeds, strict=True):
                wheel.qfrc_applied[0] = 400 * speed
        yield
        if paused:
            continue
        before, angles = angles, np.array([world.engine.data.joint(a).qpos[0] for a in axles])
        ahead, turn = np.linalg.solve(rolling, angles - before).tolist()
        odometry = odometry.then(Pose(ahead, 0, turn))
        if world.time - last > 1 / numbers(plugin, "odom_publish_frequency")[0] - 1e-9:
            message, last = Odometry(), world.time
            message.pose.pose = planar.pose_to_msg(odometry)
            twist = message.twist.twist
            twist.linear.x, twist.angular.z = ahead / world.dt, turn / world.dt
            world.publish(plugin.findtext("odom_topic"), "Odometry", message)


def gpu_lidar(world, _, sensor):
    first, last, count = (
        numbers(sensor, f"lidar/scan/horizontal/{key}")[0]
        for key in ("min_angle", "max_angle", "samples")
    )
    (near,), (far,) = numbers(sensor, "lidar/range/min"), numbers(sensor, "lidar/range/max")
    angles = np.linspace(first, last, int(count))
    rays = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    groups = (np.arange(6) == SEEN).astype(np.uint8)

    def scan():
        model, data = world.engine.model, world.engine.data
        site, ranges = data.site(sensor.get("name")), np.empty(len(rays))
        ways, hit = (rays @ site.xmat.reshape(3, 3).T).ravel(), np.empty(len(rays), np.int32)
        mujoco.mj_multiRay(
            model, data, site.xpos, ways, groups, True, -1, hit, ranges, None, len(rays), far
        )
        ranges[(hit < 0) | (ranges > far)] = math.inf
        ranges[ranges < near] = -math.inf
        message = LaserScan(range_min=near, range_max=far, ranges=convert.floats(ranges))
        world.publish(sensor.findtext("topic"), "LaserScan", message)

    return periodic(world, *numbers(sensor, "update_rate"), scan)


def rgbd_camera(world, _, sensor):
    width, height = (int(sensor.findtext(f"camera/image/{key}")) for key in ("width", "height"))
    slope = math.tan(numbers(sensor, "camera/horizontal_fov")[0] / 2) * height / width
    spec, name = world.engine.spec, sensor.get("name")
    site = spec.site(name)
    turn = np.zeros(4)  # MuJoCo's camera looks down its z, and Gazebo's along its x
    mujoco.mju_mulQuat(turn, site.quat, np.array([0.5, 0.5, -0.5, -0.5]))
    site.parent.add_camera(
        name=name, pos=site.pos, quat=turn, fovy=math.degrees(2 * math.atan(slope))
    )
    spec.stat.extent, spec.visual.quality.offsamples = 1.0, 0
    (spec.visual.map.znear,) = numbers(sensor, "camera/clip/near")
    world.engine.compile()
    renderers = {}

    def shoot():
        model = world.engine.model
        if model not in renderers:
            while renderers:
                renderers.popitem()[1].close()
            renderers[model] = mujoco.Renderer(model, height, width)
        renderer = renderers[model]
        renderer.update_scene(world.engine.data, name)
        for topic, encoding in (("image", "rgb8"), ("depth_image", "32FC1")):
            renderer.disable_depth_rendering()
            if topic == "depth_image":
                renderer.enable_depth_rendering()
            image = Image(width=width, height=height, encoding=encoding)
            image.data.frombytes(renderer.render().tobytes())
            world.publish(f"{sensor.findtext('topic')}/{topic}", "Image", image)

    return periodic(world, *numbers(sensor, "update_rate"), shoot)


SYSTEMS = {
    "DetachableJoint": detachable_joint,
    "DiffDrive": diff_drive,
    "JointStatePublisher": joint_state_publisher,
    "JointTrajectoryController": joint_trajectory_controller,
    "PosePublisher": pose_publisher,
    "VelocityControl": velocity_control,
    "gpu_lidar": gpu_lidar,
    "rgbd_camera": rgbd_camera,
}


def main():
    rclpy.init(args=sys.argv, signal_handler_options=rclpy.SignalHandlerOptions.NO)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    node = rclpy.create_node("ros_gz_bridge")
    executor = QuickExecutor(node.context)
    executor.add_node(node)
    while not (started := sorted(SPOOL.glob("*.sim"))):
        time.sleep(0.05)
    world = World(node, started[0].read_text().splitlines()[-1])
    while True:
        if executor.work(0.005):
            while executor.work(0):
                pass
        world.lap()


if __name__ == "__main__":
    main()
