"""An emulator's end of a serial cable: a pseudo-terminal, under a name that outlasts it."""

import contextlib
import os
import termios
import tty
from collections.abc import Callable, Iterator
from pathlib import Path

from tandem_core.errors import BadInput
from tandem_device.link import Link


class Cable(Link):
    def __init__(self, descriptor: int, far_end: int) -> None:
        super().__init__(descriptor)
        self._far_end = far_end

    def write(self, data: bytes) -> None:
        """What nobody reads is lost, as on a wire."""
        with contextlib.suppress(BlockingIOError):
            os.write(self.descriptor, data)

    async def answer(self, receive: Callable[[bytes], bytes], baud: int) -> None:
        """Send back what `receive` makes of all that arrives. At another rate, it hears nothing."""
        while True:
            data = await self.read()
            if self._runs_at(baud):
                self.write(receive(data))

    def _runs_at(self, baud: int) -> bool:
        chosen = termios.tcgetattr(self._far_end)[4]
        return bool(chosen == getattr(termios, f"B{baud}", chosen))


@contextlib.contextmanager
def serial_cable(path: Path) -> Iterator[Cable]:
    """`path` is a serial port for as long as the block lasts."""
    near, far = os.openpty()
    with contextlib.ExitStack() as undo:
        undo.callback(os.close, near)
        undo.callback(os.close, far)  # kept open, or the near end fails between two drivers
        tty.setraw(far)
        try:
            path.symlink_to(os.ttyname(far))
        except OSError as error:
            raise BadInput(f"cannot be made a port: {error.strerror}", path) from error
        # The name goes first, because the kernel gives the terminal's number to whoever is next.
        undo.callback(path.unlink, missing_ok=True)
        yield Cable(near, far)
