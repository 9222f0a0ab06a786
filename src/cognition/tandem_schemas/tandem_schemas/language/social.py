"""The social motivation: it hears what people say, and supports a plan for each utterance."""

from collections.abc import Sequence
from dataclasses import replace

from tandem_core import phrasing
from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import TABLE
from tandem_core.meaning import LISTENER, Act, Talk
from tandem_core.names import ROBOT, plain
from tandem_core.referring import PRONOUNS
from tandem_core.turns import ASKING, BUSY, Stance, State
from tandem_language import parse, parse_phrase
from tandem_schemas.language import wording
from tandem_schemas.language.corrections import corrected
from tandem_schemas.language.directive import Directive
from tandem_schemas.language.discourse import Discourse
from tandem_schemas.language.scope import Scope
from tandem_schemas.language.verbs import OWN_VERBS
from tandem_schemas.planning.fragments import Tidy
from tandem_schemas.planning.hierarchy import Action, Node, Support
from tandem_schemas.planning.motivations import COMMAND, STATEMENT, Bid, Curiosity, Motivation

MOST_DIRECTIVES = 50

AFTERTHOUGHT = 30.0
"""Seconds after a command has ended in which "no, the red one" is still about it."""


class Social(Motivation):
    name = "social"

    def __init__(self, discourse: Discourse, curiosity: Curiosity) -> None:
        super().__init__(discourse.mind)
        self.directives: list[Directive] = []
        self._discourse = discourse
        self._curiosity = curiosity
        self._tidying: Tidy | None = None
        self._last: Directive | None = None
        """The command that ended last, while nothing else has been said."""
        self._ended = 0.0
        self._shelved: list[Directive] = []
        """What a stop, or a bare "no", has interrupted."""
        self._puzzled = False

    @property
    def stance(self) -> Stance | None:
        """None while it has nothing in hand."""
        question = self._discourse.question
        if self._tidying or (self.directives and self.mind.effector.busy):
            return BUSY
        if question or self._puzzled:
            return question.stance if question else ASKING
        if not all(directive.cue for directive in self.directives):
            return BUSY
        return Stance(State.WAITING, suggestions=("Never mind.",)) if self.directives else None

    def bids(self) -> Sequence[Bid]:
        if self._puzzled and self.mind.beliefs.time - self._ended > AFTERTHOUGHT:
            self._puzzled = False
            self._tidy()
        bids = [Bid(one, Support(COMMAND if one.moves else STATEMENT)) for one in self.directives]
        return [*bids, Bid(self._tidying, Support(COMMAND))] if self._tidying else bids

    def needs_body(self, root: Node) -> bool:
        if not isinstance(root, Directive):
            return True
        acting = any(isinstance(node, Action) for node in root.walk())
        if needed := acting or (root.moves and not root.cue):
            self._take_over()
        return needed

    def ended(self, root: Node, failed: SkillFailed | None) -> None:
        if not isinstance(root, Directive):
            self._tidying = None
        elif failed and failed.failure == Failure.STOPPED:
            self.stop()
        else:
            self.directives.remove(root)
            if failed:
                self._apologise(root, failed)
            elif root.moves and root.acted:
                self.mind.voice.say("Done." if self.directives else "Done. What's next?")
            if root.moves:
                self._last, self._ended = root, self.mind.beliefs.time
            if not self._commands() and not self._curiosity.exploring:
                self._tidy()

    def stop(self) -> None:
        """After the emergency stop nothing moves, not even to tidy up, until it is asked to."""
        self._shelved = [one for one in self.directives if one.moves] or self._shelved
        self._drop(self.directives)
        self._take_over()
        self._puzzled = self.mind.effector.astray = False
        self.mind.borrowed.clear()

    def hear(self, text: str, speaker: str) -> bool:
        """Whether the utterance is the model's to deal with."""
        discourse, world = self._discourse, self.mind.beliefs.world
        words = discourse.robot.repertoire().vocabulary(world)
        words = replace(words, verbs=words.verbs.union(OWN_VERBS))
        acts, discourse.speaker = parse(text, words).acts, speaker
        if not acts and (discourse.question or self._puzzled):
            acts = (Act(Talk.NO, object=parse_phrase(text, words)),)
        if acts and (self._steer(acts[0]) if len(acts) == 1 else False):
            return True
        if self._obey(acts):
            return True
        if acts and acts[0].action not in (Talk.WHY, Talk.WHERE, Talk.THANKS, Talk.STATUS):
            self._last, self._puzzled = None, False
        if acts and acts[0].action not in set(Talk):
            self._give_up_asking()
        return False

    def _steer(self, act: Act) -> bool:
        """Talk that is about the task in hand."""
        question, current = self._discourse.question, next(iter(self.directives), None)
        if question and act.action in (Talk.NO, Talk.YES):
            question.answer(act.object)
        elif act.action == Talk.NO:
            return self._correct(act)
        elif act.action == Talk.CANCEL and (current or self._shelved):
            self._drop(self.directives)
            self._shelved, self._puzzled = [], False
            self._tidy()
            self.mind.voice.say("Ok, never mind. What's next?")
        elif act.action == Talk.RESUME and self._shelved and not self._discourse.robot.stopped:
            for one in self._shelved:
                self.directives.append(Directive(one.scope, one.acts[one.index :]))
            self._shelved, self._puzzled = [], False
        elif act.action in (Talk.AGAIN, Talk.RETRY) and self._last:
            return self._obey(self._last.acts)
        elif act.action == Talk.STATUS and (doing := self._doing()):
            self.mind.voice.say(doing)
        else:
            return False
        return True

    def _doing(self) -> str:
        for directive in self.directives:
            if directive.cue:
                return f"I am waiting for you to {wording.command(directive.cue)}."
            if directive.moves:
                return f"I am trying to {directive.task}."
        exploring = self._curiosity.exploring
        return f"I am finding out if I can lift the {exploring.target.label}." if exploring else ""

    def _obey(self, acts: Sequence[Act]) -> bool:
        instead = bool(acts) and acts[0].action == Talk.NO and len(acts) > 1
        acts = acts[instead:]
        if not acts or any(
            act.agent and plain(act.agent.name) not in (LISTENER, ROBOT) for act in acts
        ):
            return False
        directive = Directive(Scope(self._discourse), [_at_the_table(act) for act in acts])
        if not directive.is_understood:
            return False
        if instead and directive.moves and (wrong := self._wrong()):
            self._withdraw(wrong)
        self._add(directive, first=instead)
        return True

    def _add(self, directive: Directive, first: bool = False) -> None:
        if directive.moves and self._discourse.robot.stopped:
            self._apologise(directive, SkillFailed(Failure.STOPPED))
        elif len(self.directives) >= MOST_DIRECTIVES:
            self.mind.voice.say("That is too much at once. Please wait for me.")
        else:
            if directive.moves:
                self._give_up_asking()
                self._shelved, self._puzzled = [], False
            self.directives.insert(0 if first else len(self.directives), directive)

    def _give_up_asking(self) -> None:
        """A new command is not held up by a question that it ignores."""
        asking: object = self._discourse.question
        self._drop([one for one in self.directives if any(node is asking for node in one.walk())])

    def _correct(self, amendment: Act) -> bool:
        if (wrong := self._wrong()) is None:
            return False
        if amendment.object:
            acts = corrected(self._discourse, wrong.acts, wrong.index, amendment)
            self._withdraw(wrong)
            self._add(Directive(wrong.scope, acts, "Sorry"), first=True)
        elif wrong in self.directives or self._puzzled:
            self._drop([wrong])
            self._shelved, self._puzzled, self._ended = [wrong], True, self.mind.beliefs.time
            self.mind.voice.say("I have halted. What should I do instead?", "Because you said no.")
        else:
            return False
        return True

    def _wrong(self) -> Directive | None:
        """The command that a "no" is about: the last that was given."""
        given = [*self._shelved, *(one for one in self.directives if one.moves)]
        recent = self.mind.beliefs.time - self._ended < AFTERTHOUGHT
        return given[-1] if given else self._last if recent else None

    def _withdraw(self, wrong: Directive) -> None:
        """What it had the robot pick up is no longer wanted."""
        act = wrong.acts[wrong.index]
        for entity in filter(None, (act.object, act.instrument)):
            self.mind.borrowed.update(wrong.scope.referents.get(entity, ()))
        self._drop([wrong])

    def _drop(self, directives: Sequence[Directive]) -> None:
        for directive in directives:
            directive.discard()
        self.directives = [one for one in self.directives if one not in directives]

    def _commands(self) -> list[Directive]:
        return [one for one in self.directives if one.moves and not one.cue]

    def _tidy(self) -> None:
        self._tidying = self._tidying or Tidy(self.mind)

    def _take_over(self) -> None:
        self._curiosity.give_way()
        if self._tidying:
            self._tidying.discard()
            self._tidying = None

    def _apologise(self, directive: Directive, failed: SkillFailed) -> None:
        world = self.mind.beliefs.world
        cause = phrasing.cause(failed, "", world)
        words = phrasing.apology(failed, directive.task, world) if directive.moves else ""
        self.mind.voice.say(words or f"Sorry, {cause}.", f"Because {cause}.")


def _at_the_table(act: Act) -> Act:
    """Without what only looks like a role: "explore the table", "in that order", "with X in it"."""
    if act.lemma == "explore" and act.object and act.object.name == TABLE:
        act = replace(act, object=None)
    if act.destination and act.destination.name == "order":
        act = replace(act, destination=None, relation="")
    return replace(act, source=None) if act.source and act.source.name in PRONOUNS else act
