"""Makes the pictures of the console: `./tandem shell python docs/images/screenshot.py`."""

import asyncio
import tempfile
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import expect

from tandem_bringup.audience import on_address
from tandem_bringup.layout import TABLE_SCENE, Layout
from tandem_bringup.stack import Stack
from tandem_console.browser import TABLET, Visit, chromium
from tandem_core.profile import load_profile
from tandem_ros import session
from tandem_ros.loop import wall_timeout

Pictures = dict[str, bytes]

ON_ITS_SIDE = {"width": 1180, "height": 820}
PLAN = (
    "Learn a shared plan called uncover the toy.",
    "Robert grasps the box.",
    "Larry puts the toy on the right.",
    "Robert releases the box in the middle.",
    "It is finished.",
)


def at_the_table(address: str) -> Pictures:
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
        return {"console": visit.page.screenshot()}


def in_therapy(address: str) -> Pictures:
    with chromium() as browser:
        visit = Visit(browser, f"{address}#sessions")
        visit.press("Open")
        visit.press("Music session")
        visit.page.get_by_role("button", name="At the same time").nth(1).click()
        visit.press("Try it")
        expect(visit.page.locator(".script > [aria-current]")).to_be_visible()
        visit.page.get_by_role("button", name="Lights pink").click()
        visit.page.mouse.move(0, 0)
        visit.page.wait_for_timeout(5000)
        building = visit.page.screenshot()
        visit.page.close()
        visit = Visit(browser, f"{address}#tablet", TABLET | {"viewport": ON_ITS_SIDE})
        visit.press("Language session")
        visit.press("Start")
        expect(visit.panel("tablet")).to_contain_text("Waiting for you")
        visit.page.mouse.move(0, 0)
        return {"sessions": building, "tablet": visit.page.screenshot()}


def photograph(robot: str, scene: Path | None, shoot: Callable[[str], Pictures]) -> None:
    async def main(running: session.Session) -> Pictures:
        addresses: asyncio.Queue[str] = asyncio.Queue()
        on_address(running.probe(), addresses.put_nowait)
        async with wall_timeout(120):
            address = await addresses.get()
        return await asyncio.to_thread(shoot, address)

    with tempfile.TemporaryDirectory() as fresh, session.private_domain() as domain:
        layout = Layout(
            load_profile(robot), knowledge=Path(fresh), scene=scene, settings={"console.port": 0}
        )
        with Stack(layout, domain):
            pictures = session.run(main, domain=domain)
    for name, picture in pictures.items():
        Path(__file__).with_name(f"{name}.png").write_bytes(picture)
        print(f"{name}.png: {len(picture) // 1000} kB")


if __name__ == "__main__":
    photograph("icub", TABLE_SCENE, at_the_table)
    photograph("nao", None, in_therapy)
