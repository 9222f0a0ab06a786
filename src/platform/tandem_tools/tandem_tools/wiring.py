"""What a node needs and provides, and where the nodes of one robot do not fit together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fnmatch import fnmatchcase

from tandem_core.errors import BadInput
from tandem_core.names import listed
from tandem_core.parameters import Declaration
from tandem_core.skill import Skill


class Kind(StrEnum):
    TOPIC = "topic"
    SERVICE = "service"
    ACTION = "action"


@dataclass(frozen=True, order=True)
class Endpoint:
    kind: Kind
    name: str
    """Relative to the robot's namespace, unless it starts with a slash."""
    type: str
    provides: bool
    """True of a publisher or a server, and false of a subscription or a client."""
    reliable: bool = True
    latched: bool = False


@dataclass(frozen=True)
class Survey:
    """What came of building one node."""

    node: str
    endpoints: tuple[Endpoint, ...] = ()
    parameters: Mapping[str, Declaration] = field(default_factory=dict)
    skills: tuple[Skill, ...] = ()
    optional: tuple[str, ...] = ()
    """Names, or glob patterns, of what it can do without."""
    error: BadInput | None = None
    """Why it could not be built, in which case nothing else is known."""

    @property
    def offers_skills(self) -> bool:
        return any(end.name == "skills" for end in self.side(provides=True))

    def side(self, *, provides: bool) -> list[Endpoint]:
        return [endpoint for endpoint in self.endpoints if endpoint.provides == provides]


def matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def unprovided(surveys: Sequence[Survey]) -> dict[tuple[Kind, str], list[str]]:
    """What no node provides, with the nodes that cannot do without it."""
    provided = {(end.kind, end.name) for survey in surveys for end in survey.side(provides=True)}
    wanting: dict[tuple[Kind, str], list[str]] = {}
    for survey in surveys:
        for kind, name in sorted({(end.kind, end.name) for end in survey.side(provides=False)}):
            if (kind, name) not in provided and not matches(name, survey.optional):
                wanting.setdefault((kind, name), []).append(survey.node)
    return dict(sorted(wanting.items()))


def mismatches(surveys: Sequence[Survey]) -> Iterator[str]:
    """Ends that share a name, and that DDS would not connect as they expect."""
    ends: dict[tuple[Kind, str], list[tuple[str, Endpoint]]] = {}
    for survey in surveys:
        for end in survey.endpoints:
            ends.setdefault((end.kind, end.name), []).append((survey.node, end))
    for (kind, name), sharing in sorted(ends.items()):
        users: dict[str, list[str]] = {}
        for node, end in sharing:
            users.setdefault(end.type, []).append(node)
        if len(users) > 1:
            views = [f"{each} for {listed(sorted(set(nodes)))}" for each, nodes in users.items()]
            yield f"the {kind} {name} has different types: {'; '.join(views)}"
        elif kind == Kind.TOPIC:
            yield from dict.fromkeys(_unheard(sharing))
        elif len(servers := [node for node, end in sharing if end.provides]) > 1:
            yield f"the {kind} {name} is served by {listed(servers)}, and either might answer"


def _unheard(sharing: Sequence[tuple[str, Endpoint]]) -> Iterator[str]:
    """A subscription may ask for less than a publisher offers, and never for more."""
    for reader, wanted in (pair for pair in sharing if not pair[1].provides):
        for writer, offered in (pair for pair in sharing if pair[1].provides):
            deaf = f"{reader} would never hear {writer} on {wanted.name}"
            if wanted.reliable and not offered.reliable:
                yield f"{deaf}: it asks for reliable delivery, and is offered best effort"
            if wanted.latched and not offered.latched:
                yield f"{deaf}: it asks for a latched topic, and is offered a volatile one"
