"""A therapist builds a session in the console, and runs it from a tablet."""

import csv
import io
import json
import re
import time

import numpy as np
import pytest
import soundfile

from tandem_ros import session

browser = pytest.importorskip("tandem_console.browser", reason="Playwright is not installed")
pytestmark = pytest.mark.skipif(not browser.CHROMIUM, reason="Chromium is not on the PATH")
expect = browser.expect

TOO_FAR = "names = ['HeadPitch']\ntimes = [[0.8, 1.6]]\nkeys = [[0.7, 0.0]]\n"
COUNT_SOUNDS = """() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
        document.body.dataset.sounds = Number(document.body.dataset.sounds ?? 0) + 1;
        start.call(this, when);
    };
}"""


@pytest.fixture
def address(background, tmp_path):
    with session.private_domain() as domain:
        options = "--robot", "nao", "--knowledge", tmp_path / "knowledge", "--without", "speech"
        process = background("up", *options, "--set", "console.port=0", ROS_DOMAIN_ID=domain)
        deadline = time.monotonic() + browser.PATIENCE / 1000
        while not (found := re.search(r"console is at (\S+)\n", process.log.read_text())):
            assert time.monotonic() < deadline, process.log.read_text()
            time.sleep(0.05)
        yield found[1]


def drawn(visit):
    """What the scene is given to draw from now on, by its key in the feed."""
    feeds = {}

    def note(text):
        for frame in json.loads(text):
            if (frame["kind"], frame.get("panel")) == ("feed", "scene"):
                feeds.setdefault(frame["key"], []).append(frame["value"])

    visit.page.on("websocket", lambda socket: socket.on("framereceived", note))
    visit.page.reload()
    visit.page.wait_for_load_state("networkidle")  # a button does nothing until its script is in
    return feeds


def until(visit, check):
    deadline = time.monotonic() + browser.PATIENCE / 1000
    while not check():
        assert time.monotonic() < deadline, "the condition never held"
        visit.page.wait_for_timeout(100)


def build(visit):
    page, builder = visit.page, visit.panel("sessions")
    steps = builder.locator(".what span:not(.icon)")

    def upload(name, data):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        page.get_by_label("Upload").set_input_files(file)

    def then(*words):
        expect(steps).to_have_text(list(words))

    upload("monday.txt", b"music /home/nao/mp3/birds.mp3\nwait task music\nwait press left\n")
    then(birds := "Play “birds”", wait := "Wait for the left foot")
    expect(builder).to_contain_text("The sound 'birds' is missing")
    visit.press("Preview")
    expect(page.locator("#notice")).to_contain_text("cannot start: step 1: the sound 'birds'")
    sound = io.BytesIO()  # of more than a megabyte, so that it goes in pieces
    soundfile.write(sound, 0.3 * np.sin(np.arange(192_000) / 50), 192_000, "DOUBLE", format="WAV")
    upload("birds.wav", sound.getvalue())
    expect(builder.locator(".pill.good")).to_have_text("Ready")

    visit.press("Speech")
    page.get_by_label("What to say").fill("Who sings?")
    then(birds, wait, question := "Say “Who sings?”")
    visit.press("Move up")
    then(birds, question, wait)
    visit.press("Delete")
    then(birds, wait)
    visit.press("Undo")
    then(birds, question, wait)

    visit.press(birds)
    upload("bow_head.py", TOO_FAR.encode())
    expect(builder).to_contain_text("HeadPitch is at 40.1° at 0.80 s, beyond its limit of 29.5°")
    visit.press("Fix: clamp")
    expect(builder.locator(".pill.good")).to_have_text("Ready")
    visit.press("Together with the step above")
    then(group := "At the same time", birds, move := "Move: bow head", question, wait)
    visit.press("Lights")
    page.get_by_label("Colour").select_option("green")
    then(group, birds, move, "Lights green", question, wait)

    page.get_by_label("Name of the session").fill("music session")
    visit.press("Save")
    expect(page.locator("#notice")).to_contain_text("already something called 'music session'")
    page.get_by_label("Name of the session").fill("Bird song")
    visit.press("Save")
    expect(builder.locator(".pill.quiet", has_text="Saved")).to_be_visible()


def preview(visit):
    """A page that has just opened may miss a sound or a motion, until DDS has connected it."""
    page, feeds = visit.page, drawn(visit)
    questions = page.locator(".lines .robot", has_text="Who sings?")
    page.evaluate(COUNT_SOUNDS)
    visit.press("Hear Nao's voice")
    for times in range(1, browser.TRIES + 1):
        visit.press("Preview")
        expect(questions).to_have_count(times)
        expect(page.get_by_role("button", name="Preview", exact=True)).to_be_visible()
        if page.locator("body[data-sounds]").count() and len(feeds["posture"]) > 1:
            return times
    heard = page.locator("body[data-sounds]").count()
    raise AssertionError(f"heard: {bool(heard)}; postures seen: {len(feeds['posture'])}")


def run(visit, previews):
    page, tablet, feeds = visit.page, visit.panel("tablet"), drawn(visit)
    questions = page.locator(".lines .robot", has_text="Who sings?")

    def stands(state, step):
        expect(tablet.get_by_role("status")).to_have_text(state)
        expect(tablet.locator("[aria-current=step]")).to_contain_text(step)

    visit.press("Bird song")
    visit.press("Start")
    stands("Waiting for you", "Wait for the left foot")
    until(visit, lambda: feeds["lights"][-1].get("eyes") == [0.1, 0.65, 0.2])
    for name in ("Continue", "Pause", "Back", "Repeat", "Skip", "Walk forwards", "Turn left"):
        box = tablet.get_by_role("button", name=name, exact=True).bounding_box()
        assert min(box["width"], box["height"]) >= 64
        assert box["y"] + box["height"] <= page.viewport_size["height"]

    visit.press("Repeat")
    expect(questions).to_have_count(previews + 2)
    stands("Waiting for you", "Wait for the left foot")
    visit.press("Pause")
    stands("Paused", "Wait for the left foot")
    visit.press("Turn left")
    until(visit, lambda: feeds["odometry"][-1][2] > 0.4)
    visit.press("Back")
    stands("Paused", "Play “birds”")
    visit.press("Skip")
    stands("Paused", "Lights green")
    visit.press("Continue")
    stands("Waiting for you", "Wait for the left foot")
    visit.press("Continue")
    expect(tablet).to_contain_text("The session is over.")
    expect(questions).to_have_count(previews + 3)

    with page.expect_download() as download:
        visit.press("Log")
    return list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))


def test_a_session_is_built_in_the_console_and_run_from_the_tablet(address, tmp_path):
    with browser.chromium() as chromium:
        laptop = browser.Visit(chromium, address)
        laptop.page.get_by_role("link", name="Sessions").click()
        build(laptop)
        previews = preview(laptop)
        laptop.page.close()
        tablet = browser.Visit(chromium, f"{address}#tablet", browser.TABLET)
        log = run(tablet, previews)
    assert laptop.errors == tablet.errors == []
    assert {row["session"] for row in log} == {"Bird song"}
    assert [row["event"] for row in log if row["event"] != "step"] == [
        *("started", "repeated", "paused", "steered", "went back", "skipped"),
        *("continued", "continued", "finished"),
    ]
    assert "Who sings?" in (tmp_path / "knowledge/programs/bird-song.yaml").read_text()
