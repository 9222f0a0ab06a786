"""What one robot can do: its skills, and the programs that are built on them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import TABLE
from tandem_core.meaning import Vocabulary
from tandem_core.names import listed, plain
from tandem_core.program import Program, Step, fill
from tandem_core.skill import Resource, Skill
from tandem_core.workspace import PERSON
from tandem_core.world import World

DEEPEST_CALL = 32

_PREPOSITIONS = {"person": "to", "source": "from", "destination": "on", "instrument": "with"}

_PLACING = frozenset({"put", "put down", "release", "drop", "place", "set", "set down", "stack"})


@dataclass(frozen=True)
class Repertoire:
    skills: Mapping[str, Skill]
    programs: Mapping[str, Program]
    """By plain name. A skill hides a program of the same name."""

    def find(self, name: str) -> Skill | Program:
        found = self.skills.get(plain(name)) or self.programs.get(plain(name))
        if found is None:
            raise SkillFailed(Failure.UNKNOWN_SKILL, name)
        return found

    def for_verb(self, verb: str) -> Skill | Program | None:
        """What a verb means. What was taught goes before a skill's other verbs."""
        wanted = plain(verb)
        synonyms = (skill for skill in self.skills.values() if wanted in skill.verbs)
        return self.skills.get(wanted) or self.programs.get(wanted) or next(synonyms, None)

    def vocabulary(self, world: World) -> Vocabulary:
        """The words that the robot knows now, so that one just taught works at once."""
        plans = [program for program in self.programs.values() if program.roles]
        actions = [program.name for program in self.programs.values() if not program.roles]
        verbs = [verb for skill in self.skills.values() for verb in skill.verbs]
        names = [name for thing in world.library.things for name in (*thing.names, thing.type)]
        roles = [role for plan in plans for role in plan.roles]
        site = world.site
        names += [name for kind, things in site.categories.items() for name in (kind, *things)]
        nicknames = [name for name, proper in site.names.items() if name != plain(proper)]
        return Vocabulary(
            things=frozenset(filter(None, names)),
            people=frozenset([*world.people, *roles, *site.people]),
            places=frozenset([*world.workspace.places, *site.rooms, *site.places, *nicknames]),
            verbs=frozenset([*verbs, *actions, *world.library.actions]),
            plans=frozenset(plan.name for plan in plans),
        )

    def lacks(self, name: str) -> list[str]:
        """What running `name` calls for, and this robot has not got."""
        known = self.programs.keys() | self.skills.keys()
        return [call for call in self.calls(name) if call not in known]

    def resources(self, name: str) -> frozenset[Resource]:
        skills = [self.skills[call] for call in self.calls(name) if call in self.skills]
        return frozenset(resource for skill in skills for resource in skill.resources)

    def calls(self, name: str) -> Iterator[str]:
        """`name`, and all that running it may call."""
        names = [plain(name)]
        for called in names:  # grows as it is read
            yield called
            if called not in self.skills and called in self.programs:
                names += [call for call in self.programs[called].calls if call not in names]

    def describe(self, step: Step, world: World, values: Mapping[str, str] | None = None) -> str:
        """A step as a command, such as "put the toy on the left"."""
        if step.says:
            return step.says
        if step.do:
            skill = self.skills.get(plain(step.do))
            aimed = (verb for verb in (skill.verbs if skill else ()) if verb.endswith(" at"))
            verb = next(aimed, step.do.removesuffix("_to").replace("_", " ") if skill else step.do)
            return command(verb, fill(step.arguments, values or {}), world)
        if parts := step.parts:
            return listed([self.describe(part, world, values) for part in parts])
        if step.retry:
            return "try again"
        return f"wait {step.wait:g} seconds" if step.wait is not None else "wait"

    def describe_remedy(self, program: Program, world: World, values: Mapping[str, str]) -> str:
        """Such as "open the door and try again"."""
        steps = [self.describe(step, world, values) for step in program.steps]
        if program.remedy and program.remedy.then == "retry":
            return listed([*steps, "try again"])
        return f"{listed(steps)} instead" if steps else "leave that step out"


def command(verb: str, arguments: Mapping[str, str], world: World) -> str:
    words = [verb]
    for role, value in sorted(arguments.items(), key=lambda pair: pair[0] != "object"):
        if role == "destination":
            words.append(place_words(value, world, towards=verb not in _PLACING))
        elif role == "object" or role in _PREPOSITIONS:
            words.append(f"{_PREPOSITIONS.get(role, '')} {noun(value, world)}".strip())
        else:
            words.append(f'"{value}"')
    return " ".join(words)


def noun(reference: str, world: World) -> str:
    """Such as "the toy". A person needs no article."""
    if reference in world.people:
        return reference
    return f"the {world.name(reference).removeprefix('$')}"


def place_words(place: str, world: World, towards: bool = False) -> str:
    """Such as "on the left". A bare spot is spoken of by the place nearest to it."""
    if place == PERSON or place in world.people:
        return f"{'to' if towards else 'with'} {'you' if place == PERSON else place}"
    spot = world.workspace.spot_called(place)
    if spot is not None:
        place = world.workspace.place_at(world.workspace.point(spot)) or TABLE
    return f"{'to' if towards else 'in' if place == 'middle' else 'on'} {noun(place, world)}"
