"""What a panel shows, as values. Text is never parsed as HTML, so it needs no escaping."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

Child: TypeAlias = "Element | str | Iterable[Child] | None"


@dataclass(frozen=True)
class Call:
    """One of the panel's actions, with arguments. A form adds its fields to them."""

    action: str
    arguments: Mapping[str, object]


@dataclass(frozen=True)
class Element:
    tag: str
    attributes: Mapping[str, str]
    children: tuple["Element | str", ...]
    does: Call | None = None
    """What a click does or, for a form, what sending it does."""

    @property
    def text(self) -> str:
        """The words in it, with a space between those of its parts."""
        parts = (child if isinstance(child, str) else child.text for child in self.children)
        return " ".join(filter(None, parts))

    def as_json(self) -> list[object]:
        children = [c if isinstance(c, str) else c.as_json() for c in self.children]
        does = [self.does.action, self.does.arguments] if self.does else None
        return [self.tag, self.attributes, children, does]


def call(action: str, /, **arguments: object) -> Call:
    return Call(action, arguments)


def tag(
    selector: str, /, *children: Child, does: Call | None = None, **attributes: str | float | None
) -> Element:
    """An HTML or SVG element, such as `tag("p.note", "Hello", aria_live="polite")`.

    A child or an attribute that is None is left out, as is an attribute that is False. An element
    with a `key` keeps its state, such as focus and typed text, when others come and go around it.
    """
    name, *classes = selector.split(".")
    given = {
        key.replace("_", "-"): "" if value is True else str(value)
        for key, value in attributes.items()
        if value is not None and value is not False
    }
    if classes:
        given["class"] = " ".join(classes)
    return Element(name or "div", given, tuple(_flat(children)), does)


def icon(name: str) -> Element:
    """One of the Material Icons."""
    return tag("span.icon", data_icon=name, aria_hidden="true")


def sentence(text: str) -> str:
    """With a capital at the start, and any names in it left as they are."""
    return text[:1].upper() + text[1:]


def _flat(children: Iterable[Child]) -> Iterator["Element | str"]:
    for child in children:
        if isinstance(child, Element | str):
            yield child
        elif child is not None:
            yield from _flat(child)
