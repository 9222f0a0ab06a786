import asyncio
from dataclasses import replace

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_expression.actor import Actor, duration
from tandem_expression.expressions import Expression

QUICKEST = 0.01


@skill(
    doing="Making a face",
    verbs=["smile"],
    arguments={
        "expression": Type.TEXT,
        "intensity": Type.TEXT,
        "seconds": Type.NUMBER,
        "rise": Type.NUMBER,
        "fall": Type.NUMBER,
    },
    resources=[Resource.HEAD],
)
async def express(
    actor: Actor,
    expression: str = "happy",
    intensity: str = "E",
    seconds: str = "2",
    rise: str = "",
    fall: str = "",
) -> None:
    """Show an emotion, action units or a blend of them, and hold it for some seconds."""
    try:
        shown = Expression.parse(expression, intensity)
    except BadInput as error:
        raise SkillFailed(Failure.BAD_ARGUMENTS, "expression", error.cause) from error
    shown = replace(
        shown,
        rise=duration("rise", rise, QUICKEST) if rise else shown.rise,
        fall=duration("fall", fall, QUICKEST) if fall else shown.fall,
    )
    display = actor.face.show(shown, actor.now(), duration("seconds", seconds))
    try:
        await asyncio.sleep(display.end - actor.now())
    finally:  # cut short, it fades while whatever comes next rises
        display.release = min(display.release, actor.now())
