"""The words that say how a skill is to be done: with which hand, and at what pace."""

from collections.abc import Collection

from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import listed, plain
from tandem_description import Body

PACES = {"slowly": 0.4, "quickly": 1.3}


def choice(argument: str, word: str, known: Collection[str]) -> str:
    if plain(word) not in known:
        detail = f"the {argument} can be {listed(list(known), 'or')}, and not {word}"
        raise SkillFailed(Failure.BAD_ARGUMENTS, argument, detail)
    return plain(word)


def sides(body: Body, hand: str) -> list[str]:
    """The arms that `hand` stands for. An empty name is whichever suits."""
    arms = list(body.arms)
    if not hand:
        return [""]
    if len(arms) == 1 and plain(hand) in {"left", "right", "both"} - {*arms}:
        raise SkillFailed(Failure.BAD_ARGUMENTS, "hand", "I have only one hand")
    return arms if choice("hand", hand, [*arms, "both"]) == "both" else [plain(hand)]


def one_side(body: Body, hand: str) -> str:
    side, *others = sides(body, hand)
    if others:
        raise SkillFailed(Failure.BAD_ARGUMENTS, "hand", "that is done with one hand")
    return side


def speed(pace: str) -> float:
    """As a share of the usual."""
    return PACES[choice("pace", pace, PACES)] if pace else 1.0
