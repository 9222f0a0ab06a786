"""A robot's profile: its body, sensors, skills and nodes, and which nodes share a process."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from pydantic import Field, PositiveFloat, PrivateAttr

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import knowledge_folders, shipped
from tandem_core.hosts import Host
from tandem_core.schema import Schema, did_you_mean
from tandem_core.site import Site, load_site, site_file
from tandem_core.workspace import NO_TABLE, Workspace

Parameter = bool | int | float | str | list[str] | list[float]

SIMULATOR, DEVICES = "simulator", "devices"
"""Processes that a robot has without listing them: the simulator's, and the drivers'."""


class Base(Schema):
    """A round base that drives forwards and turns on the spot. SI units."""

    radius: PositiveFloat
    speed: PositiveFloat
    turn_rate: PositiveFloat
    acceleration: PositiveFloat
    turn_acceleration: PositiveFloat


class Profile(Schema):
    format: Literal[1]
    name: str = Field(pattern=r"^[a-z][a-z0-9_]*$")
    title: str
    """What people call the robot."""
    body: str = ""
    sensors: str = ""
    """Like `body`, a file named relative to the profile. Only a robot that moves needs them."""
    simulator: str = "simulator"
    """The node that stands in for its drivers."""
    drivers: tuple[str, ...] = ()
    """The nodes that speak to its devices. They share a process."""
    emulators: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """For each node `DRIVER_emulator`, the simulator's topics that then move under `sim/`."""
    workspace: Workspace = NO_TABLE
    base: Base | None = None
    site: str = ""
    """Where it drives: the name of a site that comes with Tandem, or a file."""
    stood_in_for: tuple[str, ...] = ()
    """Nodes that run only on the real robot, since the simulator does their work."""
    interlocutors: tuple[str, ...] = ()
    """The nodes to which the dialogue first offers what it hears, in this order."""
    skills: dict[str, tuple[str, ...]]
    """For each node, the skills that it offers: its own by name, and others by their file."""
    processes: dict[str, tuple[str, ...]]
    parameters: dict[str, dict[str, Parameter]] = Field(default_factory=dict)
    hosts: dict[str, Host] = Field(default_factory=dict)
    """The machines that it runs on. A process that none of them lists runs on the first."""
    link_timeout: float = Field(default=0.5, ge=0.1, le=60)
    """Seconds without a sign of another host, after which skills halt."""

    _path: Path = PrivateAttr()

    @property
    def path(self) -> Path:
        return self._path

    @property
    def nodes(self) -> list[str]:
        return [node for nodes in self.processes.values() for node in nodes]

    @property
    def folder(self) -> Path:
        """Where it keeps what it learns, unless it is told otherwise."""
        return knowledge_folders() / self.name

    def host_of(self, process: str) -> str:
        """Empty for a robot that runs on one machine."""
        listing = (name for name, host in self.hosts.items() if process in host.processes)
        return next(listing, next(iter(self.hosts), ""))

    def own_host(self, named: str = "") -> str:
        """Which of its hosts this machine is, by its address unless it is `named`."""
        if named and named not in self.hosts:
            cause = f"has no host called {named!r}; {did_you_mean(named, self.hosts)}"
            raise BadInput(cause, self._path)
        candidates = {named: self.hosts[named]} if named else self.hosts
        here = [name for name, host in candidates.items() if host.is_here]
        if candidates and not here:
            addresses = " or ".join(f"{host.address} ({name})" for name, host in candidates.items())
            place = schema.place_in(self._path, ["hosts"])
            raise BadInput(f"this machine does not have the address {addresses}", self._path, place)
        return min(here, key=lambda name: bool(self.hosts[name].run), default="")

    def file(self, relative: str) -> Path:
        """A file beside the profile or, failing that, beside the profiles that come with Tandem."""
        if not relative:
            cause = "names no `body` or no `sensors`, so it cannot move, and runs with `--sim none`"
            raise BadInput(cause, self._path)
        own = self._path.parent / Path(relative).expanduser()
        common = shipped("config", "robots") / relative
        return (common if common.exists() and not own.exists() else own).resolve()

    def load_site(self, instead: str = "") -> Site:
        if instead:
            return load_site(site_file(instead))
        return load_site(site_file(self.site, self._path.parent)) if self.site else Site()

    def skill_files(self, node: str, built_in: Path) -> list[Path]:
        """The Python files of a node's skills. Its own are in the folder `built_in`."""
        own = {file.stem: file for file in built_in.glob("[!_]*.py")}
        names = self.skills.get(node, ())
        for name in names:
            if not name.endswith(".py") and name not in own:
                cause = f"{node} has no skill called {name!r}; {did_you_mean(name, own)}"
                raise BadInput(cause, self._path, f"skills.{node}")
        return [own.get(name) or self.file(name) for name in names]


def robots() -> list[str]:
    return sorted(file.stem for file in shipped("config", "robots").glob("*.yaml"))


def load_profile(robot: str) -> Profile:
    """The profile of a robot that comes with Tandem, or the one in a YAML file."""
    if robot.casefold() in robots():
        path = shipped("config", "robots", f"{robot.casefold()}.yaml")
    elif Path(robot).suffix or Path(robot).is_file():
        path = Path(robot)
    else:
        raise BadInput(f"no robot is called {robot!r}; the robots are {', '.join(robots())}")
    profile = schema.load(Profile, path)
    profile._path = path.expanduser().resolve()
    for location, cause in _misplacements(profile):
        raise BadInput(cause, path, schema.place_in(path, ["hosts", *location]))
    return profile


def _misplacements(profile: Profile) -> Iterator[tuple[list[str | int], str]]:
    known = {*profile.processes, SIMULATOR, DEVICES}
    for name, host in profile.hosts.items():
        if not re.fullmatch(r"\w[\w.-]*", name):
            yield [name], "a host's name is one word"
        if host.is_loopback and not all(other.is_loopback for other in profile.hosts.values()):
            yield [name, "address"], f"the other hosts cannot reach {host.address}"
        for row, process in enumerate(host.processes):
            location: list[str | int] = [name, "processes", row]
            if process not in known:
                yield location, f"there is no process {process!r}; {did_you_mean(process, known)}"
            elif (first := profile.host_of(process)) != name:
                yield location, f"{process!r} already runs on {first}"
