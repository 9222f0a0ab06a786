"""The values that Python source writes out, found without running any of it.

Choregraphe writes Python 2, of which `ast` refuses a whole file. So each statement is parsed alone.
"""

import ast
import math
import operator
import tokenize
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from tandem_core.errors import BadInput

MOST_VALUES = 100_000

_CONSTANTS = {"pi": math.pi, "PI": math.pi, "TO_RAD": math.pi / 180}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass(frozen=True)
class Statement:
    line: int
    indent: int
    text: str

    def parsed(self) -> list[ast.stmt] | None:
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(self.text).body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return None


def statements(text: str, source: str) -> Iterator[Statement]:
    """Pasted code is often indented anyhow, so the tokeniser is given none."""
    lines = text.replace("\u00a0", " ").split("\n")
    bare = [f"{line.strip()}\n" for line in lines]
    first = 0
    try:
        for token in tokenize.generate_tokens(iter(bare).__next__):
            if token.type == tokenize.NEWLINE and first:
                line = lines[first - 1].expandtabs()
                indent = len(line) - len(line.lstrip())
                yield Statement(first, indent, "".join(bare[first - 1 : token.end[0]]))
                first = 0
            elif token.type not in (tokenize.NL, tokenize.COMMENT, tokenize.NEWLINE):
                first = first or token.start[0]
    except (tokenize.TokenError, SyntaxError) as error:
        raise BadInput("a bracket or a quote is never closed", source, f"line {first}") from error


class Computed(Exception):
    """Only running the code would give this value."""

    def __init__(self, line: int) -> None:
        self.line = line


@dataclass
class Variables:
    values: dict[str, Any] = field(default_factory=dict)

    def follow(self, node: ast.stmt, line: int, certain: bool) -> None:
        """Note what a statement does. One in a loop is not `certain`, and spoils what it sets."""
        match node:
            case ast.Assign(targets, value):
                for target in targets:
                    self._assign(target, value, line, certain)
            case ast.AugAssign(target, ast.Add(), value):
                self._extend(ast.unparse(target), value, line, certain)
            case ast.Expr(ast.Call(ast.Attribute(target, "append"), [value])):
                self._extend(ast.unparse(target), ast.List([value]), line, certain)
            case ast.Expr(ast.Call(ast.Attribute(target, "extend"), [value])):
                self._extend(ast.unparse(target), value, line, certain)
            case ast.AugAssign(target) | ast.Expr(ast.Call(ast.Attribute(target))):
                self._spoil(ast.unparse(target), line)

    def value(self, node: ast.expr, line: int) -> Any:
        match node:
            case ast.Constant(bool() | str() as constant):
                return constant
            case ast.Constant(int() | float() as number) if abs(number) < 1e9:
                return float(number)
            case ast.List(items) | ast.Tuple(items):
                return [self.value(item, line) for item in items]
            case ast.Call(ast.Name("list"), []):
                return []
            case ast.Name() | ast.Attribute() if ast.unparse(node) in self.values:
                return self.get(ast.unparse(node))
            case ast.Name(name) | ast.Attribute(_, name) if name in _CONSTANTS:
                return _CONSTANTS[name]
        return self._arithmetic(node, line)

    def get(self, name: str) -> Any:
        if isinstance(value := self.values[name], Computed):
            raise Computed(value.line)
        return value

    def _arithmetic(self, node: ast.expr, line: int) -> float:
        def number(part: ast.expr) -> float:
            if not isinstance(found := self.value(part, line), float):
                raise Computed(line)
            return found

        match node:
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return number(operand) * (-1 if isinstance(sign, ast.USub) else 1)
            case ast.Call(ast.Name(name) | ast.Attribute(_, name), [angle]):
                if name in ("radians", "deg2rad"):
                    return math.radians(number(angle))
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                if (second := number(right)) or not isinstance(op, ast.Div):
                    return float(_OPERATORS[type(op)](number(left), second))
        raise Computed(line)

    def _assign(self, target: ast.expr, value: ast.expr, line: int, certain: bool) -> None:
        if isinstance(target, ast.Tuple):
            parts = value.elts if isinstance(value, ast.Tuple) else [value] * len(target.elts)
            for one, part in zip(target.elts, parts, strict=False):
                self._assign(one, part, line, certain and isinstance(value, ast.Tuple))
        elif isinstance(target, ast.Subscript):
            self._spoil(ast.unparse(target), line)
        else:
            self.values[ast.unparse(target)] = self._attempt(value, line, certain)

    def _extend(self, name: str, value: ast.expr, line: int, certain: bool) -> None:
        items, more = self.values.setdefault(name, []), self._attempt(value, line, certain)
        if isinstance(items, list) and isinstance(more, list) and len(items) < MOST_VALUES:
            items += more
        else:
            self._spoil(name, line)
        if "[" in name:
            self._spoil(name, line)

    def _attempt(self, value: ast.expr, line: int, certain: bool) -> Any:
        try:
            return self.value(value, line) if certain else Computed(line)
        except (Computed, RecursionError):
            return Computed(line)

    def _spoil(self, target: str, line: int) -> None:
        name = target.partition("[")[0]
        if isinstance(self.values.get(name), list | float | str):
            self.values[name] = Computed(line)
