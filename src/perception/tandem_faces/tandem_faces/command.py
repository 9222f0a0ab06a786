"""`tandem faces`."""

import json
import math
import sys
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from tandem_core.errors import BadInput, Refused
from tandem_core.profile import load_profile
from tandem_faces import sources
from tandem_faces.emotions import EMOTIONS
from tandem_faces.gallery import Gallery
from tandem_faces.landmarks import Landmarker
from tandem_faces.pose import FIELD_OF_VIEW, Lens
from tandem_faces.tracking import Track
from tandem_faces.watcher import Watcher


def faces(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Pictures or videos.")],
    as_json: Annotated[bool, typer.Option("--json", help="A line of JSON a picture.")] = False,
    robot: Annotated[str, typer.Option(help="Name the people whom this robot knows.")] = "",
    knowledge: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Or those in this knowledge folder.")
    ] = None,
    enrol: Annotated[
        str | None, typer.Option(metavar="NAME", help="Remember the nearest face of each picture.")
    ] = None,
    field_of_view: Annotated[
        float, typer.Option(min=0.05, max=3, help="Radians across the longer side, for the range.")
    ] = round(FIELD_OF_VIEW, 3),
) -> None:
    """Print the faces in pictures or videos: emotion, head pose, range and name.

    Angles are in radians, and zero for a head that faces the camera. Yaw is positive to the
    person's own left, pitch downwards, and roll towards their right shoulder (REP 103).
    """
    folder = knowledge or (load_profile(robot).folder if robot else None)
    if enrol is not None and folder is None:
        raise BadInput("--enrol needs --robot or --knowledge, to know where to keep the face")
    if math.isnan(field_of_view):
        raise BadInput("--field-of-view must be a number")
    gallery, landmarker = Gallery(folder) if folder else None, Landmarker()
    failed = False
    for file in files:
        watcher = Watcher(gallery, landmarker)
        try:
            for frame in sources.read(Path(file)):
                watcher.see(frame.picture, frame.time, closely=frame.number is None)
                if enrol is not None:
                    _enrol(watcher, enrol, frame, file)
                line = _line(file, frame, watcher.faces, field_of_view)
                print(json.dumps(line) if as_json else _in_words(line), flush=True)
        except BadInput as error:  # one bad file must not cost the rest of a long list
            print(f"tandem: {error}", file=sys.stderr)
            failed = True
    for problem in gallery.problems if gallery else []:
        print(f"tandem: left out {problem}", file=sys.stderr)
    if failed:
        raise typer.Exit(2)


def _enrol(watcher: Watcher, name: str, frame: sources.Frame, file: str) -> None:
    if frame.number is not None:
        raise BadInput("is a video, and --enrol takes pictures", file)
    try:
        watcher.enrol(name)
    except Refused as refusal:
        raise BadInput(str(refusal), file) from refusal


def _line(file: str, frame: sources.Frame, seen: list[Track], view: float) -> dict[str, Any]:
    height, width = frame.picture.shape[:2]
    lens = Lens.guessed(width, height, view)

    def entry(face: Track) -> dict[str, Any]:
        pose, beliefs = face.sighting.pose, face.classifier.beliefs.round(3).tolist()
        return {
            "emotion": face.classifier.emotion,
            **dict(zip(("roll", "pitch", "yaw"), np.round(pose.angles, 3).tolist(), strict=True)),
            "looking": pose.direction,
            "range": round(float(np.linalg.norm(pose.in_camera(lens)[:3, 3])), 2),
            "id": face.id,
            "name": face.name or None,
            "box": np.round(face.sighting.box(width, height), 3).tolist(),
            "beliefs": dict(zip(EMOTIONS, beliefs, strict=True)),
            "units": {unit: round(at, 2) for unit, at in face.intensities.items() if at >= 0.1},
        }

    when = {} if frame.number is None else {"frame": frame.number, "time": round(frame.time, 3)}
    return {"file": file, **when, "faces": list(map(entry, seen))}


def _in_words(line: dict[str, Any]) -> str:
    def words(face: dict[str, Any]) -> str:
        angles = ", ".join(f"{axis} {face[axis]:+.2f}" for axis in ("roll", "pitch", "yaw"))
        emotion = f"{face['emotion']} ({face['beliefs'][face['emotion']]:.0%})"
        parts = (face["name"], emotion, f"looking {face['looking']} ({angles})")
        return ", ".join([*filter(None, parts), f"{face['range']:.1f} m away"])

    when = f" at {line['time']:.2f} s" if "time" in line else ""
    return f"{line['file']}{when}: {'; '.join(map(words, line['faces'])) or 'no face'}"
