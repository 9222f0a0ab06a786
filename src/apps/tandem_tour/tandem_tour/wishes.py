"""What a visitor wants of the guide, from what they say."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from tandem_core.meaning import Meaning, Talk
from tandem_core.names import plain
from tandem_core.site import Site


class Want(Enum):
    LEAD = auto()
    TOUR = auto()
    ABOUT = auto()
    CHOICES = auto()
    UNKNOWN_PLACE = auto()
    NEXT = auto()
    LEAVE_OUT = auto()
    CANCEL = auto()
    PAUSE = auto()
    GO_ON = auto()
    PROGRESS = auto()
    YES = auto()
    NO = auto()


@dataclass(frozen=True)
class Wish:
    want: Want
    places: tuple[str, ...] = ()


_SHOWING = {"guide", "point", "find", "look", "inspect", "inform", Talk.WHERE, Talk.WATCH}
_ASIDES = {Talk.YES, Talk.NO, Talk.HELLO, Talk.THANKS, Talk.CANCEL}
_TALK = {
    Talk.CANCEL: Want.CANCEL,
    Talk.FINISH: Want.CANCEL,
    Talk.SKIP: Want.NEXT,
    Talk.RESUME: Want.GO_ON,
    Talk.STATUS: Want.PROGRESS,
    Talk.YES: Want.YES,
    Talk.NO: Want.NO,
}

_REFUSED = re.compile(
    r"(\b(not|never|don't|instead of|rather than|from|skip|forget|except|seen)\b)"
    r"( (want|like|to|go|see|take|show|lead|me|us|the|at|about))* $"
)
_FOR_US = re.compile(r"\b(i|i'd|we|we'd|us|let's)\b")
_ABOUT = re.compile(r"\b(tell (me|us) (\w+ )?about|what is|what's|what are|explain|describe)\b")
_WAY_TO = re.compile(r"\b(way|route) to\b")

# The parser knows commands and statements. These are the idioms of a visit.
_IDIOMS = (
    (Want.CANCEL, r"\b(cancel|end|stop|finish|leave|enough of) (the|this|our) tour\b"),
    (Want.CANCEL, r"\b(don't|not) (want|need)( \w+)? (the|this|a) tour\b"),
    (Want.TOUR, r"\btour\b|\b(show|guide|take|lead) (me|us) (a?round|everything|everywhere)\b"),
    (Want.CHOICES, r"\b(what|where|which)\b.* (to see|can (i|we) (see|go|visit)|take (me|us))\b"),
    (Want.CHOICES, r"\b(destinations|exhibits|can you show (me|us)\W*$)"),
    (Want.PROGRESS, r"\b(how (much )?f[au]r|where are we going|are we (nearly )?there)"),
    (Want.CANCEL, r"\b(good ?bye|bye|changed my mind|(have|need) to (go|leave)\W*$)"),
    (Want.PAUSE, r"\b(wait for (me|us)|slow down|not so fast|(a|one) (moment|minute|second))\b"),
    (Want.NEXT, r"\bnext( one| exhibit)?(,? please)?\W*$"),
)


def wish_in(meaning: Meaning, site: Site, engaged: bool) -> Wish | None:
    """None for what is no business of a guide's. It is `engaged` once it has made an offer."""
    text = plain(meaning.text)
    actions = {act.action for act in meaning.acts}
    deeds = actions - _ASIDES
    if places := _places_in(text, site):
        if _ABOUT.search(text) and not _WAY_TO.search(text):
            return Wish(Want.ABOUT, places)
        going = {"go", Talk.PLAY, Talk.RESUME} if engaged or _FOR_US.search(text) else set()
        asks = deeds <= _SHOWING | going or _WAY_TO.search(text)
        return Wish(Want.LEAD, places) if asks else None
    if unwanted := _mentions(text, site):
        names = tuple(site.names[found[1]] for found in unwanted)
        return None if re.search(r"\bfrom\b", text) else Wish(Want.LEAVE_OUT, names)
    teaching = {Talk.LEARN, Talk.LEARN_PLAN, Talk.LEARN_ACTION, Talk.WATCH_PLAN, Talk.NAME}
    if deeds & teaching:
        return None
    for want, idiom in _IDIOMS:
        if re.search(idiom, text):
            return Wish(want)
    for act in meaning.acts:
        if act.action == "guide":
            named = act.destination or act.object
            return Wish(Want.UNKNOWN_PLACE, (named.name,)) if named else Wish(Want.CHOICES)
    wants = [want for action, want in _TALK.items() if action in actions]
    return Wish(wants[0]) if wants and deeds <= _TALK.keys() else None


def _mentions(text: str, site: Site) -> list[re.Match[str]]:
    names = "|".join(map(re.escape, sorted(site.names, key=len, reverse=True)))
    return list(re.finditer(rf"(?<!\w)({names})s?(?!\w)", text)) if names else []


def _places_in(text: str, site: Site) -> tuple[str, ...]:
    """Those that are named and not turned down, in the order in which to visit them."""
    wanted = [
        found for found in _mentions(text, site) if not _REFUSED.search(text[: found.start()])
    ]
    names = [site.names[found[1]] for found in wanted]
    if len(wanted) == 2:
        between = text[wanted[0].end() : wanted[1].start()]
        if re.search(r"\b(no|actually|i mean|sorry)\b", between):
            del names[0]
        elif re.search(r"\b(after(?! that)|but first)\b", between):
            names.reverse()
        elif names[1] in site.rooms and re.fullmatch(r" (in|of) (the )?", between):
            del names[1]
    return tuple(dict.fromkeys(names))
