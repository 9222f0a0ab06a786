"""The file that says which sensors a robot on the floor has. Lengths are in metres."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from tandem_core import schema
from tandem_core.planar import Pose
from tandem_core.profile import Profile
from tandem_core.schema import Schema

Rate = Annotated[float, Field(ge=0.1, le=10)]
Share = Annotated[float, Field(ge=0, le=1)]
Noise = Annotated[float, Field(ge=0, le=1)]
Pixel = Annotated[float, Field(ge=0, le=4096)]
Range = Annotated[float, Field(gt=0, le=100)]
Degrees = Annotated[float, Field(gt=0, le=360)]
Lens = Annotated[float, Field(gt=0, lt=180)]
Offset = Annotated[float, Field(ge=-5, le=5)]


class OdometryEntry(Schema):
    """Standard deviations. The first two are drawn once for a run; the rest add up as it goes."""

    scale: Noise = 0.01
    """Of distances and turns, as a share."""
    veer: Noise = 0.004
    """Radians for each metre, from wheels that differ."""
    distance_noise: Noise = 0.01
    """Metres, after one metre."""
    heading_noise: Noise = 0.008
    """Radians, after one metre."""
    turn_noise: Noise = 0.015
    """Radians, after a turn of one radian."""


class Mounted(Schema):
    rate: Rate = 10.0
    at: tuple[Offset, Offset, Offset] = (0.0, 0.0, 0.4)
    """In `base_link`, whose axes it shares."""

    @property
    def mount(self) -> Pose:
        return Pose(self.at[0], self.at[1])


class LaserEntry(Mounted):
    beams: int = Field(181, ge=2, le=4096)
    view_degrees: Degrees = 180.0
    range: Range = 12.0
    noise: Noise = 0.01
    dropouts: Share = 0.002


class SonarEntry(Mounted):
    """An even ring. The first transducer points straight back, and the rest follow leftwards."""

    count: int = Field(16, ge=2, le=64)
    cone_degrees: float = Field(25.0, gt=0, le=90)
    glance_degrees: float = Field(25.0, gt=0, le=90)
    """Sound that meets a smooth wall further from square than this does not come back."""
    range: Range = 5.0
    noise: Noise = 0.02
    dropouts: Share = 0.01


class StarGazerEntry(Mounted):
    view_degrees: Lens = 60.0
    noise: Noise = 0.01
    edge_noise: Noise = 0.035
    """At the very edge of its view."""
    turn_noise: Noise = 0.017
    wrong_ids: Share = 0.01
    dropouts: Share = 0.02


class WiiMoteEntry(Mounted):
    view_degrees: Lens = 45.0
    """Across its 1024 columns."""
    noise: float = Field(1.0, ge=0, le=50)
    """In pixels."""
    sway: Noise = 0.002
    """Radians by which it tilts on a moving base."""
    glints: Share = 0.01


class OmniEntry(Mounted):
    """A fish-eye that puts a light at the radius a tan(theta / b) + c sin(theta / d)."""

    rate: Rate = 1.0
    at: tuple[Offset, Offset, Offset] = (0.0, 0.0, 1.8)
    width: int = Field(640, ge=16, le=4096)
    height: int = Field(480, ge=16, le=4096)
    a: float = Field(220.0, ge=0, le=1e4)
    b: float = Field(2.5, gt=1)
    c: float = Field(110.0, ge=0, le=1e4)
    d: float = Field(2.0, ge=1)
    beta: float = Field(1.0, ge=0.1, le=10)
    centre: tuple[Pixel, Pixel] = (320.0, 240.0)
    range: Range = 18.0
    """Along the floor."""
    sway: Noise = 0.004
    dropouts: Share = 0.05
    glints: float = Field(0.3, ge=0, le=100)
    """How many a picture has, on average."""


class PeopleEntry(Schema):
    view_degrees: Degrees = 180.0
    range: Range = 6.0
    all_round: float = Field(0.0, ge=0, le=100)
    """Within this distance people are tracked in any direction."""
    close: Range = 4.0
    """Within this distance, and in view, their qualities show."""
    noise: Noise = 0.03
    dropouts: Share = 0.03
    memory: float = Field(10.0, ge=0, le=3600)
    """Seconds for which someone who is out of sight, and walks on, keeps their track."""


class ThingsEntry(Schema):
    view_degrees: Degrees = 120.0
    range: Range = 1.8
    noise: Noise = 0.002
    """At one metre. It grows with the distance."""
    misses: Share = 0.03
    """Close by. At the end of its range, a third more of the looks miss."""


class FacesEntry(Schema):
    view_degrees: Degrees = 90.0
    range: Range = 2.5
    unrecognised: Share = 0.03
    mistaken: Share = 0.005


class Sensors(Schema):
    """A sensor that is left out is not there. One given as `{}` has its usual values."""

    format: Literal[1]
    joint_rate: Literal[10, 20, 50] = 20
    odometry: OdometryEntry = OdometryEntry()
    laser: LaserEntry | None = None
    sonar: SonarEntry | None = None
    stargazer: StarGazerEntry | None = None
    wiimote: WiiMoteEntry | None = None
    omni: OmniEntry | None = None
    detector_rate: Rate = 5.0
    """Of the three below, which share a camera."""
    people: PeopleEntry | None = None
    things: ThingsEntry | None = None
    faces: FacesEntry | None = None

    @field_validator("laser", "sonar", "stargazer", "wiimote", "omni", "people", "things", "faces")
    @classmethod
    def _is_not_blank(cls, value: Schema | None) -> Schema:
        if value is None:
            raise ValueError("is blank; give it `{}` for its usual values, or leave it out")
        return value

    @model_validator(mode="after")
    def _can_find_faces(self) -> Self:
        if self.faces and not self.people:
            raise ValueError("`faces` needs `people`, on whose tracks it works")
        return self


def load_sensors(profile: Profile) -> Sensors:
    if not profile.sensors:
        return Sensors(format=1, people=PeopleEntry())
    return schema.load(Sensors, profile.file(profile.sensors))
