"""Being asked to smile, to look somewhere, or to mirror someone."""

import asyncio
import re
from collections.abc import Collection

from tandem_core.errors import Failure, SkillFailed
from tandem_core.meaning import Talk, Vocabulary
from tandem_core.names import listed, plain
from tandem_core.skill import Priority, Request
from tandem_core.turns import BUSY, Stance, State, Voice
from tandem_expression import facs
from tandem_expression.actor import Actor
from tandem_expression.expressions import EMOTIONS, NAMES, likeliest
from tandem_expression.joystick import Run, Spawn
from tandem_language import parse

LONGEST_SENTENCE = 200

_GRADES = {
    **dict.fromkeys(("a bit", "a little bit", "a little", "little", "slightly", "slight"), "C"),
    **dict.fromkeys(("small", "faint", "somewhat"), "C"),
    **dict.fromkeys(("quite", "rather", "fairly"), "D"),
    **dict.fromkeys(("very", "really", "so", "big", "extremely", "nice", "best"), "E"),
}
_GRADE = "|".join(_GRADES)
_BEFORE = (
    r"(?:(?:please|now|ok|okay|robot|and|just|try to|(?:can|could|will|would) you"
    r"|i want you to|i'd like you to),? )*"
)
_AFTER = r"(?:,? (?:please|now|again|for me|for us|robot))*"
_EXPRESS = (
    rf"(?P<what>smile|grin|frown|wink|blink)(?: at (?:me|us))?(?: (?P<grade>{_GRADE}))?",
    r"(?:look|be|act|seem|feel|get|pretend (?:to be|you are|you're)) (?P<what>.+?)",
    r"(?:show|give|make|pull|do|put on|express|display|let me see)(?: me| us)?"
    r"(?: an?| your| some| the)? (?P<what>.+?)(?: face| expression| look)?",
    r"(?:show me )?(?:how|what) (?:do )?you look(?: like)? when (?:you are |you're )?(?P<what>.+?)",
)
_GAZE = (
    r"(?:look|gaze|turn your (?:head|eyes))(?: to| towards)?(?: the| your)?(?: straight)?"
    r" (?P<where>left|right|up|down|ahead|forwards?|at me|me)"
)
_MIRROR = r"(?:mirror|copy|imitate|mimic) (?:me|my face|my expressions?)|start mirroring(?: me)?"
_ENOUGH = (
    r"(?:stop|quit|don't|do not|no more) (?:mirror|copy|imitat|mimic|smil|frown)(?:e|k?ing)?"
    r"(?: me| my face| at me)?|stop (?:looking|staring) at me|relax(?: your face)?"
)
_FEELING = r"how (?:do you feel|are you feeling)|what(?: is|'s) your (?:mood|expression)"

_REGRETS = {
    Failure.NOBODY_THERE: "Sorry, I cannot see you.",
    Failure.STOPPED: 'My face is stopped. Say "go on" to let me move.',
}


class Prompter:
    """Whatever is asked for goes through the arbiter. Mirroring gives way to all else."""

    def __init__(
        self, actor: Actor, voice: Voice, skills: Collection[str], run: Run, spawn: Spawn
    ) -> None:
        self._actor, self._voice, self._skills = actor, voice, skills
        self._run, self._spawn = run, spawn
        self._doing: asyncio.Task[None] | None = None
        self._mirroring: asyncio.Task[None] | None = None
        self._stand()

    def hear(self, text: str) -> bool:
        said = plain(text).rstrip(".!? ")
        if len(said) > LONGEST_SENTENCE:
            return False
        if _means(_FEELING, said):
            self._say_feeling()
        elif _means(_MIRROR, said) and "mirror" in self._skills:
            unseen = "" if self._actor.person else " as soon as I see you"
            self._voice.say(f'Ok, I will mirror you{unseen}. Say "stop copying me" to end it.')
            self._mirroring = self._mirroring or self._spawn(self._keep_mirroring())
        elif _means(_ENOUGH, said) or (self._is_engaged and _calls_off(text)):
            self._desist()
        elif (asked := request_in(said)) and asked[0].name in self._skills:
            if self._doing:
                self._doing.cancel()
            self._doing = self._spawn(self._do(*asked))
        else:
            return False
        self._stand()
        return True

    @property
    def _is_engaged(self) -> bool:
        return bool(self._doing or self._mirroring)

    async def _do(self, request: Request, reply: str) -> None:
        try:
            await self._run(request)
            self._voice.say(reply, "Because you asked me to.")
        except SkillFailed as failed:
            self._apologise(failed)
        finally:
            if self._doing is asyncio.current_task():
                self._doing = None
            self._stand()

    async def _keep_mirroring(self) -> None:
        """In spells, since the executive bounds how long one skill may last."""
        try:
            while True:
                await self._run(Request("mirror", priority=Priority.IDLE))
        except SkillFailed as failed:
            self._apologise(failed)
        finally:
            if self._mirroring is asyncio.current_task():
                self._mirroring = None
            self._stand()

    def _desist(self) -> None:
        self._voice.say("Ok, I have stopped mirroring." if self._mirroring else "Ok.")
        for task in filter(None, (self._doing, self._mirroring)):
            task.cancel()
        self._doing = self._mirroring = None
        if self._actor.direction is None:
            self._actor.direction = (0.0, 0.0)

    def _say_feeling(self) -> None:
        emotions, person = self._actor.face.emotions(self._actor.now()), self._actor.person
        because = "Because that is what my face shows. I have no feelings beyond it."
        if person and self._actor.mirroring:
            because = f"Because I am mirroring you, and you look {likeliest(person.emotions)}."
        self._voice.say(f"I feel {likeliest(emotions)}.", because)

    def _apologise(self, failed: SkillFailed) -> None:
        cause = failed.detail or failed.failure.replace("_", " ")
        self._voice.say(_REGRETS.get(failed.failure, f"Sorry, I could not do that: {cause}."))

    def _stand(self) -> None:
        ideas = ["Smile!", "Look surprised."] * ("express" in self._skills)
        if "mirror" in self._skills:
            ideas.append("Stop mirroring." if self._mirroring else "Mirror me.")
        self._voice.take(BUSY if self._doing else Stance(State.IDLE, suggestions=tuple(ideas)))


def _means(pattern: str, said: str) -> re.Match[str] | None:
    return re.fullmatch(f"{_BEFORE}(?:{pattern}){_AFTER}", said)


def _calls_off(text: str) -> bool:
    actions = [act.action for act in parse(text, Vocabulary()).acts]
    return actions in ([Talk.CANCEL], [Talk.FINISH])


def request_in(said: str) -> tuple[Request, str] | None:
    """What a sentence asks for, and what to say once it is done."""
    if found := _means(_GAZE, said):
        where = found["where"].removeprefix("at ")
        where = "ahead" if where.startswith("forward") else where
        reply = f"I am looking {'at you' if where == 'me' else where}."
        return Request("gaze", {"direction": where}), reply
    for found in filter(None, (_means(form, said) for form in _EXPRESS)):
        grade = _GRADES.get(found.groupdict().get("grade") or "", "E")
        terms = [_term(words) for words in re.split(r" ?[+,] ?| and | but ", found["what"])]
        if all(terms):
            names = [term.split()[0] for term in terms]
            arguments = {"expression": " + ".join(terms), "intensity": grade}
            if names in (["wink"], ["blink"]):
                arguments["seconds"] = "0.2"
            felt = all(name in EMOTIONS for name in names)
            reply = f"That was my {listed(names)} face." if felt else "Like that?"
            return Request("express", arguments), reply
    return None


def _term(words: str) -> str:
    """Such as "sad C" for "a bit sad". Empty if the words name no expression."""
    if words.startswith("au") and facs.CODE.fullmatch(words):
        return words.upper()
    found = re.fullmatch(rf"(?:an? )??(?:({_GRADE}) )*(\w+)", words)
    name = NAMES.get(found[2], "") if found else ""
    return f"{name} {_GRADES[found[1]]}" if name and found and found[1] else name
