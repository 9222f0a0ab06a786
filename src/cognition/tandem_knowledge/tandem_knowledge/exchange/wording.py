"""A disputed meaning in words, for the person who must choose."""

from collections.abc import Sequence

from tandem_core.documents import Provenance, ThingRecord
from tandem_core.names import listed
from tandem_core.program import Program, Step
from tandem_knowledge.exchange.holdings import Entry


def in_words(entries: Sequence[Entry]) -> str:
    return printable(listed([_entry(entry) for entry in entries]))


def printable(text: str) -> str:
    """What a remote wrote must not steer the terminal."""
    return "".join(each if each.isprintable() else "?" for each in text)


def _entry(entry: Entry) -> str:
    match entry.value:
        case ThingRecord() as thing:
            looks = f"{thing.colour} {thing.shape or thing.type or 'thing'}".strip()
            return f"{'an' if looks[0] in 'aeiou' else 'a'} {looks}{_origin(thing.taught)}"
        case Program() as program:
            return _steps(program.steps) + _origin(program.taught)
    return f"an ontology of {len(entry.content)} bytes"


def _steps(steps: Sequence[Step]) -> str:
    return ", then ".join(f"{step.who}: " * bool(step.who) + _step(step) for step in steps)


def _step(step: Step) -> str:
    if step.says:
        return step.says
    if step.do:
        return " ".join([step.do, *(value.lstrip("$") for value in step.arguments.values())])
    if step.parallel:
        return " while ".join(_steps([each]) for each in step.parallel)
    if step.net:
        return f"a net of {len(step.net.places)} places: {_steps(step.parts) or 'waiting'}"
    if step.retry:
        return "try again"
    if step.until:
        return f"wait until {listed(step.until)}"
    return _steps(step.steps) if step.steps else f"wait {step.wait:g} s"


def _origin(taught: Provenance) -> str:
    parts = (("by", taught.by), ("to", taught.robot))
    words = " ".join(f"{word} {value}" for word, value in parts if value)
    return f" (taught {words})" if words else ""
