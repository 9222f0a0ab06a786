"""The timelines of a `.xar` behaviour. Its boxes' scripts are never looked at."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tandem_core.errors import BadInput
from tandem_core.xml_text import parse_xml
from tandem_therapy.choregraphe.timeline import Handle, Key, Shape, Timeline
from tandem_therapy.limits import is_hand

_SHAPES = {text: shape for shape in Shape for text in (shape.name.lower(), str(shape.value))}


def timelines(text: str, source: str) -> list[Timeline]:
    root = parse_xml(text, source)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    found = []
    for box in root.iter("Box"):
        name = (box.get("name") or box.findtext("name") or "").strip()
        for timeline in box.findall("Timeline"):
            try:
                keys = _keys(timeline) if timeline.get("enable") != "0" else {}
            except ValueError as error:
                raise BadInput(str(error), source, f"box {name!r}") from error
            if keys:
                found.append(Timeline(name, f"box {name!r}", keys))
    if not found:
        raise BadInput("has no Timeline box that moves a joint", source)
    return found


def _keys(timeline: Element) -> dict[str, list[Key]]:
    rate = _number(timeline, "fps", 25)
    if rate <= 0:
        raise ValueError("`fps` must be above zero")
    first, last = _number(timeline, "start_frame", 1), _number(timeline, "end_frame", -1)
    skipped = max(0.0, first - 1)
    keys = {}
    for curve in timeline.findall("ActuatorList/ActuatorCurve"):
        joint = curve.get("actuator", "")
        if curve.get("mute") in ("1", "true"):
            continue
        if joint in keys:
            raise ValueError(f"{joint} has two curves")
        played = [
            key
            for key in _curve(curve, joint, rate, skipped)
            if key.time >= 0 and (last < 0 or key.time <= (last - skipped) / rate)
        ]
        if played:
            keys[joint] = sorted(played, key=lambda key: key.time)
    return keys


def _curve(curve: Element, joint: str, rate: float, skipped: float) -> Iterator[Key]:
    """Unit 0 is degrees and 1 a share. Old files give none, or -1."""
    unit = curve.get("unit")
    scale = 1.0 if unit == "1" or (unit != "0" and is_hand(joint)) else math.pi / 180
    for key in curve.findall("Key"):
        handles = {}
        for tangent in key.findall("Tangent"):
            shape = tangent.get("interpType", "")
            if shape not in _SHAPES:
                raise ValueError(f"{joint} has a tangent of the unknown type {shape!r}")
            handles[tangent.get("side")] = Handle(
                _SHAPES[shape],
                _number(tangent, "abscissaParam", 0) / rate,
                _number(tangent, "ordinateParam", 0) * scale,
            )
        time, position = (_number(key, "frame") - skipped) / rate, _number(key, "value") * scale
        yield Key(time, position, handles.get("left"), handles.get("right"))


def _number(element: Element, name: str, usual: float = math.nan) -> float:
    try:
        number = float(element.get(name, usual))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"<{element.tag} {name}> needs a number, not {element.get(name)!r}")
    return number
