"""Programs to and from PNML, the file format of Petri net editors (ISO/IEC 15909-2).

What a node means is YAML: in its `toolspecific` element or, since few editors can write one, as
its name. The file's first net is the program; a place can run any of the others.
"""

import itertools
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from tandem_core.errors import BadInput
from tandem_core.files import read_text
from tandem_core.net import MOST_NODES, Node
from tandem_core.program import Program, Step
from tandem_core.schema import Schema, did_you_mean, validate
from tandem_core.xml_text import parse_xml
from tandem_core.yaml_text import dump_yaml, parse_yaml
from tandem_executive.nets.export import as_net
from tandem_executive.nets.moment import arcs, layout

GRAMMAR = "http://www.pnml.org/version-2009/grammar"
TOOL = {"tool": "tandem", "version": "1"}
DEEPEST = 16
_OF_PROGRAM = ("arguments", "roles", "remedy", "taught")


def read(path: Path) -> Program:
    return parse(read_text(path), path)


def parse(text: str, source: str | Path = "") -> Program:
    root = parse_xml(text, source)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    nets = root.findall("net")
    if not nets:
        raise BadInput("has no <net> in a <pnml> element", source)
    return _Reader({net.get("id", ""): net for net in nets}, source).program(nets[0])


class _Reader:
    def __init__(self, nets: Mapping[str, Element], source: str | Path) -> None:
        self._nets, self._source = nets, source
        self._nodes_read = 0

    def program(self, net: Element) -> Program:
        meaning = self._meaning(net)
        data = {key: meaning.pop(key) for key in _OF_PROGRAM if key in meaning}
        name = self._label(net) or Path(self._source).stem or net.get("id")
        steps = [meaning | self._step(net, [net])]
        return validate(Program, data | {"format": 1, "name": name, "steps": steps}, self._source)

    def _step(self, net: Element, within: list[Element]) -> dict[str, Any]:
        places: dict[str, Any] = {}
        transitions: dict[str, Any] = {}
        activities = {}
        for name, element in self._nodes(net, "place"):
            meaning = self._meaning(element)
            places[name] = self._look(element) | {
                "tokens": self._number(element, "initialmarking", 0),
                "spare": meaning.pop("spare", False),
            }
            if isinstance(inner := meaning.get("net"), str):
                meaning |= self._inner(inner, element, within)
            if meaning:
                activities[name] = meaning
        for name, element in self._nodes(net, "transition"):
            transitions[name] = self._look(element) | self._meaning(element)
            transitions[name] |= {"takes": {}, "gives": {}}
        self._connect(net, places, transitions)
        return {"net": {"places": places, "transitions": transitions}, "activities": activities}

    def _inner(self, name: str, place: Element, within: list[Element]) -> dict[str, Any]:
        if name not in self._nets:
            raise self._bad(f"no net has the id {name!r}; {did_you_mean(name, self._nets)}", place)
        if self._nets[name] in within:
            raise self._bad(f"the net {name!r} would run itself", place)
        if len(within) >= DEEPEST:
            raise self._bad(f"nets are nested more than {DEEPEST} deep", place)
        return self._step(self._nets[name], [*within, self._nets[name]])

    def _nodes(self, net: Element, kind: str) -> Iterator[tuple[str, Element]]:
        seen = set()
        for element in net.iter(kind):
            name = element.get("id", "")
            if not name or name in seen:
                raise self._bad("needs an id of its own", element)
            self._nodes_read += 1
            if self._nodes_read > 2 * MOST_NODES:
                raise self._bad(f"with its inner nets, it has over {2 * MOST_NODES} nodes", net)
            seen.add(name)
            yield name, element

    def _connect(self, net: Element, places: dict[str, Any], transitions: dict[str, Any]) -> None:
        """Pages are only a way to draw one net, and references join them."""
        references = itertools.chain(net.iter("referenceplace"), net.iter("referencetransition"))
        stands_for = {each.get("id", ""): each.get("ref", "") for each in references}
        for arc in net.iter("arc"):
            source, target = arc.get("source", ""), arc.get("target", "")
            for _ in range(DEEPEST):
                source, target = stands_for.get(source, source), stands_for.get(target, target)
            kind = arc.find("type")
            if kind is not None and (kind.get("value") or _text(kind)) not in ("normal", ""):
                raise self._bad("only plain arcs are supported, not inhibitors or resets", arc)
            if source in places and target in transitions:
                weights, place = transitions[target]["takes"], source
            elif source in transitions and target in places:
                weights, place = transitions[source]["gives"], target
            else:
                raise self._bad(f"{source!r} and {target!r} are not a place and a transition", arc)
            weights[place] = weights.get(place, 0) + self._number(arc, "inscription", 1)

    def _meaning(self, element: Element) -> dict[str, Any]:
        own = element.find("toolspecific[@tool='tandem']")
        if own is not None and own.get("version") != TOOL["version"]:
            raise self._bad(f"is for version {own.get('version')} of Tandem's labels", element)
        name = _text(element.find("name"))
        text = _text(own) if own is not None else name if name.startswith("{") else ""
        meaning = parse_yaml(text, f"{self._source}, {_called(element)}") or {}
        if not isinstance(meaning, dict):
            raise self._bad("its meaning must be written as {key: value}", element)
        return {str(key).lower(): value for key, value in meaning.items()}

    def _label(self, element: Element) -> str:
        name = _text(element.find("name"))
        return "" if name.startswith("{") else name

    def _look(self, element: Element) -> dict[str, Any]:
        at = element.find("graphics/position")
        return {
            "label": self._label(element),
            "at": at if at is None else (at.get("x"), at.get("y")),
        }

    def _number(self, element: Element, child: str, usual: int) -> int:
        text = _text(element.find(child)).removeprefix("Default,")  # as PIPE writes it
        if text and not (text.isascii() and text.isdigit() and len(text) < 10):
            raise self._bad(f"{text!r} is not a number of tokens", element)
        return int(text) if text else usual

    def _bad(self, cause: str, element: Element) -> BadInput:
        return BadInput(cause, self._source, _called(element))


def _called(element: Element) -> str:
    return f"{element.tag} {element.get('id', '')}".strip()


def _text(element: Element | None) -> str:
    if element is None:
        return ""
    return (element.findtext("text") or element.findtext("value") or element.text or "").strip()


def write(program: Program) -> str:
    root = Element("pnml", xmlns=f"{GRAMMAR}/pnml")
    step = as_net(program).steps[0]
    meaning = _data(program, "format", "kind", "name", "steps") | _data(step, "net", "activities")
    _write_net(root, step, program.name, meaning)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=False) + "\n"


def _write_net(root: Element, step: Step, name: str, meaning: Mapping[str, Any]) -> str:
    """Ids are numbered, since they must be XML names, and unique in the whole file."""
    assert step.net is not None
    net, net_id = step.net, f"net{len(root)}"
    element = SubElement(root, "net", id=net_id, type=f"{GRAMMAR}/ptnet")
    _annotate(element, name, meaning)
    page = SubElement(element, "page", id=f"{net_id}.page")
    at = layout(net)
    ids = {node: f"{net_id}.{index}" for index, node in enumerate([*net.places, *net.transitions])}

    def add(kind: str, node: str, meaning: Mapping[str, Any]) -> Element:
        added = SubElement(page, kind, id=ids[node])
        _annotate(added, net.label(node), meaning)
        x, y = at[node]
        SubElement(SubElement(added, "graphics"), "position", x=f"{x:g}", y=f"{y:g}")
        return added

    for node, place in net.places.items():
        does = _data(place, "tokens", *Node.model_fields)
        if activity := step.activities.get(node):
            does |= _data(activity, "net", "activities")
            does |= {"net": _write_net(root, activity, net.label(node), {})} if activity.net else {}
        added = add("place", node, does)
        if place.tokens:
            _add_text(added, "initialMarking", str(place.tokens))
    for node, transition in net.transitions.items():
        add("transition", node, _data(transition, "takes", "gives", *Node.model_fields))
    for index, (source, target, weight) in enumerate(arcs(net)):
        ends = {"source": ids[source], "target": ids[target]}
        arc = SubElement(page, "arc", {"id": f"{net_id}.arc{index}", **ends})
        if weight != 1:
            _add_text(arc, "inscription", str(weight))
    return net_id


def _data(value: Schema, *without: str) -> dict[str, Any]:
    return value.model_dump(mode="json", by_alias=True, exclude_defaults=True, exclude=set(without))


def _annotate(element: Element, name: str, meaning: Mapping[str, Any]) -> None:
    _add_text(element, "name", name)
    if meaning:
        SubElement(element, "toolspecific", TOOL).text = dump_yaml(dict(meaning)).strip()


def _add_text(element: Element, child: str, text: str) -> None:
    SubElement(SubElement(element, child), "text").text = text
