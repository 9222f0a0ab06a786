"""`tandem bench floor`: how much faster than real time the floor runs, by processor time."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState, LaserScan

from tandem_core.errors import BadInput
from tandem_core.figures import Figure, public_data
from tandem_core.profile import load_profile
from tandem_core.scene import Array
from tandem_floor.floor import Floor
from tandem_floor.node import FloorNode
from tandem_floor.ranging import Laser
from tandem_floor.stage import Stage
from tandem_ros import qos, session
from tandem_ros.loop import wall_sleep

SECONDS, VISITORS = 300, 8
WILLOW = ("maps", "willow-2010-02-18-0.10.yaml")


def figures() -> Iterator[Figure]:
    cases = [("rackham", "museum", "museum"), ("reem", "flat", "flat"), ("pioneer", "hall", "hall")]
    try:
        cases.append(("rackham", "Willow", str(public_data(*WILLOW))))
    except BadInput as error:
        yield Figure("Willow", f"not run: {error.cause}")
    for robot, name, site in cases:
        profile = load_profile(robot)
        floor = Floor(profile, profile.load_site(site))
        assert floor.laser
        tick, scan, marched = _roam(floor, floor.laser)
        yield Figure(
            f"{robot}, {name}, {VISITORS} people: a step and a scan",
            f"{0.1 / tick:.0f}x real time ({tick * 1e3:.2f} ms)",
        )
        yield Figure(
            f"{robot}, {name}: the scan alone",
            f"{marched / scan:.0f}x as fast ({scan * 1e3:.2f} ms)",
            f"{marched * 1e3:.2f} ms to march all beams through the grid",
        )
    for robot in ("rackham", "reem"):
        with session.private_domain() as domain:
            speed = session.run(partial(_over_ros, robot=robot), domain=domain)
        yield Figure(
            f"{robot}, {VISITORS} people: the node and a listener", f"{speed:.0f}x real time"
        )


def _roam(floor: Floor, laser: Laser) -> tuple[float, float, float]:
    """Seconds for a tick, for its scan, and for the baseline's, as the robot bounces about."""
    stage, ahead = Stage(floor), np.abs(laser.angles) < 0.9
    for number in range(VISITORS):
        stage.wander(f"visitor {number}")
    floor.step(1)  # loading SciPy is no part of the rate
    steps, scans, marches = [], [], []
    while floor.time < SECONDS:
        steps.append(_timed(floor.step))
        scans.append(_timed(floor.scan))
        if len(steps) % 50 == 0:
            marches.append(_timed(partial(marched, floor, laser)))
        floor.drive(*((0.4, 0.0) if floor.scan()[ahead].min() > 0.9 else (0.0, 0.8)))
    return float(np.mean(steps) + np.mean(scans)), float(np.mean(scans)), float(np.mean(marches))


def marched(floor: Floor, laser: Laser) -> Array:
    """The usual way: sample the grid along every beam at once. It does not see people."""
    grid, pose = floor.terrain.grid, floor.pose.then(laser.entry.mount)
    distances = np.arange(0, laser.entry.range, grid.resolution)
    directions = np.column_stack([np.cos(laser.angles), np.sin(laser.angles)])
    hit = grid.at(pose.outward(directions[:, None] * distances[:, None])) > 0
    return np.where(hit.any(axis=1), distances[hit.argmax(axis=1)], math.inf)


def _timed(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


async def _over_ros(running: session.Session, robot: str) -> float:
    floor = running.add(FloorNode, {"robot": robot, "speed": 0, "visitors": VISITORS}).floor
    listener, heard = running.probe(), set[str]()
    for kind, topic in ((Odometry, "odom"), (LaserScan, "scan"), (JointState, "joint_states")):
        hear = partial(lambda topic, _: heard.add(topic), topic)
        listener.create_subscription(kind, topic, hear, qos.STREAM, raw=True)
    while not {"odom", "scan"} <= heard and floor.time < 100 * SECONDS:
        await wall_sleep(0.05)
    began, since = time.process_time(), floor.time
    while floor.time < since + SECONDS / 3:
        await wall_sleep(0.05)
    return (floor.time - since) / (time.process_time() - began)
