"""The top of the conversation: which part deals with what is heard or seen."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from tandem_core.clock import now
from tandem_core.errors import TandemError
from tandem_core.events import Observation
from tandem_core.facts import Fact, Relation, matching
from tandem_core.meaning import Act, Talk, Vocabulary
from tandem_core.names import ROBOT, plain
from tandem_core.skill import Request
from tandem_core.turns import Stance, State
from tandem_dialogue import (
    beliefs,
    commands,
    housekeeping,
    imagining,
    introspection,
    mending,
    naming,
    plan_learning,
    playing,
    situation,
    suggestions,
    tasks,
    watching,
)
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation, Handler
from tandem_dialogue.floor import Floor, Heard, Status, Utterance
from tandem_dialogue.robot import Robot
from tandem_language import parse, parse_phrase

LONGEST_QUOTE = 60
INTENTION = re.compile(r"(\bwill|['\u2019]ll|\b(going|wants?|about) to)\b", re.IGNORECASE)

ASIDES: dict[str, Handler] = {
    Talk.STOP: tasks.stop,
    Talk.RESUME: tasks.release,
    Talk.HELLO: introspection.hello,
    Talk.THANKS: introspection.thanks,
    Talk.INTRODUCE: introspection.introduce,
    Talk.REPEAT: introspection.repeat,
    Talk.ABILITIES: introspection.abilities,
    Talk.CAN_DO: introspection.can_do,
    Talk.EXPLAIN: introspection.explain,
    Talk.WHO_TAUGHT: introspection.who_taught,
    Talk.WHY: introspection.why,
    Talk.STATUS: introspection.status,
    Talk.WHERE: situation.where,
    Talk.WHAT: situation.what,
    Talk.WHICH: situation.which,
    Talk.WHETHER: situation.whether,
    Talk.SEES: situation.who_can,
    Talk.REACHES: situation.who_can,
    Talk.HOLDS: situation.who_can,
    Talk.RECALL: situation.recall,
    Talk.NOTIFY: situation.notify,
}

ACTIVITIES: dict[str, Handler] = {
    **ASIDES,
    Talk.RESUME: tasks.go_on,
    Talk.AGAIN: tasks.again,
    Talk.RETRY: mending.retry,
    Talk.SKIP: mending.skip,
    Talk.IMAGINE: imagining.could_do,
    Talk.WATCH_ACTION: commands.learn_shown,
    Talk.WATCH: watching.start,
    Talk.FINISH: watching.finish,
    Talk.CANCEL: watching.finish,
    Talk.CORRECT: watching.corrected,
    Talk.LEARN: plan_learning.choose,
    Talk.LEARN_PLAN: plan_learning.be_told,
    Talk.WATCH_PLAN: plan_learning.watch,
    Talk.LEARN_ACTION: commands.learn_named,
    Talk.LEARN_THING: naming.learn_thing,
    Talk.NAME: naming.name,
    Talk.CLASSIFY: naming.classify,
    Talk.PLAY: playing.play,
    Talk.FIRST: playing.first,
    Talk.CAST: playing.first,
    Talk.SWAP: playing.swap,
    Talk.FORGET: housekeeping.forget,
    Talk.RENAME: housekeeping.rename,
    Talk.SHARE: housekeeping.exchange,
    Talk.UPDATE: housekeeping.exchange,
}


class Dialogue:
    def __init__(
        self, robot: Robot, speak: Callable[[str], None], show: Callable[[Status], None]
    ) -> None:
        floor = Floor(self._understand, speak, show)
        self.talk = Conversation(robot, floor, ASIDES, commands.urgent)
        self.talk.on_facts.append(beliefs.Lookout(self.talk))
        self._robot = robot
        self._at_rest = False
        self._held: set[Fact] = set()

    def hear(self, text: str, doubtful: bool = False) -> bool:
        """Returns whether it is a call to stop, which must not wait for its turn."""
        urgent = any(act.action == Talk.STOP for act in self._understand(text))
        self.talk.floor.receive(Heard(text, doubtful and not urgent))
        return urgent

    def observe(self, observation: Observation) -> None:
        self.talk.seen.append(observation)
        self.talk.floor.receive(observation)

    def share(self, stance: Stance) -> None:
        """What people handle while an interlocutor is engaged is not being shown to the robot."""
        self.talk.floor.share(stance)
        if stance.state != State.IDLE:
            self.talk.occupied_until = math.inf
        elif self.talk.occupied_until == math.inf:
            self.talk.occupied_until = now()

    def facts_changed(self) -> None:
        for notify in list(self.talk.on_facts):
            notify()
        held = set(matching(self.talk.world.facts, predicate=Relation.HOLDS))
        lifted, self._held = held - self._held, held
        if self._at_rest:
            self._invite()
            for person, _, thing in sorted(lifted):
                self._shown(person, thing)

    def _shown(self, person: str, thing: str) -> None:
        """A nameless thing is held up. Recognition may not tell, if the hand hides it."""
        if person != ROBOT and not self.talk.watching and thing not in self.talk.world.records:
            self.talk.floor.receive(Observation(0, now(), now(), "", person, (thing,)))

    async def run(self, unfinished: Request | None = None) -> None:
        """`unfinished` is the plan that was under way when the last dialogue was killed."""
        talk = self.talk
        self._understand("stop")  # loads the grammar, so that a real one is not kept waiting
        if unfinished:
            talk.unfinished = unfinished
            words = f'I had to restart in the middle of "{unfinished.name}".'
            talk.say(f'{words} Say "go on" to try again from there.', "Because my process died.")
        else:
            talk.say(f"Hello, I am {self._robot.title}. What's next?")
        while True:
            self._invite()
            self._at_rest = True
            item = await talk.floor.next(self._hand_over)
            self._at_rest = False
            await self._deal_with(item)

    def _invite(self) -> None:
        state = State.WAITING if self.talk.watching else State.IDLE
        self.talk.floor.take(Stance(state, suggestions=suggestions.at_rest(self.talk)))

    async def _hand_over(self, text: str) -> bool:
        """Whether an interlocutor has taken the utterance. The stop is always the dialogue's."""
        talk, actions = self.talk, [act.action for act in self._understand(text)]
        if Talk.STOP in actions or (Talk.RESUME in actions and talk.unfinished):
            return False
        if Talk.RESUME not in actions or not self._robot.stopped:
            return await self._robot.offer(text, talk.speaker)
        try:
            await self._robot.resume()
        except TandemError as error:
            talk.apologise(error)
            return True
        talk.say("Ok, I can move again.")
        return await self._robot.offer(text, talk.speaker) or len(actions) == 1

    async def _deal_with(self, item: Utterance | Observation) -> None:
        """Whatever goes wrong, the robot says so and the conversation goes on."""
        talk = self.talk
        try:
            if isinstance(item, Utterance):
                await self._answer(item)
            elif item.start >= talk.occupied_until:
                talk.offer = self._give_way
                await watching.comment(talk, item)
        except Abandoned as abandoned:
            if not abandoned.quietly:
                talk.say("Ok, never mind. What's next?")
        except Exception as error:
            talk.floor.drop_clauses()
            talk.apologise(error)
        finally:
            talk.offer = None

    async def _give_way(self, text: str) -> bool:
        if await self._hand_over(text):
            raise Abandoned(quietly=True)
        return False

    async def _answer(self, said: Utterance) -> None:
        talk, act = self.talk, said.act
        if said.action in ACTIVITIES and said.action not in (*ASIDES, Talk.RETRY, Talk.SKIP):
            talk.setback = None  # the person has moved on
        if act is None:
            quoted = " ".join(said.text[:LONGEST_QUOTE].split())
            talk.say(
                f'Sorry, I did not understand "{quoted}". You can ask "What can you do?"',
                "Because I could not make a sentence that I know out of those words.",
            )
        elif act.action in ACTIVITIES:
            await ACTIVITIES[act.action](talk, act)
        elif not act.is_plain:
            raise Cannot('Sorry, I take one plain command at a time, with no "if" or "except".')
        elif act.action == "inform":
            talk.say('Ok. But I only keep names and kinds, as in "the toy is a ball".')
        elif not commands.is_command(said):  # a yes or no that answers no question
            if not talk.floor.more_to_come:
                wrong = act.action == Talk.NO and talk.floor.last_said.startswith("I saw")
                talk.say("What was it, then?" if wrong else "Ok. What's next?")
        elif "hypothetically" in act.manner:
            await imagining.could_obey(talk, act)
        elif not watching.is_narration(talk, act):
            await commands.obey(talk, act)
        elif INTENTION.search(said.text):
            await beliefs.intended(talk, act)
        else:
            await watching.narrated(talk, act)

    def _understand(self, text: str) -> tuple[Act, ...]:
        words = self.talk.vocabulary
        return tuple(_at_the_table(act, words) for act in parse(text, words).acts)


def _at_the_table(act: Act, words: Vocabulary) -> Act:
    """The parser knows how verbs are used about the house. These few read otherwise here."""
    base, _, particle = act.lemma.partition(" ")
    if act.lemma in words.verbs and act.action != "say":
        return act
    if act.action in ("go", "guide", "follow") and act.action in words.verbs:  # "take me there"
        return replace(act, lemma=act.action)
    if particle == "up" and base in words.verbs:  # "lift up" only stresses "lift"
        return replace(act, lemma=base)
    if act.action == "report" and act.object and not act.agent:  # "what colour is the toy?"
        return replace(act, action=Talk.WHAT)
    if act.action == "say" and act.lemma != "say" and not act.object:  # "reveal the toy"
        thing = parse_phrase(act.topic, words)
        if thing and plain(thing.name) in map(plain, words.things):
            return replace(act, object=thing, topic="")
    return act
