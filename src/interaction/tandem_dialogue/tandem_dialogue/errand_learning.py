"""Learning a command on a robot that works out its own steps, from other commands in words.

Nothing is done during the lesson, since the robot would drive away from its teacher.
"""

import re
from collections.abc import Mapping

from tandem_core.meaning import UNKNOWN, Act, Entity, Talk
from tandem_core.program import Program, Step
from tandem_core.turns import Stance, State
from tandem_dialogue.conversation import Abandoned, Cannot, Conversation
from tandem_dialogue.floor import Utterance
from tandem_language import parse

ERRAND = "errand"
"""The skill that carries out a command in words."""

_WAYS_OUT = Stance(State.ASKING, suggestions=("It is finished.", "Never mind."))


async def learn(talk: Conversation, act: Act, word: str, opening: str) -> None:
    roles = {role: entity for role, entity in act.roles().items() if role != "instrument"}
    talk.say(opening, "Nobody has taught me that word.")
    steps: list[Step] = []
    while (said := await talk.listen(_WAYS_OUT)).action != Talk.FINISH:
        if said.action == Talk.CANCEL:
            raise Abandoned
        if await talk.aside(said):
            continue
        if said.act is None or said.action in tuple(Talk):
            talk.insist(said, f'Tell me the next step of "{word}"')
        elif step := _step(talk, said, roles):
            steps.append(step)
            talk.say("And then?")
    if not steps:
        raise Cannot(f'You told me no step, so I still don\'t know what "{word}" means.')
    program = Program(name=word, arguments=tuple(roles), steps=tuple(steps), taught=talk.taught)
    await talk.robot.save([program])


def _step(talk: Conversation, said: Utterance, roles: Mapping[str, Entity]) -> Step | None:
    """A whole sentence is one step, so that its "it" and "them" keep their meaning."""
    sentences = re.split(r"(?<=[.!?])\s+", said.text.strip())
    ends = [parse(sentence).acts[-1:] == (Act(Talk.FINISH),) for sentence in sentences]
    text = " ".join(s for s, is_end in zip(sentences, ends, strict=True) if not is_end)
    talk.floor.drop_clauses()
    if any(ends):
        talk.floor.put_back(Utterance(said.text, Act(Talk.FINISH)))
    for act in parse(text, talk.vocabulary).acts:
        if act.action == UNKNOWN:
            talk.say(f'I don\'t know what "{act.lemma}" means. I have left that step out.')
            return None
    command = text.replace("$", "$$")
    given: dict[str, str] = {}
    for role, entity in roles.items():
        words = r"\s+".join(map(re.escape, entity.name.split()))
        named = re.compile(rf"\b(?:(?:the|an?)\s+)?(?<!\$){words}\b", re.IGNORECASE)
        command, count = named.subn(f"${role}", command)
        given |= {role: f"${role}"} if count else {}
    # A value that began with "$" would be taken for an argument of the program.
    command = f"Please {command}" if command.startswith("$") else command
    says = (command[:1].lower() + command[1:]).rstrip(".!").replace("$", "the ")
    return Step(do=ERRAND, arguments={"command": command, **given}, says=says)
