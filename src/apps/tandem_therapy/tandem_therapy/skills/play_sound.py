import asyncio

import numpy as np

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.skill import Type, skill
from tandem_therapy.actor import Actor
from tandem_therapy.tunes import RATE

BLOCK = 0.5
AHEAD = 1.0
"""Seconds of sound that a player is given in hand, so that it never runs dry."""


@skill(arguments={"sound": Type.TEXT})
async def play_sound(actor: Actor, sound: str) -> None:
    """Play a tune or a recording to its end. The robot can talk over it."""
    try:
        found = await asyncio.to_thread(actor.store.sound, sound)
    except BadInput as error:
        raise SkillFailed(Failure.BAD_ARGUMENTS, sound, str(error)) from error
    clock = asyncio.get_running_loop().time
    async with actor.loudspeaker:
        with actor.components.using("music"), actor.resumable("play_sound", sound) as mark:
            began, due = clock() - mark.done, clock()
            try:
                for block in filter(len, found.blocks(mark.done, BLOCK)):
                    await asyncio.sleep(due - AHEAD - clock())
                    actor.robot.sound(block)
                    due += len(block) / RATE
                await asyncio.sleep(due - clock())
            except asyncio.CancelledError:
                actor.robot.sound(np.zeros(0, np.float32))
                mark.done = clock() - began
                raise
