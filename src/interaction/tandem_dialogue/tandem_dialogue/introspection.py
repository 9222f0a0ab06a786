"""Questions about the robot itself, and pleasantries."""

from tandem_core.library import Item
from tandem_core.meaning import Act
from tandem_core.names import listed, plain
from tandem_core.phrasing import STOPPED, sentence
from tandem_core.program import Program
from tandem_core.skill import Skill
from tandem_dialogue import playing
from tandem_dialogue.conversation import Cannot, Conversation
from tandem_language import third_person


async def abilities(talk: Conversation, _: Act) -> None:
    repertoire, library = talk.robot.repertoire(), talk.world.library
    able = [p for p in repertoire.programs.values() if not playing.inability(talk, p)]
    lists = {
        "I can {}.": sorted(name.replace("_", " ") for name in repertoire.skills if name != "say"),
        "I was taught to {}.": sorted(p.name for p in able if not p.roles),
        "I recognise it when people {}.": sorted(library.actions),
        "Together we can do {}.": sorted(f'"{p.name}"' for p in able if p.roles),
    }
    words = [form.format(listed(names)) for form, names in lists.items() if names]
    words += [
        f'I cannot do "{program.name}": {playing.inability(talk, program)}.'
        for program in repertoire.programs.values()
        if program not in able
    ]
    teach = 'To teach me, say "watch my actions", "learn a shared plan", or give a new command.'
    talk.say(" ".join([*words, teach]))


async def can_do(talk: Conversation, act: Act) -> None:
    meant = _meaning(talk, act.topic)
    if isinstance(meant, Program) and (reason := playing.inability(talk, meant)):
        talk.say(f"No, because {reason}.", sentence(reason))
    elif meant:
        talk.say("Yes, I can.")
    elif plain(act.topic) in talk.world.library.actions:
        talk.say("No. I recognise it, but nobody has told me how to do it.")
    else:
        talk.say(f'No, I don\'t know "{act.topic}". You can teach me.')


async def explain(talk: Conversation, act: Act) -> None:
    meant, repertoire = _meaning(talk, act.topic), talk.robot.repertoire()
    remedies = {plain(each.name): each for each in talk.world.library.remedies.values()}
    if remedy := remedies.get(plain(act.topic)):
        talk.say(f'"{remedy.name}" means: {repertoire.describe_remedy(remedy, talk.world, {})}.')
    elif isinstance(meant, Skill):
        talk.say(f'"{meant.name}" is one of my own skills. {meant.summary}')
    elif meant:
        steps = []
        for step in meant.steps:
            verb, _, rest = repertoire.describe(step, talk.world).partition(" ")
            steps.append(
                f"{step.who} {third_person(verb)} {rest}" if step.who else f"{verb} {rest}"
            )
        talk.say(f'"{meant.name}" means: {", then ".join(step.strip() for step in steps)}.')
    elif showings := talk.world.library.actions.get(plain(act.topic)):
        count = "once" if len(showings) == 1 else f"{len(showings)} times"
        talk.say(f'I was shown "{act.topic}" {count}, and I recognise it when I see it.')
    else:
        raise Cannot(f'I don\'t know what "{act.topic}" means.')


async def who_taught(talk: Conversation, act: Act) -> None:
    origins = []
    for item in called(talk, act.topic):
        taught = item.taught
        parts = (
            f'{taught.by or "Someone"} taught "{item.name}"',
            taught.robot and f"to {taught.robot}",
            taught.where and f"at {taught.where}",
            taught.when and f"on {taught.when[:10]}",
        )
        origins.append(" ".join(filter(None, parts)) + ".")
    talk.say(" ".join(dict.fromkeys(origins)))


async def why(talk: Conversation, _: Act) -> None:
    talk.say(talk.because or "I have not done anything that needs a reason yet.")


async def status(talk: Conversation, _: Act) -> None:
    idle = "I am watching what you do." if talk.watching else "I am listening to you."
    talk.say(f"I am stopped. {STOPPED}" if talk.robot.stopped else talk.doing or idle)


async def repeat(talk: Conversation, _: Act) -> None:
    talk.say(talk.floor.last_said)


async def hello(talk: Conversation, _: Act) -> None:
    talk.say(f"Hello{f', {talk.speaker}' if talk.speaker else ''}. I am {talk.robot.title}.")


async def thanks(talk: Conversation, _: Act) -> None:
    talk.say("You are welcome.")


async def introduce(talk: Conversation, act: Act) -> None:
    people = talk.world.beliefs
    talk.introduced = next((name for name in people if plain(name) == plain(act.topic)), act.topic)
    talk.say(f"Hello, {talk.introduced}.")


def called(talk: Conversation, name: str) -> list[Item]:
    """What was taught under a name, which people may dress up: "the plan tidy up"."""
    forms = [plain(name)]
    for prefix in ("about ", "how to ", "to ", "the ", "shared ", "plan ", "action ", "called "):
        forms.append(forms[-1].removeprefix(prefix))
    for form in forms:
        if items := talk.world.library.called(form):
            return items
    raise Cannot(f'I don\'t know anything called "{name}".')


def _meaning(talk: Conversation, name: str) -> Skill | Program | None:
    """By its whole name or else its verb, as in "can you put the toy on the left?"."""
    repertoire, words = talk.robot.repertoire(), plain(name).split()
    starts = (" ".join(words[:length]) for length in range(len(words), 0, -1))
    return next(filter(None, map(repertoire.for_verb, starts)), None)
