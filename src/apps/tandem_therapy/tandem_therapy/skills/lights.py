import asyncio
import math

from tandem_core.skill import Type, skill
from tandem_therapy.actor import Actor
from tandem_therapy.sessions import HUES, LIGHTS, one_of, within

BREATH = 3.0
"""Seconds for a glow to swell and fade. It never flashes, since that can bring on a seizure."""
PERIOD = 0.1


@skill(arguments={"colour": Type.TEXT, "part": Type.TEXT, "seconds": Type.NUMBER})
async def lights(actor: Actor, colour: str, part: str = "all", seconds: str = "0") -> None:
    """Give the lights a colour, to keep or, for so many seconds, to glow in."""
    red, green, blue = HUES[one_of("colour", colour)]
    names = LIGHTS if one_of("part", part) == "all" else (one_of("part", part),)
    if not (length := within("seconds", seconds)):
        actor.light(dict.fromkeys(names, (red, green, blue)))
        return
    clock = asyncio.get_running_loop().time
    began = clock()
    with actor.components.using("lights"):
        try:
            while (elapsed := clock() - began) < length:
                level = 0.65 + 0.35 * math.cos(math.tau * elapsed / BREATH)
                for name in names:
                    actor.robot.shine(name, (level * red, level * green, level * blue))
                await asyncio.sleep(PERIOD)
        finally:
            actor.light({name: actor.colours[name] for name in names})
