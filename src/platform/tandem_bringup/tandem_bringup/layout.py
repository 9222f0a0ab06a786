"""Which processes run a robot. `tandem up`, `tandem play` and the launch file all start these."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tandem_core import hosts, schema
from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_core.profile import DEVICES as DEVICES
from tandem_core.profile import SIMULATOR as SIMULATOR
from tandem_core.profile import Parameter, Profile
from tandem_core.schema import did_you_mean
from tandem_core.site import site_file, sites
from tandem_gazebo import programs

SIMULATORS = ("builtin", "gazebo", "emulator", "none")
GAZEBO = "gazebo"
STAGEHAND = "stagehand"
CONSOLE = "console"
TABLE_SCENE = shipped("config", "scenarios", "table.yaml")


@dataclass(frozen=True)
class Layout:
    profile: Profile
    sim: str = "builtin"
    namespace: str = ""
    knowledge: Path | None = None
    """By default, a folder of this robot's own in the user's data directory."""
    scene: Path | None = None
    """A scenario whose things and people the simulator starts with."""
    site: str = ""
    """A site or a map, in place of the profile's."""
    seed: int = 0
    speed: float = 1.0
    lockstep: tuple[str, ...] | None = None
    """To have the simulator wait for the stack: the names of any followers outside it."""
    without: frozenset[str] = frozenset()
    """Nodes of the profile to leave out."""
    settings: Mapping[str, Parameter] = field(default_factory=dict)
    """Parameters as `node.name`, over those of the profile."""
    open_dds: bool = False
    open_console: bool = False
    host: str = ""
    """Which of the profile's hosts this machine is. With none, all runs here, on loopback."""
    alone: bool = False
    """Whether to start only this host's share."""

    def __post_init__(self) -> None:
        if self.sim not in SIMULATORS:
            raise BadInput(f"there is no simulator {self.sim!r}; use {' or '.join(SIMULATORS)}")
        if self.sim == "emulator" and not self.profile.emulators:
            raise BadInput("lists no `emulators`; use `--sim builtin`", self.profile.path)
        if self.sim == GAZEBO:
            programs.find()
        if not re.fullmatch(r"/?|/?[A-Za-z_]\w*(/[A-Za-z_]\w*)*", self.namespace, re.ASCII):
            cause = "use letters, digits and underscores, and start with a letter"
            raise BadInput(f"{self.namespace!r} is not a ROS namespace: {cause}")
        if self.knowledge and self.knowledge.exists() and not self.knowledge.is_dir():
            raise BadInput("is a file, and knowledge is kept in a folder", self.knowledge)
        known = {*self.profile.nodes, self.profile.simulator, self._simulator, STAGEHAND}
        known |= {*self.profile.drivers, *self.profile.emulators}
        for node in {key.partition(".")[0] for key in self.settings} | self.without:
            if node not in known:
                raise BadInput(f"the robot has no node {node!r}; {did_you_mean(node, known)}")
        self.profile.load_site(self.site)

    @property
    def simulated(self) -> bool:
        return self.sim != "none"

    @property
    def absent(self) -> frozenset[str]:
        """The profile's nodes that do not run."""
        return self.without.union(self.profile.stood_in_for if self.simulated else ())

    @property
    def drivers(self) -> list[str]:
        wanted = self.profile.drivers if self.sim in ("emulator", "none") else ()
        return [node for node in wanted if node not in self.without]

    @property
    def emulators(self) -> list[str]:
        """One is left out with its driver, and the simulator then stands in for both."""
        wanted = self.profile.emulators if self.sim == "emulator" else {}
        return [n for n in wanted if not {n, n.removesuffix("_emulator")} & self.without]

    @property
    def absolute_namespace(self) -> str:
        return "/" + self.namespace.strip("/")

    @property
    def environment(self) -> dict[str, str]:
        """What every process on this machine gets, over the caller's own environment."""
        return self.environment_on(self.host)

    def environment_on(self, host: str) -> dict[str, str]:
        placed = self.profile.hosts if host else {}
        return {
            # A sourced ROS 2 sets SUBNET by itself, so the caller's value is no sign of a wish.
            "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET" if self.open_dds else "LOCALHOST",
            hosts.ADDRESS: placed[host].address if host else "",
            hosts.PEERS: ";".join(sorted({other.address for other in placed.values()})),
            # The arrays are small, and idle BLAS threads spin.
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
        }

    def host_of(self, process: str) -> str:
        return self.profile.host_of(process) if self.host else ""

    def starts(self, process: str) -> bool:
        """Otherwise someone must start it on its own host."""
        host = self.host_of(process)
        return host == self.host or (not self.alone and bool(self.profile.hosts[host].run))

    def hosts_left(self) -> list[str]:
        """Those with a process that is not started from here."""
        return sorted({self.host_of(name) for name in self.groups() if not self.starts(name)})

    def groups(self) -> dict[str, list[str]]:
        """The nodes of each process."""
        groups = {
            name: [node for node in nodes if node not in self.absent]
            for name, nodes in self.profile.processes.items()
        }
        # In one process, no byte between a driver and its emulator is in flight when it is idle.
        groups[DEVICES] = [*groups.get(DEVICES, ()), *self.emulators, *self.drivers]
        if self.simulated:
            groups[SIMULATOR] = [self._simulator, *([STAGEHAND] if self.scene else [])]
        return {name: nodes for name, nodes in groups.items() if nodes}

    def commands(self) -> dict[str, list[str]]:
        """For each process that is started from here, its arguments to `tandem_ros.process`."""
        commands = {}
        for name, nodes in self.groups().items():
            if not self.starts(name):
                continue
            arguments, host = [name, *nodes], self.host_of(name)
            for node in nodes:
                for key, value in self.parameters(node).items():
                    arguments.append(f"--set={node}.{key}={json.dumps(self._on(host, value))}")
            if name in self._followers():
                arguments.append("--lockstep")
            if host and self.lockstep is None:  # in lockstep, a cut link stops time itself
                arguments += [f"--host={host}", f"--link-timeout={self.profile.link_timeout}"]
            if name == SIMULATOR:
                arguments += self._remappings()
            commands[name] = arguments
        return commands

    def parameters(self, node: str) -> dict[str, Parameter]:
        if node == GAZEBO:  # it extends the built-in simulator's node
            own = self.profile.parameters.get(node, {}) | self._settings_of(node)
            return self.parameters(self.profile.simulator) | own
        values: dict[str, Parameter] = {
            "robot": str(self.profile.path),
            "use_sim_time": self.simulated and node not in self._on_wall_time,
            **self.profile.parameters.get(node, {}),
        }
        if self.absent:
            values["without"] = sorted(self.absent)
        if self.site:
            values["site"] = str(site_file(self.site))
        if self.knowledge:
            values["knowledge"] = str(self.knowledge.expanduser().resolve())
        if node == STAGEHAND and self.scene:
            values["scene"] = str(self.scene.expanduser().resolve())
        elif node == self.profile.simulator:
            values |= {"seed": self.seed, "speed": self.speed}
            if self.lockstep is not None:
                values["followers"] = [*self._followers(), *self.lockstep]
            if self.emulators:
                abreast = values.get("abreast")
                values["abreast"] = [
                    *map(str, abreast if isinstance(abreast, list) else ()),
                    DEVICES,
                ]
        elif node in self.drivers and self.sim == "emulator":
            values["emulated"] = True
        elif node == CONSOLE and self.open_console:
            values["open"] = True
        return values | self._settings_of(node)

    def _on(self, host: str, value: Parameter) -> Parameter:
        """A path may have another name there."""
        if host == self.host or not isinstance(value, str):
            return value
        return self.profile.hosts[host].path_there(value)

    def _settings_of(self, node: str) -> dict[str, Parameter]:
        own = (key for key in self.settings if key.startswith(f"{node}."))
        return {key.removeprefix(f"{node}."): self.settings[key] for key in own}

    @property
    def _simulator(self) -> str:
        return GAZEBO if self.sim == GAZEBO else self.profile.simulator

    @property
    def _on_wall_time(self) -> set[str]:
        return {self.profile.simulator, GAZEBO, STAGEHAND, CONSOLE}

    def _remappings(self) -> list[str]:
        """Take the simulator off the topics that drivers now serve."""
        topics = sorted({t for node in self.emulators for t in self.profile.emulators[node]})
        rules = [f"{self.profile.simulator}:{topic}:=sim/{topic}" for topic in topics]
        arguments = [argument for rule in rules for argument in ("-r", rule)]
        return ["--ros-args", *arguments, "--"] if rules else []

    def _followers(self) -> list[str]:
        """The processes that the simulator waits for."""
        groups = self.groups() if self.lockstep is not None else {}
        return [name for name, nodes in groups.items() if set(nodes) - self._on_wall_time]


def usual_scene(profile: Profile, site: str = "") -> Path | None:
    """What a simulated robot starts among: things on its table, or people about its site."""
    name = (site or profile.site).casefold()
    if name in sites():
        return scene if (scene := shipped("config", "scenarios", f"{name}.yaml")).exists() else None
    return TABLE_SCENE if profile.workspace.places and not name else None


def parse_settings(texts: Iterable[str]) -> dict[str, Parameter]:
    """From `node.parameter=value`, where the value is written as in YAML."""
    settings = {}
    for text in texts:
        found = re.fullmatch(r"(\w+\.[\w.]+)=(.*)", text, re.DOTALL)
        if not found:
            raise BadInput(f"{text!r} is not node.parameter=value")
        value = schema.parse_yaml(found[2], text)
        settings[found[1]] = found[2] if value is None or isinstance(value, dict) else value
    return settings
