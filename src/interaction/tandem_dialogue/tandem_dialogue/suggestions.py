"""Sentences that make sense when nothing is under way."""

from tandem_core.facts import ANYTHING, Relation, matching
from tandem_core.names import ROBOT
from tandem_core.repertoire import noun
from tandem_dialogue.conversation import Conversation

MOST = 6


def at_rest(talk: Conversation) -> tuple[str, ...]:
    world = talk.world
    if talk.watching:
        return (*_descriptions(talk), "It is finished.")
    if not world.workspace.places:  # what follows is for a table
        return (*(["Go on."] if talk.robot.stopped or talk.unfinished else []), "What can you do?")
    names = [noun(thing, world) for thing in world.records][:1]
    held = [noun(f.object, world) for f in matching(world.facts, ROBOT, Relation.HOLDS, ANYTHING)]
    plans = [program.name for program in world.library.programs.values() if program.roles]
    ideas = [
        *(["Try again."] if talk.setback else []),
        *(["Go on."] if talk.robot.stopped or talk.unfinished else []),
        *(f"Release {thing} on the left." for thing in held),
        *(["Let's swap roles."] if talk.last_game else []),
        *(f"Let's do {plan}." for plan in plans[-2:]),
        "Watch my actions.",
        *(f"Put {name} on the left." for name in names),
        "Learn a shared plan.",
        *(f"Where is {name}?" for name in names),
    ]
    return (*ideas[: MOST - 1], "What can you do?")


def _descriptions(talk: Conversation) -> list[str]:
    """Ways to say what was just seen, for the person to pick from or to put right."""
    if not talk.seen or not talk.seen[-1].agent or not talk.seen[-1].objects:
        return []
    seen = talk.seen[-1]
    if seen.action:
        return ["Why?"]
    first, *others = (noun(thing, talk.world) for thing in seen.objects)
    if others:
        return [
            f"{seen.agent} covered {others[0]} with {first}.",
            f"{seen.agent} uncovered {others[0]}.",
        ]
    return [f"{seen.agent} {verb} {first}." for verb in ("put", "took", "touched", "pushed")]
