"""Putting failures, places and observations into words."""

from collections.abc import Set

from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Observation
from tandem_core.facts import ANYTHING, TABLE, Fact, Relation, matching
from tandem_core.meaning import Entity
from tandem_core.names import ROBOT, plain
from tandem_core.repertoire import noun, place_words
from tandem_core.world import World

STOPPED = 'Say "go on" when I may move again.'

_CAUSES = {
    Failure.UNKNOWN_SKILL: 'my body has no skill called "{name}"',
    Failure.BAD_ARGUMENTS: "{detail}",
    Failure.UNKNOWN_THING: "I don't know where {it} is. I know nothing by that name",
    Failure.UNKNOWN_PLACE: "I don't know where {subject} is",
    Failure.AMBIGUOUS: "I don't know which {name} is meant",
    Failure.NOT_SEEN: "I don't know where {it} is",
    Failure.COVERED: "{it} is under {other}",
    Failure.HELD_BY_OTHER: "{detail} has {it}",
    Failure.OUT_OF_REACH: "{it} is out of my reach",
    Failure.TOO_LARGE: "{it} is too large for my hand",
    Failure.HANDS_FULL: "my hands are full",
    Failure.NOT_HOLDING: "I am not holding {it}",
    Failure.SLIPPED: "{it} slipped out of my hand; it may be too heavy",
    Failure.NO_ROOM: "there is no room there",
    Failure.BLOCKED: "{obstacle}",
    Failure.COLLIDED: "I bumped into something",
    Failure.NO_PATH: "I can find no way there",
    Failure.LOST: "I don't know where I am",
    Failure.NOBODY_THERE: "I see nobody there",
    Failure.PERSON_LOST: "I lost sight of the person",
    Failure.GAVE_UP: "{detail}",
    Failure.PRECONDITION: "it takes {detail}, and that is not so",
    Failure.PARTNER_SILENT: "I did not see you take your turn",
    Failure.TIMED_OUT: "it took too long",
    Failure.DEADLOCK: "it could get stuck: {detail}",
    Failure.STOPPED: "I am stopped",
    Failure.CANCELLED: "it was called off",
    Failure.UNAVAILABLE: "a part of me does not answer ({name}{detail})",
    Failure.FAULT: "something went wrong in me ({detail})",
}


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "!")) else ".")


def indefinite(name: str) -> str:
    return f"{'an' if plain(name)[:1] in tuple('aeiou') else 'a'} {name}"


def as_said(entity: Entity) -> str:
    return " ".join([*(q for q in entity.qualities if "_" not in q), entity.name])


def cause(failed: SkillFailed, task: str, world: World) -> str:
    """Why `task` failed, as a clause. The task's own object is "it"."""
    subject = noun(failed.subject, world) if failed.subject else "anything"
    is_object = subject in task and task.count(" the ") == 1
    return _CAUSES[failed.failure].format(
        subject=subject,
        it="it" if is_object or (not failed.subject and " the " in task) else subject,
        name=world.name(failed.subject),
        other=noun(failed.detail, world) if failed.detail else "something",
        obstacle=_obstacle(failed.detail, world),
        detail=failed.detail,
    )


def _obstacle(detail: str, world: World) -> str:
    """The motor gives a thing's id, a part of its own, or a whole clause."""
    if detail in world.scene:
        return f"{noun(detail, world)} is in the way"
    return detail if " " in detail else "something is in the way"


def apology(failed: SkillFailed, task: str, world: World) -> str:
    """`task` is a command, such as "grasp the toy"."""
    if failed.failure == Failure.NOT_HOLDING:
        held = noun(failed.subject, world) if failed.subject else "anything"
        verb = failed.skill or "release"
        return f"From what I know none of my hands is holding {held}, I cannot {verb} it."
    ending = f" {STOPPED}" if failed.failure == Failure.STOPPED else ""
    return f"Sorry, I cannot {task} because {cause(failed, task, world)}.{ending}"


def whereabouts(thing: str, facts: Set[Fact], world: World) -> str:
    """Such as "under the box, in the middle"; empty if these facts do not say."""
    for holder in matching(facts, ANYTHING, Relation.HOLDS, thing):
        return "in my hand" if holder.subject == ROBOT else f"in {holder.subject}'s hand"
    for keeper in matching(facts, thing, Relation.IS_WITH):
        return f"with {keeper.object}"
    supports = [fact for fact in matching(facts, thing, Relation.IS_ON) if fact.object != TABLE]
    parts = [
        *(
            f"under {noun(f.subject, world)}"
            for f in matching(facts, ANYTHING, Relation.COVERS, thing)
        ),
        *(f"in {noun(f.object, world)}" for f in matching(facts, thing, Relation.IS_IN)),
        *(f"on {noun(f.object, world)}" for f in supports),
    ][:1]
    parts += [place_words(fact.object, world) for fact in matching(facts, thing, Relation.IS_AT)]
    on_table = Fact(thing, Relation.IS_ON, TABLE) in facts
    return ", ".join(parts) or ("on the table" if on_table else "")


def things_in(observation: Observation, world: World) -> str:
    """Such as "the toy with the box", in the words with which the action was taught."""
    showings = world.library.actions.get(plain(observation.action), [])
    preposition = next((shown.preposition for shown in showings if shown.preposition), "with")
    return f" {preposition} ".join(noun(thing, world) for thing in observation.objects[:2])


def sighting(observation: Observation, world: World) -> str:
    """Such as "I saw Larry cover the toy with the box."."""
    things = things_in(observation, world)
    if not observation.agent:
        return f"I saw {things} {observation.action}."
    return f"I saw {observation.agent} {observation.action} {things}".rstrip() + "."
