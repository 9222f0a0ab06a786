"""The file that says which sensors a simulated robot has. Lengths are in metres."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from tandem_core import schema
from tandem_core.profile import Profile
from tandem_core.scene import Kind
from tandem_core.schema import Schema, did_you_mean

Rate = Annotated[float, Field(ge=0.1, le=200)]
Noise = Annotated[float, Field(ge=0, le=1)]
Degrees = Annotated[float, Field(gt=0, lt=180)]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*$")]
Topic = Annotated[str, Field(pattern=r"^/?[A-Za-z](_?[A-Za-z0-9]|/[A-Za-z])*$")]


class DetectorEntry(Schema):
    rate: Rate
    kinds: tuple[Kind, ...] = Field(tuple(Kind), min_length=1)
    topic: Topic = "egosphere/detections"
    turn_noise: Noise = 0.0
    """In radians."""
    dropouts: float = Field(0.0, ge=0, le=100)
    """How many start in a second, for each thing."""
    dropout_length: float = Field(0.1, gt=0, le=60)
    """The longest, in seconds."""


class MocapEntry(DetectorEntry):
    type: Literal["mocap"]
    noise: tuple[Noise, Noise] = (0.0002, 0.0008)
    """The range from which each marker's standard deviation is drawn."""


class TrackerEntry(DetectorEntry):
    type: Literal["tracker"]
    view_degrees: tuple[Degrees, Degrees] = (90.0, 75.0)
    """Across, and up and down."""
    follows_gaze: bool = True
    """If not, it is at the head and always looks straight ahead."""
    occlusion: bool = True
    noise: Noise = 0.002
    depth_noise: Noise = 0.005
    size_noise: Noise = 0.05
    """As a share of the size."""
    outliers: float = Field(0.0, ge=0, le=1)
    """The share of measurements whose depth is far out."""


class CameraEntry(Schema):
    type: Literal["camera"]
    rate: Rate
    width: int = Field(640, ge=16, le=4096)
    height: int = Field(480, ge=16, le=4096)
    vertical_degrees: Degrees = 75.0
    colour_noise: Noise = 0.008
    """As a share of full brightness."""
    depth_noise: Noise = 0.003
    """At one metre. It grows with the square of the distance."""


class ForcesEntry(Schema):
    type: Literal["forces"]
    rate: Rate
    noise: Noise = 0.03
    """In newtons."""


Entry = MocapEntry | TrackerEntry | CameraEntry | ForcesEntry

_TYPES: dict[str, type[Entry]] = {
    "mocap": MocapEntry,
    "tracker": TrackerEntry,
    "camera": CameraEntry,
    "forces": ForcesEntry,
}


def _typed(data: Any) -> Entry:
    """Pydantic's own tagged unions would put the tag into the place that an error names."""
    kind = data.get("type") if isinstance(data, dict) else None
    if not isinstance(kind, str) or kind not in _TYPES:
        raise ValueError(f"a sensor needs a known `type`; {did_you_mean(str(kind), _TYPES)}")
    return _TYPES[kind].model_validate(data)


class Sensors(Schema):
    format: Literal[1]
    sensors: dict[Name, Annotated[Entry, BeforeValidator(_typed)]]


def load_sensors(profile: Profile) -> dict[str, Entry]:
    return schema.load(Sensors, profile.file(profile.sensors)).sensors
