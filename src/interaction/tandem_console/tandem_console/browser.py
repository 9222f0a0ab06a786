"""Using the console in headless Chromium as a person would, for tests and for screenshots."""

import contextlib
import re
import shutil
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import Browser, Locator, expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")

LAPTOP: dict[str, Any] = {"viewport": {"width": 1440, "height": 900}}
TABLET: dict[str, Any] = {"viewport": {"width": 820, "height": 1180}, "has_touch": True}

PATIENCE = 180_000
"""Milliseconds that any one thing may take, on however busy a machine."""

TRIES = 5

_FLAGS = (
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)


@contextlib.contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        options = [*_FLAGS, *flags]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=options)
        with contextlib.closing(browser):
            yield browser


class Visit:
    def __init__(self, browser: Browser, address: str, device: dict[str, Any] = LAPTOP) -> None:
        self.page = page = browser.new_context(**device).new_page()
        self.requests: list[str] = []
        self.errors: list[str] = []
        """Those of scripts, and whatever the browser refused to do for the page."""
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("websocket", lambda websocket: self.requests.append(websocket.url))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda m: self.errors.append(m.text) if m.type == "error" else None)
        page.goto(address)

    def panel(self, name: str) -> Locator:
        return self.page.locator(f"[data-panel={name}]")

    def tab(self, title: str) -> None:
        self.page.get_by_role("tab", name=title).click()

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).click()

    def say(self, text: str, answer: str = "") -> None:
        """Type a line, and wait for an answer that matches."""
        with self.answered(answer or "."):
            box = self.page.get_by_label("Say something")
            box.fill(text)
            box.press("Enter")

    @contextlib.contextmanager
    def answered(self, pattern: str) -> Iterator[None]:
        """Wait, after the block, until the robot has said something new that matches."""
        lines = self.page.locator(".lines .robot", has_text=re.compile(pattern, re.IGNORECASE))
        before = lines.count()
        yield
        expect(lines.nth(before)).to_be_visible()

    def thing(self, name: str) -> Locator:
        return self.panel("scene").get_by_role("button", name=name, exact=True)

    def place(self, name: str) -> Locator:
        return self.page.locator(f"[data-place={name}]")

    def tray(self, words: str) -> Locator:
        return self.page.locator(".tray", has_text=words)

    def drag(self, thing: str, to: Locator) -> None:
        expect(self.page.locator(".viewport.live")).to_be_visible()
        mouse, dragging = self.page.mouse, self.page.locator(".viewport.dragging")
        for _ in range(TRIES):
            x, y = middle(self.thing(thing))
            mouse.move(x, y)
            mouse.down()
            mouse.move(x, y - 12)
            if dragging.count():
                break
            mouse.up()  # it was drawn somewhere else before the press
        expect(dragging).to_be_visible()
        mouse.move(*middle(to), steps=3)
        mouse.up()


def middle(target: Locator) -> tuple[float, float]:
    target.wait_for(state="attached")
    box = target.evaluate("element => element.getBoundingClientRect().toJSON()")
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
