"""The meaning of a sentence: one act for each clause."""

from dataclasses import dataclass
from enum import StrEnum

ROLES = ("object", "person", "source", "destination", "instrument")
"""The parts that an act can name. A skill's arguments take these names, so speech can fill them."""

UNKNOWN = "unknown"
"""The action of a well-formed clause whose verb is in no vocabulary."""

SPEAKER = "me"
LISTENER = "you"


class Talk(StrEnum):
    """Actions that steer the conversation, rather than move the robot."""

    YES = "yes"
    NO = "no"
    HELLO = "hello"
    THANKS = "thanks"
    STOP = "stop"
    RESUME = "resume"  # "go on", "you can move again"
    CANCEL = "cancel"  # "never mind"
    FINISH = "finish"  # "it is finished", "that's all", "done", "stop watching"
    SKIP = "skip"  # "skip this step"
    REPEAT = "repeat"  # "say that again"
    AGAIN = "again"  # "do it again", "let's play again"
    RETRY = "retry"  # "try again"
    TAKE_OVER = "take_over"  # "you do it", of the speaker's step
    WATCH = "watch"  # "watch my actions"
    WATCH_PLAN = "watch_plan"  # "watch us do TOPIC"; the topic may be empty
    WATCH_ACTION = "watch_action"  # "watch me TOPIC (OBJECT (RELATION DESTINATION))"
    LEARN = "learn"  # "let me teach you something"
    LEARN_PLAN = "learn_plan"  # "learn a shared plan (called TOPIC)"
    LEARN_ACTION = "learn_action"  # "learn a new action (called TOPIC)"
    LEARN_THING = "learn_thing"  # "learn a new object"
    NAME = "name"  # "this is a TOPIC", "it is called TOPIC", "the OBJECT is called TOPIC"
    CLASSIFY = "classify"  # "the OBJECT is a (kind of) TOPIC"
    INTRODUCE = "introduce"  # "I am TOPIC", "my name is TOPIC"
    CORRECT = "correct"  # "no, that was a TOPIC"; the topic is a verb's base form
    PLAY = "play"  # "let's do TOPIC (with PERSON)"
    FIRST = "first"  # "AGENT goes first": me, you, or a name
    CAST = "cast"  # "AGENT is/plays TOPIC": "you are Robert", "I will be Larry"
    SWAP = "swap"  # "let's swap roles"
    FORGET = "forget"  # "forget TOPIC"
    RENAME = "rename"  # "rename OBJECT to TOPIC"
    ABILITIES = "abilities"  # "what can you do?", "what do you know?", "help"
    CAN_DO = "can_do"  # "can you do TOPIC?", "do you know how to TOPIC?"
    IMAGINE = "imagine"  # "could you do TOPIC?"; the topic is a name or a command
    EXPLAIN = "explain"  # "what does TOPIC mean?", "how do you do TOPIC?"
    WHY = "why"
    STATUS = "status"  # "what are you doing?", "whose turn is it?"
    WHERE = "where"  # "where is OBJECT?", "where does AGENT think OBJECT is?"
    WHAT = "what"  # "what is this?" (no object), "what is OBJECT?"
    WHICH = "which"  # "what is RELATION DESTINATION?", "which OBJECTs are RELATION DESTINATION?"
    WHETHER = "whether"  # "is OBJECT RELATION DESTINATION?", "is OBJECT a TOPIC?"
    SEES = "sees"  # "what does AGENT see?", "can AGENT see OBJECT?", "who can see OBJECT?"
    REACHES = "reaches"  # the same three, of reaching
    HOLDS = "holds"  # the same three, of holding: "who has OBJECT?"
    RECALL = "recall"  # "what did AGENT do?", "what happened?"
    WHO_TAUGHT = "who_taught"  # "who taught you TOPIC?"
    NOTIFY = "notify"  # "tell me when (any) OBJECT is RELATION DESTINATION"
    SHARE = "share"  # "share what you know"
    UPDATE = "update"  # "update your knowledge"


@dataclass(frozen=True)
class Entity:
    """What a noun phrase refers to."""

    name: str
    """The head noun as said, with its compound ("coffee cup"); `me` for the speaker."""
    qualities: tuple[str, ...] = ()
    count: int | None = None
    anchor: "Entity | None" = None
    """What `left_of` and its kin are relative to."""
    definite: bool = True
    """False for "a cup" and "any cup", where whichever fits will do."""
    plural: bool = False
    """True for "the squares" and "every cup", where all that fit are meant."""
    excepted: tuple["Entity", ...] = ()
    alternatives: tuple["Entity", ...] = ()
    """The rest of "A or B"."""
    opposite: "Entity | None" = None
    """The second of "between A and B"."""


@dataclass(frozen=True)
class Act:
    action: str
    verb: str = ""
    """As said, such as "covered" or "picks up"."""
    lemma: str = ""
    """The verb's base form, such as "cover" or "pick up"."""
    agent: Entity | None = None
    """Who acts, when the sentence says so: "Larry covered the toy"."""
    object: Entity | None = None
    person: Entity | None = None
    source: Entity | None = None
    destination: Entity | None = None
    instrument: Entity | None = None
    relation: str = ""
    """How the destination is meant: on, in, under, next_to, left_of, to, at and so on."""
    topic: str = ""
    """Words that are taken as they are: a name, or something to say."""
    condition: "Act | None" = None
    """The statement after "if" or "unless". With an object alone, that there is such a thing."""
    negated: bool = False
    """Of a condition: it must not hold."""
    trigger: "Act | None" = None
    """The deed to wait for: "when I touch the circle"."""
    meanwhile: bool = False
    """To be done at the same time as the act before it."""
    manner: tuple[str, ...] = ()
    """Of `slowly`, `quickly`, `left_hand`, `right_hand` and `stacked` (one on top of another);
    and `urgently`, `instead` and `hypothetically` ("would you be able to")."""
    outcomes: tuple["Act", ...] = ()
    """The statements after "so that". A destination may be `top`, `middle` or `bottom`."""

    @property
    def is_plain(self) -> bool:
        """False if doing it at once, to the things that it names, would be to disobey it."""
        excepting = any(entity.excepted for entity in self.roles().values())
        return not (self.condition or self.trigger or self.meanwhile or self.outcomes or excepting)

    def roles(self) -> dict[str, Entity]:
        return {role: entity for role in ROLES if (entity := getattr(self, role))}


@dataclass(frozen=True)
class Meaning:
    text: str
    acts: tuple[Act, ...] = ()
    """Empty when the sentence is not understood."""


@dataclass(frozen=True)
class Vocabulary:
    """The words that come from knowledge, beside the parser's own lexicon."""

    things: frozenset[str] = frozenset()
    people: frozenset[str] = frozenset()
    places: frozenset[str] = frozenset()
    verbs: frozenset[str] = frozenset()
    """Base forms: the verbs of skills, and actions that were taught or watched."""
    plans: frozenset[str] = frozenset()
