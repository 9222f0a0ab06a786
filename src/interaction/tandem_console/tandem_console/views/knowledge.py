"""What the robot has been taught, and how its exchange with a remote went."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from tandem_console.markup import Child, Element, call, icon, sentence, tag
from tandem_core.colours import rgb
from tandem_core.documents import Demonstration, Provenance, ThingRecord
from tandem_core.library import Dispute, Item, dump_item
from tandem_core.names import listed, plain, slug
from tandem_core.program import Program
from tandem_core.repertoire import Repertoire
from tandem_core.world import World

_SHELVES = {
    "Things": "Touch a thing to name it.",
    "Actions": "Say “Watch my actions”.",
    "Plans": "Say “Learn a shared plan”.",
}


@dataclass(frozen=True)
class Exchange:
    """The last attempt to sync. `choices` says, for a disputed name, whether to keep ours."""

    remote: str = ""
    under_way: bool = False
    outcome: Sequence[str] = ()
    disputes: Sequence[Dispute] = ()
    choices: Mapping[str, bool] = field(default_factory=dict)

    @property
    def unsettled(self) -> list[Dispute]:
        return [dispute for dispute in self.disputes if dispute.name not in self.choices]


def outcome(received: Sequence[str], sent: Sequence[str], refused: Sequence[str]) -> list[str]:
    moved = (("Received", received), ("Sent", sent), ("Refused", refused))
    return [f"{verb} {listed(names)}." for verb, names in moved if names] or ["Nothing was new."]


def shelves(repertoire: Repertoire, world: World) -> list[Element]:
    entries: dict[tuple[str, str], list[Item]] = {}
    for item in world.library.items:
        entries.setdefault((plain(item.name), item.kind), []).append(item)
    filled: dict[str, list[Element]] = {title: [] for title in _SHELVES}
    for _, items in sorted(entries.items()):
        shelf = "Things" if isinstance(items[0], ThingRecord) else "Actions"
        shelf = "Plans" if isinstance(items[0], Program) and items[0].roles else shelf
        filled[shelf].append(_entry(items, repertoire, world))
    hints = _SHELVES if world.workspace.places else dict.fromkeys(_SHELVES, "None yet.")
    return [
        tag("section", tag("h3", title), tag("ul", found) if found else tag("p.empty", hint))
        for (title, hint), found in zip(hints.items(), filled.values(), strict=True)
    ]


def view(filled: Sequence[Element], exchange: Exchange) -> Element:
    remote = tag(
        "input",
        name="remote",
        placeholder="Git remote",
        title="Leave it empty for the one that was used last",
        aria_label="Git remote",
        autocomplete="off",
    )
    busy = exchange.under_way
    button = tag("button", icon("sync"), "Syncing" if busy else "Sync", disabled=busy)
    sync = tag(
        "section.sync",
        tag("h3", "Exchange"),
        tag("form.inline", remote, button, does=call("sync")),
        tag("div", (tag("p", line) for line in exchange.outcome), role="status"),
    )
    disputes = tag(".disputes", map(_dispute, exchange.unsettled))
    return tag(".knowledge", disputes, tag(".shelves", filled, sync))


def _dispute(dispute: Dispute) -> Element:
    sides = (
        tag(
            "button",
            tag("strong", label),
            tag("small", meaning),
            does=call("settle", name=dispute.name, ours=ours),
        )
        for label, meaning, ours in (
            ("Keep ours", dispute.ours, True),
            ("Take theirs", dispute.theirs, False),
        )
    )
    heading = tag("p", f"“{dispute.name}” means something else to the remote.")
    return tag(".dispute", heading, sides, key=dispute.name)


def _entry(items: Sequence[Item], repertoire: Repertoire, world: World) -> Element:
    item = items[-1]
    sheet, which = f"{item.kind}-{slug(item.name)}", {"name": item.name, "kind": item.kind}
    if isinstance(item, ThingRecord):
        shade = " ".join(f"{part:.0%}" for part in rgb(item.colour))
        mark = tag("i.swatch", style=f"background: rgb({shade})")
    else:
        mark = icon("visibility" if isinstance(item, Demonstration) else "format_list_numbered")
    facts = [*_facts(items, repertoire, world), ("Taught", _origin(item.taught))]
    rename = tag(
        "form.inline",
        tag("input", name="new_name", value=item.name, aria_label="New name", required=True),
        tag("button", "Rename"),
        does=call("rename", **which),
    )
    forget = tag(
        "details.forget",
        tag("summary", icon("delete_outline"), "Forget…"),
        tag(
            ".inline",
            tag("p", f"The robot will no longer know “{item.name}”."),
            tag("button.danger", "Forget it", does=call("forget", **which)),
        ),
    )
    close = tag("button.round.quiet", icon("close"), popovertarget=sheet, aria_label="Close")
    stored = "---\n".join(map(dump_item, items))
    return tag(
        "li",
        tag("button.chip", mark, tag("span", item.name), popovertarget=sheet),
        tag(
            ".sheet",
            tag("header", tag("h2", item.name), close),
            tag("dl", ([tag("dt", term), tag("dd", told)] for term, told in facts if told)),
            tag("details", tag("summary", icon("code"), "As it is stored"), tag("pre", stored)),
            rename,
            forget,
            id=sheet,
            popover=True,
            role="dialog",
            aria_label=item.name,
        ),
        key=sheet,
    )


def _facts(
    items: Sequence[Item], repertoire: Repertoire, world: World
) -> Iterator[tuple[str, Child]]:
    match items[-1]:
        case ThingRecord() as thing:
            yield "Looks", sentence(f"{thing.colour} {thing.shape}".strip())
            yield "Kind", thing.type
            yield "Also called", listed(thing.other_names)
        case Demonstration() as shown:
            yield "It can", "Recognise this"
            yield "Shown", "Once" if len(items) == 1 else f"{len(items)} times"
            states = {"Before": shown.enabling, "Then": shown.sequence, "After": shown.resulting}
            for term, lines in states.items():
                yield term, [tag("div", _spelt_out(line)) for line in lines]
        case Program() as program:
            yield "It can", "" if repertoire.lacks(program.name) else "Do this"
            yield "It lacks", listed(repertoire.lacks(program.name))
            yield "Takes", listed(program.arguments)
            yield "Roles", listed(program.roles)
            steps = (
                tag("li", f"{step.who}: " * bool(step.who) + repertoire.describe(step, world))
                for step in program.steps
            )
            yield "Steps", tag("ol", steps)


def _spelt_out(condition: str) -> str:
    """Such as "object is visible", for "$object isVisible true"."""
    words = condition.replace("$", "").removesuffix(" true")
    return re.sub(r"(?<=[a-z])[A-Z]", lambda capital: f" {capital[0].lower()}", words)


def _origin(taught: Provenance) -> str:
    parts = (
        ("by", taught.by),
        ("to", taught.robot),
        ("at", taught.where),
        ("on", taught.when[:10]),
    )
    return sentence(" ".join(f"{word} {value}" for word, value in parts if value))
