"""The therapist's commands in plain words.

Only a whole utterance counts, so that a patient's "I used to skip to school" skips nothing.
"""

import math
import re
from collections.abc import Iterable

from tandem_core.names import plain
from tandem_therapy.controls import STRIDE, SWIVEL, Command, Order

_THIS = r"(?: (?:the |this |that |our )?(?:session|step|one|part|bit|question)| it| this| that)?"
_PHRASES = {
    # A bare "pause", "wait" or "hold on" is the emergency stop, which pauses a session too.
    Command.PAUSE: rf"pause{_THIS}|(?:let's )?(?:take|have) a (?:break|rest)",
    Command.CONTINUE: rf"(?:continue|resume|proceed|(?:go|carry) on)(?: with)?{_THIS}"
    r"|keep going|go ahead|(?:we are|we're|i am|i'm) ready",
    Command.REPEAT: rf"repeat{_THIS}|(?:(?:say|do|play|show){_THIS} )?"
    r"(?:again|once more|once again|one more time)",
    Command.SKIP: rf"skip{_THIS}|(?:(?:go|skip|move on) to (?:the )?)?next{_THIS}|move on",
    Command.BACK: rf"(?:go )?back(?: (?:a|one) step)?"
    rf"|(?:go (?:back )?to (?:the )?)?previous{_THIS}",
    Command.END: r"(?:end|finish|quit|cancel|close) (?:the |this |our )?session"
    r"|(?:that is|that's) (?:all|enough) for today|the session is (?:over|finished)",
    Command.START: r"(?:let's )?(?:start|begin)(?: (?:the |this |our )?session)?",
    Command.APPROACH: r"(?:come|walk) (?:here|over here|closer|to me|towards me)"
    r"|(?:go to|walk to|walk towards|approach) the (?:nearest )?(?:patient|person)",
}
_NUMBERS = {"a": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "half a": 0.5}
_AMOUNT = rf"(?P<n>{'|'.join(_NUMBERS)}|\d+(?:\.\d+)?) (?P<unit>step|met(?:re|er)|degree)s?"
_WALK = re.compile(
    r"(?P<verb>walk|move|step|go|come|take)(?: a (?:little|bit))?"
    r"(?: (?P<way>forwards?|ahead|straight on|back(?:wards?)?))?(?: a (?:little|bit))?"
)
_TURN = re.compile(
    r"turn(?P<small> a (?:little|bit))?(?: to (?:the|your))? (?P<way>left|right|a?round)"
    r"(?P<slight> a (?:little|bit))?"
)
_START = (
    r"(?:(?:let's|let us|we will|we'll|i want to|i would like to|shall we) )?"
    r"(?:start|begin|run|do|play|have|open)(?: with)? (?:the |a |our |some )?"
    r"(?:session (?:called )?)?"
)
_ASKS_FOR_LIST = re.compile(r"(?:what|which|list|tell me)(?: \w+){0,3} sessions(?: \w+){0,4}")
_ASKS_FOR_STATUS = re.compile(
    r"what are you doing|where are we|(?:what|which) step (?:is this|are we on)"
)


def bare(text: str, robot: str = "") -> str:
    """Without punctuation, courtesies and the robot's name."""
    words = " ".join(re.sub(r"(?!(?<=\d)\.\d)[^\w']", " ", plain(text)).split())
    padding = rf"ok|okay|please|now|then|well|so|robot|thanks|thank you|{re.escape(plain(robot))}"
    opening = rf"^(?:(?:{padding}|(?:can|could|would|will) (?:you|we)) )+"
    return re.sub(rf"(?: (?:{padding}))+$", "", re.sub(opening, "", words))


def order_in(words: str, sessions: Iterable[str]) -> Order | None:
    """`words` are `bare`."""
    for command, phrases in _PHRASES.items():
        if re.fullmatch(phrases, words):
            return Order(command)
    if found := re.fullmatch(r"(?:go|skip|jump)(?: back)? to step (\d{1,4})", words):
        return Order(Command.JUMP, (found[1],))
    for name in sessions:
        short = re.escape(re.sub(r"^the | session$", "", bare(name)))
        if re.fullmatch(rf"{_START}{short}(?: session)?|(?:the )?{short} session", words):
            return Order(Command.START, (name,))
    if found := re.fullmatch(r"(?:start|begin|run) (?:the |a |our )?(.+) session", words):
        return Order(Command.START, (found[1],))  # so that the answer names those that there are
    return _steering(words)


def asks_for_list(words: str) -> bool:
    return bool(_ASKS_FOR_LIST.fullmatch(words))


def asks_for_status(words: str) -> bool:
    return bool(_ASKS_FOR_STATUS.fullmatch(words))


def _steering(words: str) -> Order | None:
    amount = re.search(rf" (?:by )?{_AMOUNT}\b", words)
    rest = words.replace(amount[0], "") if amount else words
    count, unit = (
        (float(_NUMBERS.get(amount["n"], amount["n"])), amount["unit"]) if amount else (1, "")
    )
    if (walk := _WALK.fullmatch(rest)) and unit != "degree":
        back = (walk["way"] or "").startswith("back")
        # "Go back two steps" may be about the session, and walking backwards is blind.
        if (walk["way"] or walk["verb"] == "walk") and not (back and walk["verb"] == "go"):
            metres = count * (1.0 if unit.startswith("met") else STRIDE)
            return Order(Command.WALK, (f"{-metres if back else metres:g}",))
    if (turn := _TURN.fullmatch(rest)) and unit in ("", "degree"):
        usual = math.pi if turn["way"].endswith("round") else math.pi / 2
        angle = SWIVEL if turn["small"] or turn["slight"] else usual
        angle = math.radians(count) if unit else angle
        return Order(Command.TURN, (f"{-angle if turn['way'] == 'right' else angle:.4f}",))
    return None
