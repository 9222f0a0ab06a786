"""Putting a body together from its file, its URDF and its hands."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_core.profile import Profile
from tandem_description import urdf
from tandem_description.body import CAMERA, Arm, Body, Controller, Hand, Pad
from tandem_description.files import BodyFile, ControllerEntry, HandFile, Mount, Part
from tandem_description.tree import BASE, Joint, Link, link_poses, pose


def body_of(profile: Profile) -> Body:
    return load_body(profile.file(profile.body))


def load_body(path: Path) -> Body:
    file = schema.load(BodyFile, path)
    links = _with_shapes(_grounded(file, path), file, path)
    for name, entry in file.controllers.items():
        _check(entry.joints, _joints(links), path, f"controllers.{name}.joints")
    _check([file.head.controller], file.controllers, path, "head.controller")
    links.append(_mounted(Link(CAMERA), file.head.camera, links, path, "head.camera"))
    groups, arms, rest = dict(file.controllers), {}, dict(file.rest)
    for name, arm in file.arms.items():
        _check(arm.controllers, file.controllers, path, f"arms.{name}.controllers")
        hand, group, parts = _hand(f"{name}_hand", _hand_file(arm.hand, path.parent))
        links += [_mounted(parts[0], arm.mount, links, path, f"arms.{name}.mount"), *parts[1:]]
        groups[hand.name] = group
        arms[name] = Arm(name, arm.controllers, hand)
        rest = dict(zip(group.joints, hand.closed, strict=True)) | rest
    driven = [joint for group in groups.values() for joint in group.joints]
    for names, what in ((driven, "joint"), ([link.name for link in links], "link")):
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise BadInput(f"the {what} {twice[0]!r} appears twice", path)
    joints = _joints(links)
    _check_posture(rest, joints, path, "rest")
    links = _pruned([_driven(link, groups, rest) for link in links], arms.values())
    return Body(
        name=file.name,
        approximate=file.approximate,
        links={link.name: link for link in links},
        controllers={name: Controller(g.joints, g.acceleration) for name, g in groups.items()},
        arms=arms,
        head=file.head.controller,
        rest={n: rest.get(n, min(max(0.0, joints[n].lower), joints[n].upper)) for n in driven},
    )


def _check(names: Iterable[str], known: Collection[str], path: Path, place: str) -> None:
    for name in names:
        if name not in known:
            raise BadInput(f"there is no {name!r}; {schema.did_you_mean(name, known)}", path, place)


def _check_posture(
    posture: Mapping[str, float], joints: Mapping[str, Joint], path: Path, place: str
) -> None:
    _check(posture, joints, path, place)
    for name, position in posture.items():
        lower, upper = joints[name].lower, joints[name].upper
        if not lower <= position <= upper:
            cause = f"{position:g} is outside the joint's limits, {lower:g} to {upper:g}"
            raise BadInput(cause, path, f"{place}.{name}")


def _joints(links: Iterable[Link]) -> dict[str, Joint]:
    return {link.joint.name: link.joint for link in links if link.joint}


def _grounded(file: BodyFile, path: Path) -> list[Link]:
    """The URDF's links, standing on our `base_link`. One of its own by that name is renamed."""

    def own(name: str) -> str:
        return f"{file.name}_{name}" if name == BASE else name

    root, *others = (
        replace(link, name=own(link.name), parent=own(link.parent))
        for link in urdf.read(urdf.locate(file.urdf, path.parent))
    )
    return [Link(BASE), replace(root, parent=BASE, origin=file.root.pose), *others]


def _with_shapes(links: list[Link], file: Part, path: Path) -> list[Link]:
    poses = link_poses(links, {})
    _check(file.shapes, poses, path, "shapes")
    return [
        replace(link, shapes=tuple(entry.shape(poses[link.name]) for entry in entries))
        if (entries := file.shapes.get(link.name)) is not None
        else link
        for link in links
    ]


def _mounted(link: Link, mount: Mount, links: list[Link], path: Path, place: str) -> Link:
    poses = link_poses(links, {})
    _check([mount.link], poses, path, f"{place}.link")
    return replace(link, parent=mount.link, origin=np.linalg.inv(poses[mount.link]) @ mount.pose)


def _hand_file(name: str, folder: Path) -> Path:
    """Beside the body file or, failing that, one of the hands that come with Tandem."""
    own, common = urdf.locate(name, folder), shipped("config", "bodies") / name
    return common if common.exists() and not own.exists() else own


def _hand(name: str, path: Path) -> tuple[Hand, ControllerEntry, list[Link]]:
    """A hand, its controller and its links, with `name` before the name of each link and joint."""
    file = schema.load(HandFile, path)
    links = _with_shapes(urdf.read(urdf.locate(file.urdf, path.parent)), file, path)
    _check_posture(file.open, _joints(links), path, "open")
    _check_posture(file.closed, _joints(links), path, "closed")

    def pad(mount: Mount) -> Pad:
        at = _mounted(Link("pad"), mount, links, path, "pads").origin[:3, 3]
        return Pad(f"{name}_{mount.link}", tuple(at.tolist()))

    named = [
        replace(
            link,
            name=f"{name}_{link.name}",
            parent=f"{name}_{link.parent}",
            joint=link.joint and replace(link.joint, name=f"{name}_{link.joint.name}"),
        )
        for link in [*links, Link("centre", links[0].name, pose(file.centre))]
    ]
    hand = Hand(
        name=name,
        centre=named[-1].name,
        links=tuple(link.name for link in named),
        open=tuple(file.open.values()),
        closed=tuple(file.closed[joint] for joint in file.open),
        pads=tuple(tuple(map(pad, side)) for side in file.pads),
        force=file.force,
    )
    joints = tuple(f"{name}_{joint}" for joint in file.open)
    group = ControllerEntry(joints=joints, velocity=file.velocity, acceleration=file.acceleration)
    return hand, group, named


def _driven(link: Link, groups: Mapping[str, ControllerEntry], rest: Mapping[str, float]) -> Link:
    """A joint keeps to its controller's speed. One that has no controller is fixed at rest."""
    if joint := link.joint:
        for group in groups.values():
            if joint.name in group.joints:
                velocity = min(joint.velocity or group.velocity, group.velocity)
                return replace(link, joint=replace(joint, velocity=velocity))
    return replace(link, origin=link.in_parent(rest), joint=None)


def _pruned(links: list[Link], arms: Iterable[Arm]) -> list[Link]:
    """Without the frames that lead to nothing, of which a maker's URDF may have hundreds."""
    needed = {CAMERA, *(name for arm in arms for name in arm.hand.links)}
    for link in reversed(links):
        if link.shapes or link.joint or link.name in needed:
            needed |= {link.name, link.parent}
    return [link for link in links if link.name in needed]
