"""Statements and questions about things. They write to a history, or read from one."""

from collections.abc import Iterator
from dataclasses import replace

from tandem_core.colours import COLOURS
from tandem_core.meaning import Act, Talk
from tandem_core.names import listed
from tandem_core.phrasing import sentence
from tandem_core.referring import FROM_A_VIEWPOINT
from tandem_schemas.beliefs.history import HEAVY, LARGE, LIGHT, SMALL, TOLD, TRUE, Field
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema
from tandem_schemas.language import wording
from tandem_schemas.language.discourse import FELT, Discourse
from tandem_schemas.language.scope import Scope
from tandem_schemas.language.verbs import Roles, Verb
from tandem_schemas.planning.fragments import Explore
from tandem_schemas.planning.hierarchy import Mind, Node, Step, Support

_OPPOSITES = {HEAVY: LIGHT, LIGHT: HEAVY}


class SetAttribute(Node):
    """Writes what was told, as if it had been sensed."""

    behaviour = Behaviour.SENSORY

    def __init__(self, mind: Mind, target: ObjectSchema, quality: str, true: bool) -> None:
        super().__init__(mind, target)
        self._quality, self._true = quality, true

    def advance(self, support: Support) -> bool:
        history, quality, time = self.schemas[0].history, self._quality, self.beliefs.time
        if quality in _OPPOSITES:
            history.write(Field.WEIGHT, quality if self._true else _OPPOSITES[quality], time, TOLD)
        else:
            history.write(quality, TRUE if self._true else "", time, TOLD)
        return True


def inform(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    """What can be seen is not taken on trust."""
    things, voice = roles["object"], scope.mind.voice
    if act.topic in (*COLOURS, SMALL, LARGE):
        voice.say(f"I see {listed([f'the {wording.looks(thing)}' for thing in things])}.")
        return
    yield [SetAttribute(scope.mind, thing, act.topic, not act.negated) for thing in things]
    voice.say(f"Ok, {wording.claim(act, not act.negated)}.", "Because you told me so.")


def describe(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    discourse = scope.discourse
    for thing in roles["object"]:
        liftable = discourse.verdict(thing, "liftable")
        words = wording.description(thing, scope.mind.beliefs.world, liftable)
        scope.mind.voice.say(words, "Because of what I have seen, felt and been told of it.")
    yield ()


def tell_weight(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    for thing in roles["object"]:
        if not thing.weight:
            yield (Explore(scope.mind, thing),)
        scope.mind.voice.say(sentence(wording.weight(thing, f"the {thing.label}")))


def tell_which(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    scope.mind.voice.say(sentence(listed([f"the {thing.label}" for thing in roles["object"]])))
    yield ()


def whether(scope: Scope, act: Act, roles: Roles) -> Iterator[Step]:
    true = yield from scope.judge(act)
    statement = wording.claim(replace(act, negated=False), true)
    scope.mind.voice.say(f"{'Yes' if true else 'No'}, {statement}.")


def remark_for(discourse: Discourse, act: Act) -> Verb | None:
    """None for what the dialogue knows better: names, kinds, whereabouts and other people."""
    if act.object is None or act.agent:
        return None
    fits = bool(discourse.fitting(act.object))
    if act.action == "inform":
        return inform if act.topic and " " not in act.topic and not act.destination else None
    if act.action == Talk.WHETHER:
        there_is = not (act.topic or act.destination or act.object.definite)
        mine = act.topic in FELT or act.relation in FROM_A_VIEWPOINT
        return whether if there_is or (fits and mine) else None
    if act.action == "report" and act.topic == "weight":
        return tell_weight
    if act.action == "report" and not act.topic and FELT.intersection(act.object.qualities):
        return tell_which
    return describe if act.action == Talk.WHAT and act.object.definite and fits else None
