"""Where a robot's pictures come from, and where what it has learned of them is kept."""

from pathlib import Path

from pydantic import Field

from tandem_core import schema
from tandem_core.files import data_home
from tandem_core.profile import Profile
from tandem_core.schema import Schema

ROS = "ros:"

BOX_FROM = 0.07
"""Metres. An underside cannot be seen, so a block wide enough to cover things is called a box."""


class Settings(Schema):
    """The vision node's parameters. The commands read the same ones from the profile."""

    source: str = Field(
        f"{ROS}camera/image_raw", description="webcam, webcam:N, a video file, or ros:TOPIC."
    )
    depth: str = Field("", description="The topic of depth that is registered to the pictures.")
    reliable: bool = Field(True, description="False for a driver that publishes by best effort.")
    folder: str = Field("", description="Holds the calibration and the templates.")
    person: str = Field("", description="What to call the person in view; empty to look for none.")
    box_from: float = Field(BOX_FROM, gt=0, description="Metres of width that make a block a box.")

    @classmethod
    def of(cls, profile: Profile, **given: object) -> "Settings":
        values = {**profile.parameters.get("vision", {}), **{k: v for k, v in given.items() if v}}
        return schema.validate(cls, values, f"{profile.path}: parameters.vision")

    def home(self, profile: Profile) -> Path:
        return (
            Path(self.folder).expanduser() if self.folder else data_home() / "vision" / profile.name
        )

    def calibration(self, profile: Profile) -> Path:
        return self.home(profile) / "calibration.yaml"

    def templates(self, profile: Profile) -> Path:
        return self.home(profile) / "templates"
