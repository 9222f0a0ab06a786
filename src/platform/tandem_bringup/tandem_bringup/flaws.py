"""Names in a scenario that stand for nothing, found before anything starts."""

from collections.abc import Collection, Iterator
from pathlib import Path

from tandem_bringup.scenario import Cue, Deed, Prop, Scenario
from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.names import ROBOT, plain
from tandem_core.profile import Profile
from tandem_core.schema import did_you_mean
from tandem_core.site import Site
from tandem_core.workspace import PERSON

Location = list[str | int]
Flaws = Iterator[tuple[Location, str]]


def refuse_flaws(
    scenario: Scenario, profile: Profile, site: Site, path: Path, depth: int = 0
) -> None:
    """`depth` is the number of `then`s that lead to this part of the file."""
    for location, cause in _Reading(scenario, profile, site).flaws():
        raise BadInput(cause, path, schema.place_in(path, ["then"] * depth + location))


class _Reading:
    def __init__(self, scenario: Scenario, profile: Profile, site: Site) -> None:
        self._scenario = scenario
        self._profile = profile
        self._site = site
        self._ids: list[str] = []

    def flaws(self) -> Flaws:
        scenario = self._scenario
        for number, person in enumerate(scenario.people):
            if plain(person.name) in (ROBOT, *map(plain, scenario.names[:number])):
                yield ["people", number], f"the name {person.name!r} is taken"
            yield from self._place(person.at, ["people", number, "at"])
        for number, prop in enumerate(scenario.things):
            yield from self._admit(prop, ["things", number])
        for number, cue in enumerate(scenario.steps):
            yield from self._cue(cue, ["steps", number])

    def _cue(self, cue: Cue, here: Location) -> Flaws:
        if cue.add:
            yield from self._admit(cue.add, [*here, "add"])
        if cue.stage and cue.stage.action == "add":
            self._ids.append(cue.stage.object)
        if cue.operate:
            nodes = [*self._profile.nodes, *self._profile.drivers, *self._profile.emulators]
            yield from _unknown("node", cue.operate.node, nodes, [*here, "operate", "node"])
        for name in cue.check or ():
            yield from _unknown("thing", name, self._ids, [*here, "check", name])
        if cue.do:
            yield from self._deed(cue.do, [*here, "do"])

    def _deed(self, deed: Deed, here: Location) -> Flaws:
        if not self._scenario.people:
            yield here, "nobody is there to do this; list someone under `people`"
        yield from _unknown("person", deed.who, self._scenario.names, [*here, "who"])
        yield from _unknown("thing", deed.object, self._ids, [*here, "object"])
        yield from _unknown("thing", deed.other, self._ids, [*here, "with"])
        if deed.to not in self._ids:
            yield from self._place(deed.to, [*here, "to"])

    def _admit(self, prop: Prop, here: Location) -> Flaws:
        if prop.id in self._ids:
            yield [*here, "id"], f"the id {prop.id!r} is taken"
        yield from self._place(prop.at, [*here, "at"])
        self._ids.append(prop.id)

    def _place(self, place: str, here: Location) -> Flaws:
        workspace = self._profile.workspace
        if self._site.map or not workspace.places:
            if self._site.pose_of(place) is None:
                yield from _unknown("place", place, [*self._site.names, PERSON], here)
        elif (spot := workspace.spot_called(place)) is None:
            yield from _unknown("place", place, [*workspace.places, PERSON], here)
        elif max(map(abs, spot)) >= 10:
            yield here, f"[u, v] = {list(spot)} is far off the table"


def _unknown(what: str, name: str, known: Collection[str], here: Location) -> Flaws:
    if name and name not in known:
        yield here, f"no {what} is called {name!r}; {did_you_mean(name, known)}"
