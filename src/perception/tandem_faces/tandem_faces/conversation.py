"""Being introduced, saying who someone is, and forgetting them."""

import asyncio
import re
from collections.abc import Callable, Collection, Coroutine
from typing import Any

from tandem_core.errors import BadInput, TandemError
from tandem_core.meaning import Act, Talk, Vocabulary
from tandem_core.names import listed, plain
from tandem_core.turns import BUSY, Expects, Stance, State, Voice
from tandem_faces.tracking import Track
from tandem_faces.watcher import Watcher
from tandem_language import bare_name, parse

Work = Coroutine[Any, Any, Stance | None]

AT_REST = Stance(State.IDLE, suggestions=("Remember my face.", "Who am I?"))
ASKING_NAME = Stance(State.ASKING, Expects.NAME)

PATIENCE = 5.0
"""Seconds to wait for someone to face the camera."""
LONGEST_NAME = 4
"""Words, in a bare answer. More are some other sentence."""
LONGEST_SENTENCE = 400

_POLITE = (
    r"(?:(?:please|now|ok|okay|so|hello|hi|robot|(?:can|could|will|would) you|i want you to),? )*"
)
_REMEMBER = re.compile(
    rf"(?:(?P<before>.+?)(?:[,.;!]| and| so) )??{_POLITE}"
    r"(?:(?:remember|memori[sz]e|learn|save) (?:my face|what I look like)|remember me)"
    r"(?:,? please)?(?: as (?P<name>.+)|[,.;:!?]? (?:and )?(?P<after>.+))?",
    re.IGNORECASE,
)
_WHO = (
    r"who am i|(?:do you know|tell me) (?:who i am|my name)|what(?: is|'s) my name"
    r"|(?:do you (?:know|remember|recogni[sz]e)|recogni[sz]e) (?:me|my face)"
    r"|have we met(?: before)?"
)
_LOOKS = r"how do i (?:look|seem|feel)|what(?: is|'s) my (?:expression|mood)|do i look \w+"
_KNOWN = r"(?:whose|which|what) faces do you (?:know|remember)|whom? do you (?:know|remember)"
_FORGET = r"(?:forget|erase|delete)(?: about| all about)?"
_FORGET_ME = rf"{_FORGET} (?:me|my face|my data|who i am|what i look like)"
_FORGET_OTHER = rf"{_FORGET} (?:the face of (?P<of>.+)|(?P<whose>.+)'s? face|(?P<bare>.+))"


class Introductions:
    def __init__(
        self,
        watcher: Watcher,
        voice: Voice,
        spawn: Callable[[Coroutine[Any, Any, None]], object],
        patience: float = PATIENCE,
        verbs: Callable[[], Collection[str]] = tuple,
    ) -> None:
        """`verbs` gives those of the robot's skills, which are not taken for names."""
        self._verbs = verbs
        self._watcher, self._voice, self._spawn, self._patience = watcher, voice, spawn, patience
        self._on_name: Callable[[str], Work] | None = None
        self._one_at_a_time = asyncio.Lock()
        voice.take(AT_REST)

    def hear(self, text: str) -> bool:
        asks = text.rstrip().endswith("?")
        text = " ".join(text.replace("\u2019", "'").split()).rstrip(".!? ")
        on_name, self._on_name = self._on_name, None
        work = self._request(text) if len(text) <= LONGEST_SENTENCE else None
        if on_name and not work:
            work = None if asks else self._answer(text, on_name)
            self._voice.take(BUSY if work else AT_REST)
        if work:
            self._voice.take(BUSY)
            self._spawn(self._carry_out(work))
        return work is not None

    def _request(self, text: str) -> Work | None:
        def means(pattern: str) -> re.Match[str] | None:
            return re.fullmatch(rf"{_POLITE}(?:{pattern})(?:,? please)?", text, re.IGNORECASE)

        if means(_WHO):
            return self._say_who()
        if means(_LOOKS):
            return self._say_how()
        if means(_KNOWN):
            return self._say(f"I know {listed(self._watcher.enrolled) or 'nobody'} by sight.")
        if means(_FORGET_ME):
            return self._forget_speaker()
        if found := means(_FORGET_OTHER):
            name = re.sub(r",? please$", "", found["of"] or found["whose"] or found["bare"])
            return self._forget(name) if self._knows(name) or not found["bare"] else None
        if found := _REMEMBER.fullmatch(text):
            if rest := found["before"] or found["after"]:
                # Any other clause beside it may as well be "never" or "if".
                return self._remember(name) if (name := _introduced(rest)) else None
            return self._remember(bare_name(found["name"])) if found["name"] else self._ask_name()
        return None

    def _answer(self, text: str, on_name: Callable[[str], Work]) -> Work | None:
        acts = _acts(text)
        if acts and acts[0].action in (Talk.CANCEL, Talk.NO):
            return self._say("Ok, never mind.")
        bare = bare_name(text)
        # "Mark" and "Pat" read as orders too, but "help" and "thanks" are nobody's name.
        longest = 0 if acts and acts[0].action in {*Talk} else 1 if acts else LONGEST_NAME
        is_name = len(bare.split()) <= longest and plain(bare) not in self._verbs()
        name = _introduced(text) or (bare if is_name else "")
        return on_name(name) if name else None

    async def _carry_out(self, work: Work) -> None:
        stance = None
        async with self._one_at_a_time:
            try:
                stance = await work
            except TandemError as error:
                cause = error.cause if isinstance(error, BadInput) else error
                self._voice.say(f"Sorry, I could not do that: {cause}.")
            finally:
                self._voice.take(stance or AT_REST)

    async def _say(self, text: str) -> None:
        self._voice.say(text)

    async def _ask_name(self) -> Stance:
        """Whoever spoke last may have left, so a face never goes under a name that is assumed."""
        self._on_name = self._remember
        self._voice.say("Gladly. What is your name?")
        return ASKING_NAME

    async def _remember(self, name: str) -> None:
        if not (face := await self._face()):
            self._cannot_see()
        elif self._knows(name) and plain(name) not in map(plain, self._watcher.names_of(face)):
            self._voice.say(
                f'I know another face as {name}. Give me another name, or say "forget {name}".',
                "Because two faces cannot share a name.",
            )
        else:
            self._watcher.enrol(name)
            self._voice.say(f'I will know you again, {name}. Say "forget me" to have that erased.')

    async def _say_who(self) -> None:
        if not (face := await self._face()):
            self._cannot_see()
        elif names := self._watcher.names_of(face):
            self._voice.say(f"You are {names[0]}.", "Because you look like the face that I kept.")
        else:
            because = "Because I know only the faces that I was asked to remember."
            self._voice.say('I do not know your face. You can say "remember my face".', because)

    async def _say_how(self) -> None:
        if face := await self._face():
            sure = face.classifier.beliefs.max()
            because = f"Because I give that {sure:.0%}, from your brows, eyes and mouth."
            self._voice.say(f"You look {face.classifier.emotion}.", because)
        else:
            self._cannot_see()

    async def _forget_speaker(self) -> Stance | None:
        if not self._watcher.enrolled:
            self._voice.say("I keep nobody's face, so there is nothing to erase.")
            return None
        face = await self._face()
        if face and (names := self._watcher.names_of(face)):
            await self._forget(*names)
            return None
        self._on_name = self._forget
        self._voice.say("I cannot tell who you are. Under which name did I remember you?")
        return ASKING_NAME

    async def _forget(self, *names: str) -> None:
        if erased := [name for name in names if self._watcher.forget(name)]:
            self._voice.say(f"I have erased the face of {listed(erased)}.")
        else:
            self._voice.say(f"I keep no face under the name {listed(names)}.")

    async def _face(self) -> Track | None:
        if not self._watcher.nearest:
            self._voice.say("Please look at me.")
        return await self._watcher.wait_for_face(self._patience)

    def _cannot_see(self) -> None:
        why = "it is too far away, or turned aside" if self._watcher.faces else "none is in view"
        self._voice.say("Sorry, I cannot see your face.", f"Because {why}.")

    def _knows(self, name: str) -> bool:
        return plain(name) in map(plain, self._watcher.enrolled)


def _acts(text: str) -> tuple[Act, ...]:
    return parse(text, Vocabulary()).acts


def _introduced(text: str) -> str:
    """The name in such as "hello, I am Ann"."""
    acts = [act for act in _acts(text) if act.action != Talk.HELLO]
    return acts[0].topic if [act.action for act in acts] == [Talk.INTRODUCE] else ""
