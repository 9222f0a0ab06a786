"""The panel in which a session is built."""

import asyncio
import time
from functools import cached_property
from typing import Literal

from pydantic import Base64Bytes

from tandem_console.markup import Element
from tandem_console.ros.panel import Console, action
from tandem_console.web.visitor import Visitor
from tandem_core.errors import BadInput, Refused, TandemError
from tandem_core.files import MEGABYTE
from tandem_core.library import dump_item
from tandem_core.names import listed, plain
from tandem_core.program import Program, Step
from tandem_core.repertoire import Repertoire
from tandem_description import body_of
from tandem_therapy import sessions
from tandem_therapy.check import Checker
from tandem_therapy.controls import Command
from tandem_therapy.draft import Desk, Draft, Place
from tandem_therapy.importing import Imported, take_in
from tandem_therapy.ros.panel import STATIC, TherapyPanel
from tandem_therapy.sessions import PREVIEW
from tandem_therapy.status import State
from tandem_therapy.store import LARGEST_FILE, MOTION, SOUND, Store, private_folder, tidy
from tandem_therapy.views import forms
from tandem_therapy.views.builder import Builder, Review

STALE = 5.0
"""Seconds after which the store is looked at again, for files that were copied into it."""


class BuilderPanel(TherapyPanel):
    title = "Sessions"
    icon = "edit_note"
    order = 60
    script = STATIC / "builder.js"
    styles = STATIC / "builder.css"

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._review = Review()
        self._reviewed = -STALE
        self._reviewing = False
        self._uploads: dict[Visitor, bytearray] = {}
        self._previewed: int | None = None
        """The one step that is being tried, if it is not the whole draft."""

    def view(self) -> Element | None:
        if not self.applies:
            return None
        draft, status = self._desk.draft, self.status
        behind = self._review.steps != draft.steps or time.monotonic() > self._reviewed + STALE
        if behind and not self._reviewing and self.console.skills.ready:
            self._reviewing = True
            self.spawn(self._look_over(draft))
        own = plain(draft.origin) in self.console.world.library.current.programs
        shared = self._desk, self._review, self.sessions, own, self.node.profile.title
        if status is None or status.session != PREVIEW:
            return Builder(*shared).view()
        playing = status.step if self._previewed is None else self._previewed
        return Builder(*shared, True, playing, status.note * (status.state == State.PAUSED)).view()

    def left(self, visitor: Visitor) -> None:
        self._uploads.pop(visitor, None)

    @action
    def open(self, name: str = "") -> None:
        """What was being built can be had back by undoing this."""
        session = sessions.find(name, self.sessions) if name else None
        self._desk.edit(Draft.of(session, session.name) if session else Draft())

    @action
    def rename(self, name: str) -> None:
        self._desk.edit(self._desk.draft.model_copy(update={"name": tidy(name)}), typing="name")

    @action
    def select(self, place: Place) -> None:
        if place:
            self._desk.draft.at(place)
        self._desk.edit(self._desk.draft.select(place))

    @action
    def add(self, kind: str) -> None:
        if kind not in forms.KINDS:
            raise BadInput(f"there is no kind of step called {kind!r}")
        self._desk.edit(self._desk.draft.add(forms.KINDS[kind].new))

    @action
    def fill(self, place: Place, **form: str) -> None:
        draft = self._desk.draft
        if place == draft.selected:  # or the form is one that has closed meanwhile
            self._desk.edit(draft.change(place, forms.filled(draft.at(place), form)), typing=place)

    @action
    def shift(self, place: Place, way: Literal[-1, 1]) -> None:
        self._desk.edit(self._selected(place).shift(place, way))

    @action
    def join(self, index: int) -> None:
        self._desk.edit(self._selected((index,)).join(index))

    @action
    def split(self, place: Place) -> None:
        self._desk.edit(self._selected(place).split(place))

    @action
    def duplicate(self, place: Place) -> None:
        self._desk.edit(self._selected(place).duplicate(place))

    @action
    def delete(self, place: Place) -> None:
        self._desk.edit(self._selected(place).delete(place))

    @action
    def undo(self) -> None:
        self._desk.undo()

    @action
    def redo(self) -> None:
        self._desk.redo()

    @action
    async def save(self) -> None:
        draft, library, status = self._desk.draft, self.console.world.library, self.status
        session, name = draft.program(), plain(draft.name)
        taken = {*(await library.latest()).programs, *self.sessions, *self.console.skills.skills}
        if name == PREVIEW or (name in taken and name != plain(draft.origin)):
            raise Refused(f"there is already something called {draft.name!r}; use another name")
        if not sessions.is_session(session):
            raise Refused("a session needs some speech, music, movement or lights")
        if (
            status
            and plain(status.session) == name
            and status.state in (State.RUNNING, State.WAITING)
        ):
            raise Refused("that session is running; pause it first")
        await library.save([session])
        if self._desk.draft.name == draft.name:
            self._desk.saved(session.name)

    @action
    async def remove(self) -> None:
        origin, status = self._desk.draft.origin, self.status
        if status and plain(status.session) == plain(origin) and status.state != State.IDLE:
            raise Refused("that session is under way; end it first")
        await self.console.world.library.forget(origin, "program")
        self._desk.notice = f"“{origin}” is deleted. To have it back, press Save."

    @action
    async def preview(self) -> None:
        self._previewed = None
        await self.send(Command.PREVIEW, dump_item(self._desk.draft.program(PREVIEW)))

    @action
    async def try_out(self, place: Place) -> None:
        alone = Draft(steps=(self._desk.draft.at(place),))
        self._previewed = place[0]
        await self.send(Command.PREVIEW, dump_item(alone.program(PREVIEW)))

    @action
    async def end_preview(self) -> None:
        if self.status and self.status.session == PREVIEW:
            await self.send(Command.END)

    @action
    async def mend(self, motion: str) -> None:
        seconds = (await asyncio.to_thread(self._store.mend, motion)).duration
        self._desk.notice = f"“{motion}” now keeps within the limits, and takes {seconds:.1f} s."
        self._reviewed = -STALE

    @action
    async def upload(
        self, visitor: Visitor, file: str, offset: int, data: Base64Bytes, last: bool
    ) -> None:
        """A file comes in pieces, since a message may be only so large."""
        received = self._uploads.pop(visitor, bytearray())[:offset]
        if len(received) != offset:
            raise BadInput("was cut off on its way; upload it again", file)
        received += data
        if len(received) > LARGEST_FILE:
            raise BadInput(f"is larger than the limit of {LARGEST_FILE // MEGABYTE} MB", file)
        if not last:
            self._uploads[visitor] = received
            return
        try:
            self._use(await asyncio.to_thread(take_in, bytes(received), file, self._store))
        except TandemError as error:
            self._desk.notice = f"Not uploaded. {error}."  # it stays for long enough to be read
            raise
        self._reviewed = -STALE

    @cached_property
    def _desk(self) -> Desk:
        return Desk(private_folder(self.node.folder) / "session.draft")

    @cached_property
    def _store(self) -> Store:
        return Store(self.node.folder, body_of(self.node.profile))

    def _selected(self, place: Place) -> Draft:
        """A second tap may come before the page has changed, and must not hit another step."""
        if place != self._desk.draft.selected:
            raise Refused("that step has just moved")
        return self._desk.draft

    def _use(self, imported: Imported) -> None:
        """A sound or a motion that the draft does not call for yet becomes a new step."""
        desk, names = self._desk, [*imported.sounds, *imported.motions]
        if imported.session:
            desk.edit(Draft.of(imported.session))
            desk.notice = "; ".join(imported.notes)
            return
        skill, argument = ("play_sound", "sound") if imported.sounds else ("move", "motion")
        steps = [part for step in desk.draft.steps for part in step.walk()]
        used = {plain(step.arguments.get(argument, "")) for step in steps}
        if len(names) == 1 and plain(names[0]) not in used:
            desk.edit(desk.draft.add(Step(do=skill, arguments={argument: names[0]})))
        shown = [f"“{name}”" for name in names[:5]] + [f"{len(names) - 5} more"] * (len(names) > 5)
        desk.notice = f"Uploaded {listed(shown)}."

    async def _look_over(self, draft: Draft) -> None:
        repertoire, store = self.console.repertoire(), self._store
        checker = Checker(Repertoire(dict(repertoire.skills), repertoire.programs), store)

        def review() -> Review:
            problems = checker.problems(Program.model_construct(name=PREVIEW, steps=draft.steps))
            seconds = sum(map(checker.duration, draft.steps))
            return Review(draft.steps, problems, seconds, store.names(SOUND), store.names(MOTION))

        try:
            self._reviewed = time.monotonic()
            self._review = await asyncio.to_thread(review)
        finally:
            self._reviewing = False
