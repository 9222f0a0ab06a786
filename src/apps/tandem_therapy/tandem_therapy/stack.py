"""What a session needs of the rest of the stack."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any, Protocol

from tandem_core.errors import SkillFailed, TandemError
from tandem_core.events import Progress
from tandem_core.program import Program
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Request


class Stack(Protocol):
    async def repertoire(self) -> Repertoire: ...

    async def save(self, program: Program) -> None: ...

    async def forget(self, name: str) -> None: ...

    async def run(self, request: Request, report: Callable[[Progress], None]) -> None: ...

    async def stop(self) -> None: ...

    async def refuse_if_stopped(self) -> None: ...

    def spawn(self, work: Coroutine[Any, Any, None]) -> "asyncio.Task[None]": ...


def cause_of(error: TandemError) -> str:
    if isinstance(error, SkillFailed):
        return error.detail or " ".join([error.failure.replace("_", " "), error.subject]).strip()
    return str(error)
