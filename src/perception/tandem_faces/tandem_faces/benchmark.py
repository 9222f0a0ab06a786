"""`tandem bench faces`, on the London Set's photographs and the CMU pose pictures."""

import math
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import cv2
import numpy as np

from tandem_core.figures import Figure, public_data
from tandem_core.pixels import Picture
from tandem_faces import sources
from tandem_faces.identity import SAME_PERSON, describe
from tandem_faces.landmarks import Landmarker
from tandem_faces.tracking import Track, Tracker

FRAMES = 150


def faces() -> Iterator[Figure]:
    photographs = sorted(public_data("faces").glob("*_*.jpg"))
    poses = sorted(public_data("poses").glob("*_*_*.png"))
    landmarker = Landmarker()
    seen = {
        file: next(iter(Tracker(landmarker).see(_picture(file), 0, closely=True)), None)
        for file in (*photographs, *poses)
    }
    yield from _smiles({file: seen[file] for file in photographs})
    yield from _identities({file: seen[file] for file in photographs})
    yield from _directions({file: seen[file] for file in poses})
    yield _pace(landmarker, photographs[0])


def _smiles(seen: dict[Path, Track | None]) -> Iterator[Figure]:
    right = {f: bool(face and face.classifier.emotion == _label(f)) for f, face in seen.items()}
    cascade = cv2.CascadeClassifier(f"{cv2.data.haarcascades}haarcascade_smile.xml")

    def cascade_is_right(file: Path, face: Track | None) -> bool:
        grey = cv2.cvtColor(_picture(file), cv2.COLOR_RGB2GRAY)
        box = face.sighting.box(*grey.shape[::-1]) if face else (0, 0, 1, 1)
        x, y, width, height = np.multiply(box, 2 * grey.shape[::-1]).astype(int)
        mouths = cascade.detectMultiScale(
            grey[y + height // 2 : y + height, x : x + width], 1.2, 15
        )
        return bool(len(mouths)) == (_label(file) == "happy")

    baseline = _share([cascade_is_right(*pair) for pair in seen.items()])
    case, measured = "Happy against neutral, uncalibrated", _share(list(right.values()))
    yield Figure(case, measured, f"OpenCV's smile cascade: {baseline}", "95%")
    yield Figure("  of the people held out", _share([right[file] for file in _held_out(seen)]))
    for label, paper in (("happy", "the paper, on its own people: 89%"), ("neutral", "")):
        outcomes = [outcome for file, outcome in right.items() if _label(file) == label]
        yield Figure(f"  of the {label} pictures", _share(outcomes), paper)


def _identities(seen: dict[Path, Track | None]) -> Iterator[Figure]:
    """Everyone is enrolled. Each is then a stranger to the gallery of all the others."""
    described = {
        file: describe(_picture(file), face.sighting.mesh)
        for file, face in seen.items()
        if face and face.sighting.mesh is not None
    }
    gallery = {_person(file): each for file, each in described.items() if _label(file) == "neutral"}

    def name(file: Path, bound: float, without: str = "") -> str:
        if file not in described:
            return ""
        others = [person for person in gallery if person != without]
        distance, nearest = min((math.dist(gallery[p], described[file]), p) for p in others)
        return nearest if distance < bound else ""

    def known(files: Sequence[Path], bound: float = SAME_PERSON) -> str:
        return _share([name(file, bound) == _person(file) for file in files])

    def refused(files: Sequence[Path], bound: float = SAME_PERSON) -> str:
        return _share([not name(file, bound, without=_person(file)) for file in files])

    smiling = [file for file in seen if _label(file) == "happy"]
    for case, measure in (
        ("Enrolled from neutral, known when smiling", known),
        (f"Strangers refused, with {len(gallery) - 1} enrolled", refused),
    ):
        yield Figure(case, measure(smiling), f"dlib's usual bound: {measure(smiling, 0.6)}", "98%")


def _directions(seen: dict[Path, Track | None]) -> Iterator[Figure]:
    right = {f: face.sighting.pose.direction == _label(f) for f, face in seen.items() if face}
    case = "Left, right, up or straight, where a face is found"
    yield Figure(
        case, _share(list(right.values())), "the paper, on its own people: 60 to 80%", "90%"
    )
    yield Figure(
        "  of the people held out", _share([right[f] for f in _held_out(seen) if f in right])
    )
    cascade = cv2.CascadeClassifier(f"{cv2.data.haarcascades}haarcascade_frontalface_default.xml")
    theirs = _share([len(cascade.detectMultiScale(_picture(file))) > 0 for file in seen])
    found = _share([file in right for file in seen])
    yield Figure("A face is found", found, f"Viola-Jones, as in the paper: {theirs}")


def _pace(landmarker: Landmarker, file: Path) -> Figure:
    """A photograph that drifts about. By CPU time, which counts MediaPipe's threads too."""
    tracker, picture, spent = Tracker(landmarker), _picture(file), 0.0
    for frame in range(FRAMES):
        shift = np.array([[1, 0, 160 + 100 * math.sin(frame / 12)], [0, 1, 80]])
        moved = np.asarray(cv2.warpAffine(picture, shift, (640, 480)))
        start = time.process_time()
        directions = [face.sighting.pose.direction for face in tracker.see(moved, frame / 25)]
        spent += time.process_time() - start
        assert len(directions) == 1, "a frame without its face would flatter the figure"
    measured = f"{FRAMES / spent:.0f} frames/s"
    return Figure("Expression and pose at 640x480", measured, "", "25 frames/s on one core")


def _picture(file: Path) -> Picture:
    return next(sources.read(file)).picture


def _person(file: Path) -> str:
    return file.stem.split("_")[0]


def _label(file: Path) -> str:
    return file.stem.split("_")[1]


def _held_out(seen: dict[Path, Track | None]) -> list[Path]:
    """Every second person's files. Expression and pose were developed without them."""
    people = sorted(set(map(_person, seen)))[1::2]
    return [file for file in seen if _person(file) in people]


def _share(outcomes: Sequence[bool]) -> str:
    return f"{sum(outcomes) / max(len(outcomes), 1):.1%} ({sum(outcomes)} of {len(outcomes)})"
