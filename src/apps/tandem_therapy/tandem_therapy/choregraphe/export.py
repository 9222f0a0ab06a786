"""Choregraphe's Python exports: parallel lists of joints' names, times and keys."""

import ast
import json
import re
from dataclasses import dataclass, field
from typing import Any

from tandem_core.errors import BadInput
from tandem_therapy.choregraphe.literals import Computed, Statement, Variables, statements
from tandem_therapy.choregraphe.timeline import Handle, Key, Shape, Timeline

LISTS = ("names", "times", "keys")

_CALLS = {"angleInterpolation": (0, 2, 1), "angleInterpolationBezier": (0, 1, 2)}
"""Where each has the names, the times and the keys among its arguments."""
_BLOCK = re.compile(r"(def|for|while)\b\s*(\w*)")
_FILLS = re.compile(rf"\b({'|'.join(LISTS)})\s*(\.append|\.extend|\+?=(?!=))")
_LIMBS = {
    "Arm": ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll", "WristYaw", "Hand"),
    "Leg": ("HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll"),
}
_CHAINS = {"Head": ["HeadYaw", "HeadPitch"]} | {
    side + limb: [side + joint for joint in joints]
    for limb, joints in _LIMBS.items()
    for side in "LR"
}
"""Names that stand for several joints."""


def timelines(text: str, source: str) -> list[Timeline]:
    """One for each motion that the code would play, or whose lists it fills."""
    reader = _Reader(source)
    for statement in statements(text, source):
        try:
            reader.read(statement)
        except RecursionError as error:
            raise BadInput("nested too deeply", source, f"line {statement.line}") from error
    return reader.finish()


def from_json(text: str, source: str) -> list[Timeline]:
    """The same three lists as JSON objects, one after another or in a list, each with a `name`."""
    found, decoder, rest = [], json.JSONDecoder(parse_int=float), text.lstrip()
    while rest:
        above = text.count("\n", 0, len(text) - len(rest))
        place = f"line {above + 1}"
        try:
            value, end = decoder.raw_decode(rest)
        except json.JSONDecodeError as error:
            raise BadInput(
                f"not JSON: {error.msg}", source, f"line {above + error.lineno}"
            ) from None
        except RecursionError as error:
            raise BadInput("nested too deeply", source, place) from error
        for each in value if isinstance(value, list) else [value]:
            if not isinstance(each, dict) or not each.keys() >= set(LISTS):
                raise BadInput("a motion needs `names`, `times` and `keys`", source, place)
            lists = [each[name] for name in LISTS]
            found.append(_timeline(str(each.get("name", "")), lists, source, place))
        rest = rest[end:].lstrip().lstrip("\ufeff")
    return found


@dataclass
class _Scope:
    """The file, or a function in it."""

    name: str
    indent: int
    variables: Variables
    filled: int = 0
    """The line from which its lists have been filled, if they have yet to be played."""
    loops: list[int] = field(default_factory=list)


class _Reader:
    def __init__(self, source: str) -> None:
        self._source = source
        self._scopes = [_Scope("", -1, Variables())]
        self._found: list[Timeline] = []
        self._computed = 0

    def read(self, statement: Statement) -> None:
        while statement.indent <= self._scopes[-1].indent:
            self._take_lists(self._scopes.pop())
        scope, line = self._scopes[-1], statement.line
        scope.loops = [indent for indent in scope.loops if indent < statement.indent]
        block, nodes = _BLOCK.match(statement.text), statement.parsed()
        if block and block[1] == "def":
            inherited = Variables(dict(scope.variables.values))
            self._scopes.append(_Scope(block[2], statement.indent, inherited))
        elif _FILLS.search(statement.text) and (block or nodes is None):
            raise BadInput("this cannot be read as a list of numbers", self._source, f"line {line}")
        elif block:
            scope.loops.append(statement.indent)
        for node in () if block else nodes or ():
            self._follow(node, line, scope)

    def finish(self) -> list[Timeline]:
        while self._scopes:
            self._take_lists(self._scopes.pop())
        if self._computed and not self._found:
            raise self._not_run(self._computed)
        if not self._found:
            cause = "has no motion: an export fills the lists `names`, `times` and `keys`"
            raise BadInput(cause, self._source)
        return self._found

    def _follow(self, node: ast.stmt, line: int, scope: _Scope) -> None:
        values = scope.variables.values
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) in LISTS:
            lists = [values.get(name) for name in LISTS]
            anew = ast.unparse(node.value) in ("[]", "list()")
            if anew and all(lists):  # a second export, pasted below the first
                self._take_lists(scope)
        for call in ast.walk(node):
            match call:
                case ast.Call(ast.Attribute(_, name), [_, _, _, *_] as given) if name in _CALLS:
                    self._take_call(name, given, line, scope)
        scope.variables.follow(node, line, certain=not scope.loops)
        if isinstance(values.get("names"), list) and _FILLS.match(ast.unparse(node)):
            scope.filled = scope.filled or line

    def _take_call(self, name: str, given: list[ast.expr], line: int, scope: _Scope) -> None:
        try:
            arguments = [scope.variables.value(each, line) for each in given[:4]]
        except Computed as computed:
            if scope.filled:  # the lists are here, and are changed on their way to the robot
                raise self._not_run(computed.line) from None
            self._computed = self._computed or computed.line
            return
        if arguments[3:] and not arguments[3]:
            cause = "its angles are relative, and only absolute ones can be checked"
            raise BadInput(cause, self._source, f"line {line}")
        self._take([arguments[index] for index in _CALLS[name]], scope.filled or line, scope)

    def _take_lists(self, scope: _Scope) -> None:
        if scope.filled and scope.variables.values.keys() >= set(LISTS):
            try:
                lists = [scope.variables.get(name) for name in LISTS]
            except Computed as computed:
                raise self._not_run(computed.line) from None
            if any(lists):
                self._take(lists, scope.filled, scope)

    def _take(self, lists: list[Any], line: int, scope: _Scope) -> None:
        timeline = _timeline(scope.name, lists, self._source, f"line {line}")
        scope.filled = 0
        if all(timeline.keys != other.keys for other in self._found):
            self._found.append(timeline)

    def _not_run(self, line: int) -> BadInput:
        cause = "works out its values as it runs, and it is never run; export the motion afresh"
        return BadInput(cause, self._source, f"line {line}")


def _timeline(name: str, lists: list[Any], source: str, place: str) -> Timeline:
    try:
        return Timeline(name, place, _curves(*lists))
    except ValueError as error:
        raise BadInput(str(error), source, place) from error


def _curves(names: Any, times: Any, keys: Any) -> dict[str, list[Key]]:
    """As the robot's own call does, this takes a lone value for a list of one."""
    if isinstance(names, str) and names not in _CHAINS:
        times, keys = [times], [keys]
    names = [names] if isinstance(names, str) else names
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError("`names` must be a list of joints")
    names = [joint for name in names for joint in _CHAINS.get(name, [name])]
    times, keys = ([n] * len(names) if isinstance(n, float) else n for n in (times, keys))
    if not (isinstance(times, list) and isinstance(keys, list)):
        raise ValueError("`times` and `keys` must be lists")
    if len(names) == 1 and all(isinstance(time, float) for time in times) and len(times) > 1:
        times, keys = [times], [keys]
    if not len(names) == len(times) == len(keys):
        counts = f"{len(names)} names, {len(times)} lists of times and {len(keys)} lists of keys"
        raise ValueError(f"there are {counts}")
    curves = {}
    for joint, *own in zip(names, times, keys, strict=True):
        whens, wheres = (each if isinstance(each, list) else [each] for each in own)
        if joint in curves:
            raise ValueError(f"{joint} is named twice")
        if len(whens) != len(wheres):
            raise ValueError(f"{joint} has {len(whens)} times and {len(wheres)} keys")
        curves[joint] = [_key(joint, *pair) for pair in zip(whens, wheres, strict=True)]
    return curves


def _key(joint: str, time: Any, key: Any) -> Key:
    match time, key:
        case (float(), float() as angle) | (float(), [float() as angle]):
            return Key(time, angle)
        case float(), [
            float(angle),
            [0 | 1 | 2 | 3, float(), float()],
            [0 | 1 | 2 | 3, float(), float()],
        ]:
            before, after = (Handle(Shape(int(shape)), *rest) for shape, *rest in key[1:])
            return Key(time, angle, before, after)
    raise ValueError(f"{joint} needs a number for each time, and an angle for each key")
