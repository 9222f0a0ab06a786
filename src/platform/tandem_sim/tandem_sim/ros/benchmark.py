"""`tandem bench simulator`: how much faster than real time the node runs."""

import time
from collections.abc import Iterator
from functools import partial

import mujoco
import numpy as np
from sensor_msgs.msg import Image

from tandem_core.figures import Figure
from tandem_msgs.msg import Things
from tandem_ros import qos, session
from tandem_ros.loop import wall_sleep
from tandem_sim.node import SimulatorNode
from tandem_sim.physics import TIMESTEP
from tandem_sim.simulation import Simulation

SECONDS = 20
THINGS = (("ball", "middle"), ("box", "right"), ("cup", "left"), ("block", "-0.4 1.3"))


def figures() -> Iterator[Figure]:
    for robot, camera in (("bert2", False), ("icub", False), ("icub", True)):
        with session.private_domain() as domain:
            node, bare = session.run(partial(_speeds, robot=robot, camera=camera), domain=domain)
        yield Figure(
            f"{robot}, {'with' if camera else 'no'} camera, robot and person moving",
            f"{node:.0f}x real time",
            f"{bare:.0f}x for MuJoCo's steps alone",
            "" if camera else "15x",
        )


async def _speeds(running: session.Session, robot: str, camera: bool) -> tuple[float, float]:
    """By processor time, which includes a subscriber's."""
    simulation = running.add(SimulatorNode, {"robot": robot, "speed": 0}).simulation
    listener = running.probe()
    for topic in {detector.entry.topic for detector in simulation.detectors.values()}:
        listener.create_subscription(Things, topic, _ignore, qos.STREAM, raw=True)
    if camera:
        listener.create_subscription(Image, "camera/image_raw", _ignore, qos.STREAM, raw=True)
        simulation.picture()  # OpenGL's start is no part of the rate
    _keep_busy(simulation)
    began, since = time.process_time(), simulation.time
    while simulation.time < since + SECONDS:
        await wall_sleep(0.05)
    node = (simulation.time - since) / (time.process_time() - began)
    began = time.process_time()
    mujoco.mj_step(simulation.physics.model, simulation.physics.data, round(SECONDS / TIMESTEP))
    return node, SECONDS / (time.process_time() - began)


def _keep_busy(simulation: Simulation) -> None:
    for shape, place in THINGS:
        simulation.perform("add", object=shape, shape=shape, place=place)
    for who in ("Larry", "Ann"):
        simulation.perform("enter", who=who)
    for _ in range(SECONDS // 3):
        simulation.stage("cover", who="Larry", object="ball")
        simulation.stage("uncover", who="Larry", object="ball")
    body, times = simulation.robot.body, np.arange(1.0, 2 * SECONDS)
    for controller, names in simulation.robot.controllers.items():
        rest = np.array([body.rest[name] for name in names])
        middle = np.array([body.joints[name].lower + body.joints[name].upper for name in names]) / 2
        positions = rest + 0.05 * (times % 2)[:, None] * (middle - rest)
        simulation.command(controller, names, times, positions, None)


def _ignore(_: object) -> None:
    pass
