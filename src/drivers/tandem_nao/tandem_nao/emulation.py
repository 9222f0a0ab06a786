"""NAOqi's modules, as far as Tandem uses them. Names are NAOqi's, and qi calls from its threads."""

# ruff: noqa: N802

import collections
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import qi

from tandem_description import Body

LEDS = ("FaceLeds", "EarLeds", "ChestLeds", "FeetLeds")


class ALMotion:
    def __init__(
        self,
        body: Body,
        angles: Mapping[str, float],
        turn: Callable[[dict[str, float], float], object],
        walk: Callable[[float, float], object],
    ) -> None:
        """`turn` gets targets, and the seconds that they take."""
        self.stiffnesses = dict.fromkeys(body.joints, 0.0)
        self.position, self.velocity = [0.0] * 3, [0.0] * 3
        self._commanded: dict[str, float] = {}
        self._body, self._angles, self._turn, self._walk = body, angles, turn, walk

    def getBodyNames(self, name: str) -> list[str]:
        chains = {"Head": "head", "LArm": "left_arm", "RArm": "right_arm"}
        if name in chains:
            return list(self._body.controllers[chains[name]].joints)
        if name != "Body" and name not in self._body.joints:
            raise RuntimeError(f"no joint or chain is called {name}")
        return list(self._body.joints) if name == "Body" else [name]

    def wakeUp(self) -> None:
        self.setStiffnesses("Body", 1.0)

    def rest(self) -> None:
        self._walk(0.0, 0.0)
        self.setStiffnesses("Body", 0.0)

    def setStiffnesses(self, names: str | Sequence[str], stiffness: float) -> None:
        self.stiffnesses.update(dict.fromkeys(self._joints(names), stiffness))

    def getAngles(self, names: str | Sequence[str], _use_sensors: bool) -> list[float]:
        return [self._angles[joint] for joint in self._joints(names)]

    def setAngles(self, names: Sequence[str], angles: Sequence[float], fraction: float) -> None:
        if not 0 < fraction <= 1:
            raise RuntimeError("fractionMaxSpeed must be above 0, and at most 1")
        targets = dict(zip(self._joints(names), angles, strict=True))
        if "LHipYawPitch" in targets or "RHipYawPitch" in targets:  # one motor; the left wins
            hips = targets.get("LHipYawPitch", targets.get("RHipYawPitch", 0.0))
            targets |= {"LHipYawPitch": hips, "RHipYawPitch": hips}
        if targets := {joint: at for joint, at in targets.items() if self.stiffnesses[joint]}:
            joints, before = self._body.joints, {**self._angles, **self._commanded}
            times = [abs(at - before[j]) / joints[j].velocity for j, at in targets.items()]
            self._commanded |= targets
            self._turn(targets, max(times) / fraction)

    def move(self, x: float, _y: float, theta: float) -> None:
        """It walks so until it is told otherwise."""
        if self.stiffnesses["LKneePitch"]:
            self._walk(x, theta)

    def getRobotPosition(self, _use_sensors: bool) -> list[float]:
        return self.position

    def getRobotVelocity(self) -> list[float]:
        return self.velocity

    def _joints(self, names: str | Sequence[str]) -> list[str]:
        names = [names] if isinstance(names, str) else names
        return [joint for name in names for joint in self.getBodyNames(name)]


class Subscriber:
    def __init__(self) -> None:
        self.signal = qi.Signal("(m)")


class ALMemory:
    def __init__(self) -> None:
        self._events: dict[str, Subscriber] = collections.defaultdict(Subscriber)

    def subscriber(self, event: str) -> Subscriber:
        return self._events[event]

    def raiseEvent(self, event: str, value: object) -> None:
        self._events[event].signal(value)


class ALLeds:
    def __init__(self) -> None:
        self.colours = dict.fromkeys(LEDS, 0xFFFFFF)

    def fadeRGB(self, name: str, rgb: int, _duration: float) -> None:
        if name not in LEDS:
            raise RuntimeError(f"no group is called {name}")
        self.colours[name] = rgb & (0xFF if name == "EarLeds" else 0xFFFFFF)

    def setIntensity(self, name: str, intensity: float) -> None:
        self.fadeRGB(name, round(255 * intensity) * 0x010101, 0.0)


class ALTextToSpeech:
    def __init__(self) -> None:
        self.said: collections.deque[str] = collections.deque(maxlen=100)

    def say(self, text: str) -> None:
        self.said.append(text)

    def stopAll(self) -> None:
        """Each line is over as soon as it is said."""


class ALAudioDevice:
    def __init__(self) -> None:
        self.played: collections.deque[bytes] = collections.deque(maxlen=100)
        self.frames = self.flushes = 0
        self.listeners: dict[str, tuple[int, int]] = {}
        """Each one's sample rate and choice of channels."""
        self._preferences: dict[str, tuple[int, int]] = {}

    def sendRemoteBufferToOutput(self, frames: int, stereo: Any) -> bool:
        if fits := 0 < frames <= 16384 and len(stereo) == 4 * frames:
            self.played.append(bytes(stereo))
            self.frames += frames
        return fits

    def flushAudioOutputs(self) -> None:
        self.flushes += 1

    def setClientPreferences(self, name: str, rate: int, channels: int, _planar: int) -> None:
        if (rate, channels == 0) not in ((48000, True), (16000, False)):
            raise RuntimeError("it offers four channels at 48 kHz, or one at 16 kHz")
        self._preferences[name] = (rate, channels)

    def subscribe(self, name: str) -> None:
        self.listeners[name] = self._preferences.get(name, (48000, 0))


qi.bind(qi.Bool, [qi.Int32, qi.Buffer])(ALAudioDevice.sendRemoteBufferToOutput)
