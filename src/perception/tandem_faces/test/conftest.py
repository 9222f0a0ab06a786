import cv2
import pytest

from tandem_faces.landmarks import Landmarker


@pytest.fixture(scope="session")
def landmarker():
    return Landmarker()


@pytest.fixture
def photograph(public_data):
    """`photograph("009_happy")`, in red, green and blue."""
    return lambda name: cv2.imread(str(public_data / "faces" / f"{name}.jpg"))[..., ::-1].copy()
