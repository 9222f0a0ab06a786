"""The scene as the robot, or someone else, takes it to be: data for the browser to draw."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from tandem_console.markup import Element, call, icon, tag
from tandem_core.colours import rgb
from tandem_core.facts import Fact, Relation, matching
from tandem_core.names import ROBOT
from tandem_core.profile import Profile
from tandem_core.repertoire import noun
from tandem_core.scene import Array, Kind, Thing
from tandem_core.workspace import NO_TABLE
from tandem_core.world import World
from tandem_description import Body

Json = dict[str, object]

MOST_THINGS = 200
GLIMPSE = 0.6
"""Seconds for which something may be out of view before it is drawn so. Sensors drop frames."""
ELSEWHERE = 0.05
"""Metres by which a belief must be out to be marked as false."""
SOLES = ("l_sole", "r_sole")
"""As REP 120 names them."""


def has_table(profile: Profile) -> bool:
    """A robot that drives has a workspace only for its arms, with no table fixed before it."""
    return profile.workspace != NO_TABLE and profile.base is None


def light_of(link: str) -> str:
    """Which light a link is, such as "eyes" for `eyes_light` and "feet" for `l_feet_light`."""
    found = re.fullmatch(r"(?:[lr]_)?([a-z][a-z0-9]*)_light", link)
    return found[1] if found else ""


def room(profile: Profile, body: Body | None) -> Json:
    workspace = profile.workspace
    return {
        "table": has_table(profile),
        "base": profile.base.radius if profile.base else 0,
        "height": workspace.table_height,
        "near": workspace.near - workspace.table_margin,
        "far": workspace.far_edge,
        "halfWidth": max(0.7, workspace.half_width + 0.3),
        "reach": [workspace.near, workspace.far, workspace.half_width],
        "places": {name: workspace.point(spot) for name, spot in workspace.places.items()},
        "shapes": [
            {"kind": shape.kind, "size": shape.size, "grey": shape.grey, "light": light_of(link)}
            for link, shape in (body.shapes if body else ())
        ],
    }


def posture(body: Body, joints: Mapping[str, float]) -> object:
    """The top three rows of each shape's pose."""
    poses = body.shape_poses(joints)
    if all(sole in body.links for sole in SOLES):
        stand = _standing(body.link_poses(joints))
        poses = [stand @ pose for pose in poses]
    return np.round([pose[:3].ravel() for pose in poses], 4).tolist()


def _standing(links: Mapping[str, Array]) -> Array:
    """What puts the lower foot flat on the floor, so that bent knees lower the body."""
    soles = [links[name] for name in SOLES]
    # A foot that is lifted by a few centimetres bears no weight.
    lift = (soles[0] - soles[1])[:3, 3] @ (soles[0] + soles[1])[:3, 2] / 2
    share = float(np.clip(0.5 - lift / 0.04, 0, 1))
    borne = share * soles[0] + (1 - share) * soles[1]
    left, _, right = np.linalg.svd(borne[:3, :3])
    stand = np.eye(4)
    stand[:3, :3] = (left @ right).T
    stand[:3, 3] = -stand[:3, :3] @ (soles[0] + soles[1])[:3, 3] / 2
    stand[2, 3] -= min((stand @ sole)[2, 3] for sole in soles)
    return stand


def believers(believed: Iterable[Thing], world: World) -> list[str]:
    """The people who are here, and those who were."""
    return sorted({*world.people, *(thing.agent for thing in believed)} - {ROBOT, ""})


def things(world: World, believed: Sequence[Thing]) -> list[Thing]:
    """Where the robot sees each thing or, failing that, where it has worked out that it is."""
    inferred = {thing.id: thing.position for thing in believed if thing.agent == ROBOT}
    return [
        replace(thing, position=inferred.get(thing.id, thing.position))
        if thing.age > GLIMPSE
        else thing
        for thing in world.scene.objects()[:MOST_THINGS]
    ]


def perspectives(world: World, believed: Sequence[Thing], robot: str) -> Json:
    """For each agent, the things as they believe them to be."""
    known = {thing.id: thing for thing in things(world, believed)}
    views = {ROBOT: [_thing(thing, world, ROBOT, robot) for thing in known.values()]}
    views |= {person: [] for person in believers(believed, world)}
    for belief in believed:
        if belief.agent in views.keys() - {ROBOT} and belief.id in known:
            thing = known[belief.id]
            # What is in a hand is drawn there, since beliefs keep only where things come to rest.
            held = matching(world.beliefs.get(belief.agent, ()), "?", Relation.HOLDS, thing.id)
            false = math.dist(belief.position, thing.position) > ELSEWHERE and not (
                held and held[0] in world.facts
            )
            placed = replace(thing, position=belief.position if false else thing.position, age=0)
            drawn = _thing(placed, world, belief.agent, robot)
            views[belief.agent].append(drawn | {"reallyAt": _mm(thing.position) if false else None})
    return dict(views)


def people(world: World) -> list[Json]:
    return [
        {"id": part.id, "agent": part.agent, "kind": part.kind, **_pose(part)}
        for part in world.scene
        if part.kind != Kind.OBJECT and part.agent != ROBOT and part.age <= GLIMPSE
    ]


def controls(robot: str, persons: Sequence[str], present: Sequence[str], acts: bool) -> Element:
    """Each page makes its own choices among these, and its script reads them."""
    switch = tag(
        ".switch",
        tag("span", "World of"),
        (
            tag(
                "label",
                tag("input", type="radio", name="believer", value=name, checked=name == ROBOT),
                tag("span", robot if name == ROBOT else name),
                key=name,
            )
            for name in (ROBOT, *persons)
        ),
        role="radiogroup",
        aria_label="Whose beliefs to show",
    )
    return tag(".scene-controls", switch, _part(persons, present) if acts else None)


def _part(persons: Sequence[str], present: Sequence[str]) -> Element:
    choice = tag("select", (tag("option", name, value=name, key=name) for name in persons))
    doors = (
        tag(
            "button.round.quiet",
            icon("logout" if name in present else "login"),
            does=call("walk", who=name, out=name in present),
            aria_label=(label := "Leave the room" if name in present else "Come back"),
            title=label,
            data_person=name,
            key=f"door {name}",
        )
        for name in persons
    )
    newcomer = tag(
        "form.sheet",
        tag("header", tag("h2", "Someone else comes to the table")),
        tag(
            ".inline",
            tag("input", name="who", aria_label="Name", placeholder="Name", required=True),
            tag("button.primary", "Come in"),
        ),
        does=call("enter"),
        id="newcomer",
        popover=True,
        data_clears=True,
        key="newcomer",
    )
    add = tag(
        "button.round.quiet",
        icon("person_add_alt"),
        popovertarget="newcomer",
        aria_label="Add a person",
        title="Add a person",
        key="add",
    )
    you = tag("label", tag("span", "You are"), choice, key="you") if persons else None
    return tag(".part", you, doors, add, newcomer)


def _thing(thing: Thing, world: World, believer: str, robot: str) -> Json:
    facts = world.beliefs.get(believer, frozenset())
    covered = bool(matching(facts, predicate=Relation.COVERS, to=thing.id))
    return {
        "id": thing.id,
        "name": world.name(thing.id),
        "named": thing.id in world.records,
        "note": _note(thing, facts, world, robot),
        "shape": thing.shape,
        "colour": rgb(thing.colour),
        "unseen": thing.age > GLIMPSE and not covered,
        "covered": covered,
        "covers": bool(matching(facts, thing.id, Relation.COVERS)),
        **_pose(thing),
    }


def _note(thing: Thing, facts: Iterable[Fact], world: World, robot: str) -> str:
    for fact in matching(facts, predicate=Relation.COVERS, to=thing.id):
        return f"under {noun(fact.subject, world)}"
    for fact in matching(facts, thing.id, Relation.COVERS):
        return f"over {noun(fact.object, world)}"
    for fact in matching(facts, predicate=Relation.HOLDS, to=thing.id):
        return f"held by {robot if fact.subject == ROBOT else fact.subject}"
    for fact in matching(facts, thing.id, Relation.IS_WITH):
        return f"with {fact.object}"
    return "out of view" if thing.age > GLIMPSE else ""


def _pose(thing: Thing) -> Json:
    turn = [round(part, 2) for part in thing.orientation]
    return {"at": _mm(thing.position), "turn": turn, "size": _mm(thing.size)}


def _mm(lengths: Iterable[float]) -> list[float]:
    return [round(length, 3) for length in lengths]
