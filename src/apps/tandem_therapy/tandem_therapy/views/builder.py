"""The page on which a session is built."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tandem_console.markup import Call, Element, call, icon, sentence, tag
from tandem_console.views.conversation import sound_switch
from tandem_core.names import plain
from tandem_core.program import Program, Step
from tandem_therapy import sessions
from tandem_therapy.check import Problem
from tandem_therapy.draft import Desk, Draft, Place, parts
from tandem_therapy.store import LONGEST_NAME
from tandem_therapy.views.forms import KINDS, fields, kind_of


@dataclass(frozen=True)
class Review:
    """What has to be read from the disk, and so is a moment behind the draft."""

    steps: tuple[Step, ...] = ()
    problems: Sequence[Problem] = ()
    seconds: float = 0.0
    sounds: Sequence[str] = ()
    motions: Sequence[str] = ()


@dataclass(frozen=True)
class Builder:
    desk: Desk
    review: Review
    sessions: Mapping[str, Program]
    removable: bool
    """Whether the session that the draft came from is the robot's own, and not a shipped one."""
    robot: str
    previewing: bool = False
    playing: int | None = None
    """The step that the preview is at."""
    note: str = ""

    def view(self) -> Element:
        draft, notice = self.desk.draft, self.note or self.desk.notice
        hint = "Add the first step below, or open a session to start from."
        rows = [self._row(index, step) for index, step in enumerate(draft.steps)]
        palette = (
            tag(f"button.chip.{name}", icon(kind.icon), kind.label, does=call("add", kind=name))
            for name, kind in KINDS.items()
        )
        return tag(
            ".builder",
            self._header(draft),
            self._standing(draft),
            tag("p.told", sentence(notice), role="status", key="notice") if notice else None,
            tag("ol.script", rows or tag("li.empty", hint), aria_label="Steps", key="steps"),
            tag("footer", tag("h3", "Add"), palette, role="group", aria_label="Add", key="add"),
            self._shelf(draft),
        )

    def _header(self, draft: Draft) -> Element:
        name = tag(
            "input",
            name="name",
            value=draft.name,
            placeholder="Name of the session",
            aria_label="Name of the session",
            maxlength=LONGEST_NAME,
            autocomplete="off",
        )
        upload = tag("input", type="file", multiple=True, aria_label="Upload")
        return tag(
            "header",
            tag("form", name, does=call("rename"), key=self.desk.redrawn),
            tag("button", icon("folder_open"), "Open", popovertarget="sessions", key="open"),
            tag("label.upload", icon("upload"), "Upload", upload, key="upload"),
            tag("button.primary", icon("save"), "Save", does=call("save"), key="save"),
            key="header",
        )

    def _standing(self, draft: Draft) -> Element:
        review, kept = self.review, self.sessions.get(plain(draft.name))
        count = len(review.problems)
        verdict = ("bad", f"{count} to put right") if count else ("good", "Ready")
        verdict = verdict if review.steps == draft.steps else ("quiet", "Checking")
        saved = ("quiet", "Saved") if kept and kept.steps == draft.steps else ("warn", "Not saved")
        pills = (tag(f"span.pill.{tone}", words) for tone, words in (verdict, saved))
        steps = f"{len(draft.steps)} step{'s' * (len(draft.steps) != 1)}"
        preview = tag(
            "button", icon("play_arrow"), "Preview", does=call("preview"), disabled=not draft.steps
        )
        end = tag("button.danger", icon("stop"), "End preview", does=call("end_preview"))
        return tag(
            ".standing",
            pills if draft.steps else None,
            tag("small", f"{steps}, about {sessions.clock(review.seconds)}" * bool(draft.steps)),
            _tool("Undo", "undo", call("undo"), bool(self.desk.past)),
            _tool("Redo", "redo", call("redo"), bool(self.desk.future)),
            sound_switch(self.robot),
            tag("span", end if self.previewing else preview, key="preview"),
            key="standing",
        )

    def _shelf(self, draft: Draft) -> Element:
        choices = (
            tag("li", _closing(sentence(each.name), "description", call("open", name=each.name)))
            for each in self.sessions.values()
        )
        removal = tag(
            "details.forget",
            tag("summary", icon("delete"), f"Delete “{draft.origin}” from the robot"),
            tag("button.danger", "Delete it", does=call("remove"), popovertarget="sessions"),
        )
        return tag(
            ".sheet",
            tag("header", tag("h2", "Sessions"), _closing("New session", "add", call("open"))),
            tag("ul.shelf", choices),
            removal if self.removable else None,
            id="sessions",
            popover=True,
            key="sessions",
        )

    def _row(self, index: int, step: Step) -> Element:
        fresh = self.review.steps[index : index + 1] == (step,)
        problems = [each for each in self.review.problems if each.step == index and fresh]
        return tag(
            "li",
            tag("span.number", str(index + 1)),
            tag(".entry", self._step((index,), step), map(_problem, problems)),
            aria_current="step" if index == self.playing else None,
        )

    def _step(self, place: Place, step: Step) -> Element:
        chosen, kind = self.desk.draft.selected == place, kind_of(step)
        words, symbol = sessions.describe(step), KINDS[kind].icon if kind in KINDS else "extension"
        if parts(step):
            kind, words = "group", "At the same time" if step.parallel else "One after another"
            symbol = "call_split" if step.parallel else "south"
        select = call("select", place=() if chosen else place)
        inner = [self._step((*place, index), part) for index, part in enumerate(parts(step))]
        return tag(
            f".step.{kind if kind in (*KINDS, 'group') else 'other'}{'.chosen' * chosen}",
            tag(
                "button.what",
                icon(symbol),
                tag("span", words),
                does=select,
                aria_expanded=str(chosen).lower(),
            ),
            self._editor(place, step) if chosen else None,
            tag(".parts", inner, key="parts") if inner else None,
        )

    def _editor(self, place: Place, step: Step) -> Element:
        review = self.review
        form = tag(
            "form", fields(step, review.sounds, review.motions), does=call("fill", place=place)
        )
        return tag(".editor", form, tag(".tools", self._tools(place)), key=self.desk.redrawn)

    def _tools(self, place: Place) -> Iterator[Element]:
        last = len(self.desk.draft.siblings(place)) - 1
        yield tag("button.chip", icon("play_arrow"), "Try it", does=call("try_out", place=place))
        if len(place) > 1:
            words, does = "Take out of the group", call("split", place=place)
            yield tag("button.chip", icon("logout"), words, does=does)
        elif place[0]:
            words, does = "Together with the step above", call("join", index=place[0])
            yield tag("button.chip", icon("call_merge"), words, does=does)
        yield tag("span")
        yield _tool("Move up", "arrow_upward", call("shift", place=place, way=-1), place[-1] > 0)
        yield _tool(
            "Move down", "arrow_downward", call("shift", place=place, way=1), place[-1] < last
        )
        yield _tool("Copy", "content_copy", call("duplicate", place=place))
        yield _tool("Delete", "delete", call("delete", place=place))


def _tool(label: str, symbol: str, does: Call, enabled: bool = True) -> Element:
    return tag(
        "button.round.quiet",
        icon(symbol),
        does=does,
        aria_label=label,
        title=label,
        disabled=not enabled,
        key=label,
    )


def _closing(label: str, symbol: str, does: Call) -> Element:
    return tag("button", icon(symbol), label, does=does, popovertarget="sessions")


def _problem(problem: Problem) -> Element:
    mend = tag("button.chip", f"Fix: {problem.remedy}", does=call("mend", motion=problem.motion))
    words = tag("span", sentence(problem.cause))
    return tag("p.problem", icon("error"), words, mend if problem.motion else None)
