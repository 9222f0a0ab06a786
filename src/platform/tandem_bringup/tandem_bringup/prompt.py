"""Talking to a running robot from the terminal."""

import contextlib
import shlex
import sys
import threading

from std_msgs.msg import String

from tandem_bringup.scenario import Deed
from tandem_bringup.stagehand import Stagehand
from tandem_core import schema
from tandem_core.errors import BadInput, TandemError
from tandem_ros import qos
from tandem_ros.loop import running_loop, wall_sleep, wall_timeout
from tandem_ros.node import TandemNode

PROMPT = "> "
DEEDS = (
    "To act as the simulated person: /cover toy box, /uncover toy, /put toy left, /take toy, "
    "/touch toy, /push toy right, /grasp box, /release box middle, /leave, /return."
)
DIRECTIONS = (
    "To direct a simulated person: /enter Ann, /walk Ann PLACE, /follow Ann, /stay Ann, "
    "/wander Ann, /leave Ann."
)
LONGEST_START = 120.0


class Prompt:
    """Lines go to `dialogue/heard`. One that starts with a slash directs the simulated person."""

    def __init__(self, node: TandemNode, title: str, stagehand: Stagehand | None) -> None:
        self._node = node
        self._title = title
        self._stagehand = stagehand
        self._at_table = node.profile.simulator != "floor"
        self._terminal = sys.stdin.isatty() and sys.stdout.isatty()
        self._heard = node.create_publisher(String, "dialogue/heard", qos.EVENTS)
        node.create_subscription(
            String, "dialogue/said", lambda said: self.show(f"{title}: {said.data}"), qos.TRANSCRIPT
        )

    async def listen(self) -> None:
        with contextlib.suppress(TimeoutError):
            async with wall_timeout(LONGEST_START):
                while not self._heard.get_subscription_count():
                    await wall_sleep(0.05)
        self.show(f'Type to talk to {self._title}; try "What can you do?". Ctrl-C ends it.')
        if self._stagehand:
            self.show(DEEDS if self._at_table else DIRECTIONS)
        loop = running_loop()

        def read() -> None:
            with contextlib.suppress(EOFError, OSError, RuntimeError):
                while True:
                    loop.call_soon_threadsafe(self._take, self._read_line())

        threading.Thread(target=read, daemon=True).start()

    def show(self, text: str) -> None:
        """Print above the prompt, and keep what has been typed at it so far."""
        if self._terminal:
            import readline

            typed = readline.get_line_buffer()
            print(f"\r\x1b[K{text}\n{PROMPT}{'' if typed.endswith(chr(10)) else typed}", end="")
        else:
            print(text)
        sys.stdout.flush()

    def _read_line(self) -> str:
        if self._terminal:
            return input(f"\r\x1b[K{PROMPT}")
        # Unbuffered: Python cannot shut down while a thread holds the lock of a buffered stdin.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as raw:
            if line := raw.readline():
                return line.decode(errors="replace")
        raise EOFError

    def _take(self, line: str) -> None:
        line = line.strip()
        if line.startswith("/"):
            self._node.spawn(self._act(line[1:]))
        elif line:
            self._heard.publish(String(data=line))

    async def _act(self, line: str) -> None:
        try:
            if not self._stagehand:
                raise BadInput("there is no simulated person")
            action, *rest = shlex.split(line)
            if not self._at_table:
                who, *place = rest or [""]
                await self._stagehand.stage(action=action, who=who, place=" ".join(place))
                return
            keys = ("object", "with" if action == "cover" else "to")
            fields = {"action": action, **dict(zip(keys, rest, strict=False))}
            await self._stagehand.do(schema.validate(Deed, fields))
        except (TandemError, ValueError) as error:
            self.show(f"/{line}: {error}")
