import gzip
import json
import math

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_localization.bench import intel
from tandem_localization.commands import localize

START = Pose(2, 1.5, 0)
STEPS = [Pose(0.3 * number, 0.05 * number, 0.2 * number) for number in range(6)]
END = "976052890.24 nohost 0.5"
CHATTER = """# CARMEN Logfile
# FLASER num_readings [range_readings] x y theta odom_x odom_y odom_theta
PARAM robot_name Pioneer nohost 0
PARAM robot_frontlaser_offset 0.0 nohost 0

SYNC start 1 nohost 1
TRUEPOS 9 9 9 9 9 9 1 nohost 1
NMEAGGA 0 0 N
"""


def words(*values):
    return " ".join(f"{number:.4f}" for value in values for number in np.ravel(value))


def scan(flat, step, beams=180, span=179, mount=Pose()):  # noqa: B008
    angles = np.radians(np.linspace(0, span, beams) - (90 if span <= 180 else span / 2))
    ranges = flat.ranges(START.then(step).then(mount), angles=angles)
    ranges[::17] = 81.83
    return f"{beams} {words(ranges)}"


def flaser(flat, step, name="FLASER", mount=Pose(), **fan):  # noqa: B008
    return f"{name} {scan(flat, step, mount=mount, **fan)} {words(step.then(mount), step)} {END}\n"


def robotlaser(flat, step, remissions="0", tail="0 0 0.3 0.3 1e6"):
    mount, view = Pose(0.15, 0, 0), math.radians(240)
    head = f"ROBOTLASER1 0 {-view / 2} {view} {view / 240} 20 0.01 0"
    poses = words(step.then(mount), step)
    return f"{head} {scan(flat, step, 241, 240, mount)} {remissions} {poses} {tail} {END}\n"


def rawlaser(flat, step):
    head = f"RAWLASER1 0 {-math.pi / 2} 3.12 {math.pi / 180} 81.9 0.01 0"
    return f"ODOM {words(step)} 0 0 0 {END}\n{head} {scan(flat, step)} 0 {END}\n"


FORMS = {
    "plain": flaser,
    "with chatter": lambda f, s: CHATTER + f"ODOM 1 2 3 0 0 0 {END}\n" + flaser(f, s),
    "181 beams": lambda f, s: flaser(f, s, beams=181, span=180),
    "360 beams": lambda f, s: flaser(f, s, beams=360, span=179.5),
    "361 beams": lambda f, s: flaser(f, s, beams=361, span=180),
    "90 beams": lambda f, s: flaser(f, s, beams=90, span=178),
    "a wide laser": lambda f, s: (
        "PARAM laser_front_laser_fov 240\n" + flaser(f, s, beams=241, span=240)
    ),
    "a laser ahead": lambda f, s: flaser(f, s, mount=Pose(0.3)),
    "no times": lambda f, s: flaser(f, s).replace(END, ""),
    "tabs and Windows": lambda f, s: " " + flaser(f, s).replace(" ", "\t").replace("\n", "\r\n"),
    "no echo as inf": lambda f, s: flaser(f, s).replace("81.8300", "inf"),
    "corrected": lambda f, s: f"FLASER {scan(f, s)} {words(START.then(s), s)} {END}\n",
    "no odometry": lambda f, s: f"FLASER {scan(f, s)} {words(s)} 0 0 0 {END}\n",
    "front and rear": lambda f, s: flaser(f, s) + flaser(f, s, "RLASER", Pose(-0.2, 0, math.pi)),
    "rear alone": lambda f, s: flaser(f, s, "RLASER", Pose(-0.2, 0, math.pi)),
    "ROBOTLASER1": robotlaser,
    "with remissions": lambda f, s: robotlaser(f, s, "3 10 20 30"),
    "before remissions": lambda f, s: robotlaser(f, s, "", "0 0 0.3 0.3"),
    "RAWLASER1": rawlaser,
    "every form at once": lambda f, s: rawlaser(f, s) + robotlaser(f, s) + flaser(f, s),
}


@pytest.fixture
def run(flat, capsys):
    def poses(log, start=tuple(START)):
        path = flat.folder / "run.clf"
        path.write_bytes(log if isinstance(log, bytes) else log.encode())
        localize(path, str(flat.map), start, as_json=True)
        printed = capsys.readouterr()
        rows = [json.loads(line) for line in printed.out.splitlines()]
        assert [row["scan"] for row in rows] == list(range(len(rows)))
        return [row["pose"] for row in rows], printed.err

    return poses


EXPECTED = [pytest.approx(START.then(step), abs=0.06) for step in STEPS]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_log_gives_the_robots_poses(flat, run, form):
    assert run("".join(FORMS[form](flat, step) for step in STEPS)) == (EXPECTED, "")


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_a_log_may_be_gzipped_and_in_any_encoding(flat, run, encoding):
    log = "# by Hähnel\n" + "".join(flaser(flat, step) for step in STEPS)
    assert run(gzip.compress(log.encode(encoding)))[0] == EXPECTED


def test_with_no_start_the_pose_is_null_until_it_is_sure(flat, run):
    poses, _ = run("".join(flaser(flat, step) for step in STEPS), None)
    assert (poses[0], poses[-1]) == (None, EXPECTED[-1])


def test_a_blind_scan_still_gets_its_line(flat, run):
    assert (
        run(flaser(flat, STEPS[0]) + f"FLASER 0 {words(STEPS[1], STEPS[1])}\n")[0] == EXPECTED[:2]
    )


def test_a_log_that_was_cut_off_loses_only_its_last_line(flat, run):
    poses, warning = run("".join(flaser(flat, step) for step in STEPS)[:-500])
    assert poses == EXPECTED[:-1]
    assert "run.clf: line 6: FLASER has" in warning


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        ("", "run.clf: has no laser scans"),
        (bytes(range(256)), "has no laser scans"),
        ("# hello\nFLASER many\n", "line 2: FLASER needs a count of beams, not 'many'"),
        ("FLASER 3 1 2\n", "line 1: FLASER has 2 numbers for ranges, and needs 3"),
        ("FLASER 2 1 1,5 0 0 0 0 0 0\n", "has '1,5' where it needs 2 numbers"),
        ("FLASER 2 1 1 0 0 0 nan 0 0\n", "not finite"),
        (f"FLASER 3 1 1 0 0 0 0 0 0 {END}\n", "line 1: FLASER has"),
        (f"FLASER 2 1 1 1 0 0 0 0 0 0 {END}\n", "more numbers than its count"),
        ("RAWLASER1 0 0 0 0 0 0 0 0 0\n", "no ODOM records"),
    ],
)
def test_a_bad_log_is_refused_with_its_line(run, log, cause):
    with pytest.raises(BadInput, match=cause):
        run(log)


@pytest.mark.parametrize("start", [(50, 0, 0), (1, 1, math.nan)])
def test_a_start_must_be_on_the_map(flat, run, start):
    with pytest.raises(BadInput, match=r"flat.yaml: --start: .* is not on the map"):
        run(flaser(flat, Pose()), start)


def test_a_picture_is_not_taken_for_its_map(flat):
    with pytest.raises(BadInput, match="give the YAML file"):
        localize(flat.folder / "run.clf", str(flat.folder / "flat.pgm"))


def test_the_intel_lab(public_data, monkeypatch):
    monkeypatch.setenv("TANDEM_DATA", str(public_data))
    lab = intel.load()
    first, *others = list(lab.truth)[:-30:60]
    assert max(map(lab.lock_on, others)) <= 10
    assert lab.lock_on(others[0], carried_from=others[3]) <= 20
    poses = lab.track(lab.log, Pose(0.600, -0.032, -0.355), first)
    assert intel.p95(lab.errors(poses).values()) < 0.06
