from tandem_core.skill import Resource, skill
from tandem_feedback.pupil import Pupil


@skill(doing="Practising", verbs=["practice"], resources=[Resource.BASE])
async def practise(pupil: Pupil) -> None:
    """Drive as I have learned to, and learn from the button, until I am told otherwise."""
    await pupil.practise()
