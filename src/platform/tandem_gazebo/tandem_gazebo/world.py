"""The world's file, and the others that go with it."""

from pathlib import Path
from xml.etree.ElementTree import Element

from tandem_core.files import write_atomically
from tandem_gazebo import bridge, scenery, sdf
from tandem_gazebo.cast import Cast
from tandem_gazebo.robot import robot_model
from tandem_gazebo.setting import STEP, TICK, WORLD, Setting, figure_names, thing_names
from tandem_sim.scenery import FLOOR

WORLD_FILE, ROBOT_FILE, BRIDGE_FILE = "world.sdf", "robot.sdf", "bridge.yaml"

FASTEST = 2.0
"""Times real time. It leaves room for the pause after each tick, and bounds a paused loop too."""


def write_files(cast: Cast, folder: Path, models: int) -> list[Path]:
    """The world with the cast in it as it now stands, the robot alone, and the bridge's list."""
    world = world_of(cast.setting)
    for name, piece in zip(thing_names(models), cast.pieces.values(), strict=False):
        world.append(scenery.thing_model(name, piece.latest[1]))
    for name, figure in zip(figure_names(models), cast.figures, strict=False):
        world.append(scenery.figure_model(name, figure))
    texts = {
        WORLD_FILE: sdf.document(world),
        ROBOT_FILE: sdf.document(robot_model(cast.setting)),
        BRIDGE_FILE: bridge.configuration(cast.setting, models),
    }
    for name, text in texts.items():
        write_atomically(folder / name, text)
    return [folder / name for name in texts]


def world_of(setting: Setting) -> Element:
    world = Element("world", name=WORLD)
    pace = {"max_step_size": STEP, "real_time_factor": FASTEST}
    sdf.add(world, "physics", pace, name="lockstep", type="dart")
    for system in ("physics", "user-commands", "scene-broadcaster"):
        sdf.add_system(world, system)
    if setting.cameras or setting.laser:  # or else nothing needs a graphics driver
        sdf.add_system(world, "sensors", {"render_engine": "ogre2"})
    _add_control(world, bridge.STEP, f"pause: true, multi_step: {round(TICK / STEP)}")
    _add_control(world, bridge.PAUSE, "pause: true")
    scene = {"ambient": (0.7, 0.7, 0.7, 1), "background": (*FLOOR, 1), "shadows": False}
    sdf.add(world, "scene", scene | {"grid": False})
    sun = {"direction": (0.3, 0.2, -1), "diffuse": (0.5, 0.5, 0.5, 1), "specular": (0, 0, 0, 1)}
    sdf.add(world, "light", sun | {"cast_shadows": False}, name="sun", type="directional")
    world.extend([scenery.room_model(setting.room), robot_model(setting)])
    return world


def _add_control(world: Element, topic: str, request: str) -> None:
    """A topic that calls the world's control service. `gz service` is too slow for each tick."""
    system = sdf.add_system(world, "triggered-publisher")
    sdf.add(system, "input", type="gz.msgs.Empty", topic=bridge.in_gazebo(topic))
    kinds = {"reqType": "gz.msgs.WorldControl", "repType": "gz.msgs.Boolean"}
    name = f"/world/{WORLD}/control"
    sdf.add(system, "service", name=name, **kinds, timeout="3000", reqMsg=request)
