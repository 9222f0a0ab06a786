"""Forgetting, renaming, and exchanging knowledge with other robots."""

from tandem_core.library import Dispute
from tandem_core.meaning import Act, Talk
from tandem_core.names import listed, plain
from tandem_core.phrasing import as_said
from tandem_core.turns import Stance, State
from tandem_dialogue import introspection, playing
from tandem_dialogue.conversation import Conversation
from tandem_dialogue.floor import Utterance

_OURS = {"mine", "my", "yours", "your", "ours", "our", "first", "old", "own"}
_THEIRS = {"theirs", "their", "other", "second", "new", "remote"}


async def forget(talk: Conversation, act: Act) -> None:
    name = introspection.called(talk, act.topic)[0].name
    await talk.robot.forget(name)
    talk.say(f'Ok, I have forgotten "{name}".')


async def rename(talk: Conversation, act: Act) -> None:
    assert act.object is not None
    name = introspection.called(talk, as_said(act.object))[0].name
    await talk.robot.rename(name, act.topic)
    talk.say(f'Ok, "{name}" is now called "{act.topic}".')


async def exchange(talk: Conversation, act: Act) -> None:
    """Sharing also takes in what others have shared, so that a dispute is settled at once."""
    send = act.action == Talk.SHARE
    ours: list[str] = []
    theirs: list[str] = []
    result = await talk.robot.sync(send, ours, theirs)
    while open_disputes := [d for d in result.disputes if d.name not in ours + theirs]:
        for dispute in open_disputes:
            (ours if await _keeps_ours(talk, dispute) else theirs).append(dispute.name)
        result = await talk.robot.sync(send, ours, theirs)
    words = []
    if send:
        words.append(
            f"I shared {_quoted(result.sent)}." if result.sent else "I had nothing new to share."
        )
    if result.received or not send:
        words.append(
            f"I learned {_quoted(result.received)}." if result.received else "I am up to date."
        )
    programs = talk.robot.repertoire().programs
    for program in filter(None, (programs.get(plain(name)) for name in result.received)):
        if reason := playing.inability(talk, program):
            words.append(f'I cannot perform "{program.name}" because {reason}.')
    words += [f"I turned down {refusal}." for refusal in result.refused]
    talk.say(" ".join(words))


async def _keeps_ours(talk: Conversation, dispute: Dispute) -> bool:
    def read(reply: Utterance) -> bool | None:
        words = set(plain(reply.text).replace(".", " ").replace(",", " ").split())
        ours, theirs = bool(words & _OURS), bool(words & _THEIRS)
        return ours if ours != theirs else None

    question = (
        f'"{dispute.name}" has two meanings. Mine is: {dispute.ours.rstrip(".")}. '
        f"The other is: {dispute.theirs.rstrip('.')}. Which should I keep, mine or the other?"
    )
    stance = Stance(State.ASKING, suggestions=("Keep yours.", "Keep the other."))
    return await talk.ask(question, read, stance)


def _quoted(names: tuple[str, ...]) -> str:
    return listed([f'"{name}"' for name in dict.fromkeys(names)])
