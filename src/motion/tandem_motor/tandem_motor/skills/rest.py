"""Rest: take the arms out of the camera's view, with whatever they hold."""

from tandem_core.skill import Resource, Type, skill
from tandem_motor.motor import Motor


@skill(
    doing="Withdrawing",
    verbs=["withdraw"],
    arguments={"pace": Type.TEXT},
    resources=[Resource.ARM, Resource.HEAD],
)
async def rest(motor: Motor, pace: str = "") -> None:
    """Bring the arms back, and look at the table."""
    async with motor.acting(pace=pace):
        pass
