"""Makes console.png: `./tandem shell python docs/images/screenshot.py`."""

import asyncio
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tandem_bringup.audience import on_address
from tandem_bringup.layout import TABLE_SCENE, Layout
from tandem_bringup.stack import Stack
from tandem_console.browser import Visit, chromium
from tandem_core.profile import load_profile
from tandem_ros import session
from tandem_ros.loop import wall_timeout

PICTURE = Path(__file__).with_name("console.png")
PLAN = (
    "Learn a shared plan called uncover the toy.",
    "Robert grasps the box.",
    "Larry puts the toy on the right.",
    "Robert releases the box in the middle.",
    "It is finished.",
)


def photograph(address: str) -> bytes:
    with chromium() as browser:
        visit = Visit(browser, address)
        expect(visit.thing("toy")).to_be_visible()
        expect(visit.panel("conversation")).to_contain_text("What's next?")
        visit.say("Watch my actions.")
        for thing, to, words in (
            ("toy", visit.tray("Take away"), "Larry took the toy."),
            ("toy", visit.place("middle"), "Larry put the toy."),
            ("box", visit.thing("toy"), "Larry covered the toy with the box."),
            ("box", visit.place("right"), "Larry uncovered the toy."),
        ):
            with visit.answered("need to learn"):
                visit.drag(thing, to)
            visit.say(words, "now I know")
        for line in ("It is finished.", *PLAN):
            visit.say(line)
        visit.drag("box", visit.thing("toy"))
        expect(visit.panel("timeline")).to_contain_text("Cover the toy with the box")
        visit.say("Let's do uncover the toy. You go first.", "your turn")
        visit.page.mouse.move(0, 0)
        visit.page.get_by_label("Say something").blur()
        expect(visit.panel("plan")).to_contain_text("Larry's turn")
        return visit.page.screenshot()


async def main(running: session.Session) -> bytes:
    addresses: asyncio.Queue[str] = asyncio.Queue()
    on_address(running.probe(), addresses.put_nowait)
    async with wall_timeout(120):
        address = await addresses.get()
    return await asyncio.to_thread(photograph, address)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as fresh, session.private_domain() as domain:
        layout = Layout(
            load_profile("icub"),
            knowledge=Path(fresh),
            scene=TABLE_SCENE,
            settings={"console.port": 0},
        )
        with Stack(layout, domain):
            taken = session.run(main, domain=domain)
    PICTURE.write_bytes(taken)
    print(f"{PICTURE}: {PICTURE.stat().st_size // 1000} kB")
