"""`tandem calibrate` and `tandem show`."""

import math
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Annotated

import cv2
import numpy as np
import typer
from pydantic import TypeAdapter, ValidationError

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.errors import BadInput, TandemError
from tandem_core.files import write_atomically
from tandem_core.pixels import Picture
from tandem_core.profile import load_profile
from tandem_core.workspace import Workspace
from tandem_vision.calibration import Calibration, Mount
from tandem_vision.camera import Camera
from tandem_vision.settings import ROS, Settings
from tandem_vision.sheet import MARKER, PAPERS, Sheet, annotated, find_sheet, locate, marker_page
from tandem_vision.showing import Showing
from tandem_vision.sight import Sight
from tandem_vision.sources import Capture, Frame
from tandem_vision.templates import Shelf

Robot = Annotated[str, typer.Option(help="A robot's name, or its profile.")]
Source = Annotated[
    str, typer.Option(help="webcam, webcam:N, a video or picture, or ros:TOPIC; else the robot's.")
]
Seconds = Annotated[float, typer.Option(min=0.1, max=3600, help="How long to watch, at most.")]

LOOK_EVERY = 0.15
STEADY_LOOKS = 5


def calibrate(
    robot: Robot = "laptop",
    source: Source = "",
    paper: Annotated[str, typer.Option(help="a4 or letter.")] = "a4",
    marker_side: Annotated[
        float, typer.Option(min=0.02, max=1, help="Metres, as the marker came out of the printer.")
    ] = MARKER,
    print_marker: Annotated[
        Path | None, typer.Option(metavar="FILE.svg", help="Only write a marker to print.")
    ] = None,
    seconds: Seconds = 120,
) -> None:
    """Find where a fixed camera is, from a sheet of paper on the table."""
    if print_marker:
        _write(print_marker, marker_page())
        print(f"Print {print_marker} at 100%: the black square should be {MARKER * 100:g} cm wide.")
        return
    if paper.lower() not in PAPERS:
        raise BadInput(f"no paper is called {paper!r}; {schema.did_you_mean(paper, PAPERS)}")
    profile = load_profile(robot)
    settings = Settings.of(profile, source=source).model_copy(update={"depth": ""})
    path = settings.calibration(profile)
    check = path.with_suffix(".png")
    guide = _Guide(profile.workspace, PAPERS[paper.lower()], marker_side)
    _tell("Lay the sheet or the marker in the middle of the table, a long edge nearest the camera.")
    ended = _watch(settings, True, guide.look, seconds)
    if guide.camera is None or not (ended or guide.steady):
        if guide.picture is not None:
            _write(check := path.with_name("last_seen.png"), guide.picture)
        raise TandemError(f"nothing was calibrated. {guide.advice} The camera saw {check}")
    assert guide.picture is not None
    camera = guide.camera
    _write(check, annotated(guide.picture, camera, profile.workspace))
    _write(path, schema.dump(Calibration.of(camera)))
    x, y, z = 100 * (camera.origin - profile.workspace.point((0.0, 0.5)))
    view = 2 * math.degrees(math.atan(camera.lens.width / 2 / camera.lens.focal[0]))
    print(
        f"The camera is {z:.0f} cm above the table and {math.hypot(x, y):.0f} cm from its middle, "
        f"and sees {view:.0f} degrees across.\nSaved {path}\n"
        f"Check {check}: the 5 cm grid should lie flat on the table.\n"
        "Now take the sheet away, and leave the camera as it is."
    )


def show(
    name: Annotated[str, typer.Argument(help="The thing's lasting id.")],
    robot: Robot = "laptop",
    source: Source = "",
    colour: Annotated[str, typer.Option(help="Learn its colour too, under this name.")] = "",
    shape: Annotated[
        str, typer.Option(help="Its shape, if the camera cannot tell: cup, box.")
    ] = "",
    forget: Annotated[bool, typer.Option("--forget", help="Only remove its template.")] = False,
    seconds: Seconds = 10,
) -> None:
    """Show the camera a thing, so that it knows the thing by sight."""
    for text in (name, colour or name):
        try:
            TypeAdapter(Name).validate_python(text.strip())
        except ValidationError as error:
            raise BadInput(f"{text!r} is no name: use 1 to 200 printable characters") from error
    profile = load_profile(robot)
    settings = Settings.of(profile, source=source)
    shelf, mount = Shelf(settings.templates(profile)), Mount(settings.calibration(profile))
    known, _ = shelf.load()
    if forget:
        if not shelf.path(name).exists():
            raise BadInput(f"{name!r} was never shown; {schema.did_you_mean(name, known.named)}")
        shelf.path(name).unlink()
        print(f"Forgot {name}.")
        return
    showing = Showing(profile.workspace, Sight(profile.workspace, settings.box_from), known, colour)

    def look(frame: Frame) -> bool:
        before = len(showing.views)
        showing.watch(mount.view(frame))
        if len(showing.views) > before:
            _tell(f"View {len(showing.views)} taken. Turn it, and take your hand away again.")
        return False

    _tell(f"Stand the {name} in the middle of the table, and take your hand away.")
    _watch(settings, mount.calibrated, look, seconds)
    template = showing.template(name, shape)
    size = " x ".join(f"{100 * extent:.1f}" for extent in template.size)
    looks = f"{template.colour} {template.shape or 'thing'}"
    print(f"Learned {template.name}: {looks}, {size} cm.\nSaved {shelf.save(template)}")


class _Guide:
    """Looks for the sheet until it has lain still, and says what to change meanwhile."""

    def __init__(self, workspace: Workspace, paper: tuple[float, float], marker: float) -> None:
        self.camera: Camera | None = None
        self.picture: Picture | None = None
        self.advice = ""
        self._workspace, self._paper, self._marker = workspace, paper, marker
        self._corners: list[np.ndarray] = []

    @property
    def steady(self) -> bool:
        return len(self._corners) >= STEADY_LOOKS

    def look(self, frame: Frame) -> bool:
        self.picture, size = frame.picture, frame.picture.shape[1::-1]
        lens = frame.lens.resized(*size) if frame.lens else None
        try:
            sheet = find_sheet(frame.picture, self._paper, self._marker)
            if self._corners and np.abs(sheet.corners - self._corners[0]).max() > 1.5:
                self._corners.clear()
            self._corners.append(sheet.corners)
            sheet = Sheet(np.mean(self._corners, axis=0), sheet.size)
            self.camera = locate(sheet, size, self._workspace, lens)
            advice = "Found it: keep the camera and the sheet still."
        except BadInput as error:
            self.camera, self._corners, advice = None, [], error.cause
        if advice != self.advice:
            _tell(advice)
        self.advice = advice
        return self.steady


def _watch(
    settings: Settings, posed: bool, enough: Callable[[Frame], bool], seconds: float
) -> bool:
    """Hand some frames a second to `enough`, until it is. True if the source ended first."""
    looked = -math.inf

    def look(frame: Frame) -> bool:
        nonlocal looked
        if 0 <= frame.time - looked < LOOK_EVERY:
            return False
        looked = frame.time
        return enough(frame)

    if settings.source.startswith(ROS):
        from tandem_vision.ros.feed import watch

        watch(settings, posed, look, seconds)
        return False
    with closing(Capture(settings.source)) as capture:
        frames: list[Frame] = []
        while frame := capture.read():
            if frame.time > seconds or look(frame):
                return False
            frames = [frame] * STEADY_LOOKS if not frame.time else []
    # A still picture is a view that does not move.
    for frame in frames:
        enough(frame)
    return True


def _tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _write(path: Path, content: str | Picture) -> None:
    if isinstance(content, str):
        write_atomically(path, content)
    else:
        write_atomically(path, cv2.imencode(".png", content[..., ::-1])[1].tobytes())
