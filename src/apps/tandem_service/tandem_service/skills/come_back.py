from tandem_core.meaning import SPEAKER
from tandem_core.skill import Resource, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Coming back to you",
    effects=["$agent isNextTo me"],
    resources=[Resource.BASE],
)
async def come_back(attendant: Attendant) -> None:
    """Go back to the person who gave the errand."""
    await people.meet(attendant, SPEAKER)
