"""Warning people who are about to act on a belief that is no longer true."""

from tandem_core.facts import ANYTHING, Fact, Relation, matching
from tandem_core.meaning import Act
from tandem_core.phrasing import whereabouts
from tandem_core.repertoire import noun
from tandem_dialogue import reference
from tandem_dialogue.conversation import Conversation

_HANDLING = (Relation.TOUCHES, Relation.HOLDS)


def warn_before(talk: Conversation, person: str, step: str) -> None:
    """Before a person's step in a plan, for each thing that the step names."""
    world = talk.world
    for thing in world.scene.objects():
        if f"{noun(thing.id, world)} " in f"{step} ":
            _warn(talk, person, thing.id)


async def intended(talk: Conversation, act: Act) -> None:
    """Someone says what they are about to do: "I will get the toy"."""
    assert act.agent is not None
    thing = await reference.thing(talk, act.object) if act.object else ""
    if not _warn(talk, reference.agent(talk, act.agent), thing):
        talk.say("Ok, go ahead.")


class Lookout:
    """Speaks up when someone goes for a cover that no longer hides what they think it does."""

    def __init__(self, talk: Conversation) -> None:
        self._talk = talk
        self._mistakes: set[tuple[str, Fact]] = set()
        self._warned: set[tuple[str, Fact]] = set()

    def __call__(self) -> None:
        world = self._talk.world
        # Those of a moment ago count, as the hand and the discovery may show at once.
        for person, cover in sorted(self._mistakes - self._warned):
            if any(Fact(person, how, cover.subject) in world.facts for how in _HANDLING):
                self._warned.add((person, cover))
                _warn(self._talk, person, cover.object, f"under {noun(cover.subject, world)}")
        self._mistakes = {
            (person, cover)
            for person in world.people
            for cover in matching(world.beliefs.get(person, ()), ANYTHING, Relation.COVERS)
            if cover not in world.facts
        }
        self._warned &= self._mistakes


def _warn(talk: Conversation, person: str, thing: str, believed: str = "") -> bool:
    world = talk.world
    believed = believed or whereabouts(thing, world.beliefs.get(person, frozenset()), world)
    true = whereabouts(thing, world.facts, world)
    if not believed or not true or believed == true:
        return False
    name = noun(thing, world)
    talk.say(
        f"Careful, {person}: {name} is no longer {believed}. It was moved, and is now {true}.",
        f"Because {person} did not see {name} being moved.",
    )
    return True
