"""`tandem emulate`."""

import asyncio
import contextlib
import signal
from functools import partial
from typing import Annotated

import typer
from std_msgs.msg import String

from tandem_bringup.commands.options import Seed, Settings
from tandem_bringup.layout import DEVICES, SIMULATOR, Layout, parse_settings
from tandem_bringup.stack import Stack
from tandem_core.profile import Parameter, load_profile
from tandem_ros import qos, session
from tandem_ros.loop import wall_sleep
from tandem_ros.session import Session


class EmulatorsAlone(Layout):
    def groups(self) -> dict[str, list[str]]:
        return {DEVICES: self.emulators, SIMULATOR: [self.profile.simulator]}

    def parameters(self, node: str) -> dict[str, Parameter]:
        """Whatever connects to them keeps the wall clock."""
        return super().parameters(node) | {"use_sim_time": False}


def emulate(
    robot: Annotated[str, typer.Option(help="A robot's name, or its profile.")],
    namespace: Annotated[str, typer.Option(help="Of the simulator's topics.")] = "",
    site: Annotated[str, typer.Option(help="A site, or a map, over the profile's.")] = "",
    seed: Seed = 0,
    settings: Settings = None,
) -> None:
    """Run only a robot's emulated devices, until interrupted, and print where they are."""
    given = parse_settings(settings or ())
    profile = load_profile(robot)
    layout = EmulatorsAlone(profile, "emulator", namespace, site=site, seed=seed, settings=given)

    async def attend(running: Session) -> None:
        running.end_on(signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        node = running.probe("emulate", layout.absolute_namespace)
        for driver in profile.drivers:
            topic = f"sim/{driver}/address"
            node.create_subscription(String, topic, partial(_show, driver), qos.LATCHED)
        while True:
            await wall_sleep(0.25)
            for death in stack.deaths().values():
                raise death

    with Stack(layout) as stack, contextlib.suppress(asyncio.CancelledError):
        session.run(attend)


def _show(driver: str, address: String) -> None:
    print(f"{driver} is at {address.data}", flush=True)
