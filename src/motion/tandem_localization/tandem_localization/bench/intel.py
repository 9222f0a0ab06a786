"""`tandem bench localization.intel`: a real robot's log, against the poses that SLAM gave it."""

import math
import statistics
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from tandem_core.figures import Figure, public_data
from tandem_core.files import read_json_lines
from tandem_core.grid import load_grid
from tandem_core.planar import Pose
from tandem_localization.bench.plain import PlainFilter
from tandem_localization.carmen import Log, read_log
from tandem_localization.replay import replay
from tandem_localization.walls import Walls

SEEDS = 5
WINDOW = 40
LOCKED = 0.3
"""Metres. It has locked on at the scan from which it stays this near to the end of the window."""


@dataclass(frozen=True)
class Intel:
    log: Log
    truth: dict[int, Pose]
    walls: Walls

    def errors(self, poses: Iterable[Pose | None], first: int = 0) -> dict[int, float]:
        """By scan, for those that have a reference."""
        return {
            scan: pose.distance(self.truth[scan].point) if pose else math.inf
            for scan, pose in enumerate(poses, first)
            if scan in self.truth
        }

    def track(self, log: Log, start: Pose | None, seed: int) -> list[Pose | None]:
        return [found.pose if found else None for found in replay(log, self.walls, start, seed)]

    def lock_on(self, first: int, carried_from: int | None = None) -> int:
        """Scans until it has locked on, with no start, or after tracking somewhere else."""
        records = self.log.records[first : first + WINDOW]
        before = [] if carried_from is None else self.log.records[carried_from:][:10]
        if before:  # the wheels feel nothing of the way from there to here
            shift = before[-1].odometry.then(records[0].odometry.inverse())
            records = [replace(r, odometry=shift.then(r.odometry)) for r in records]
        start = None if carried_from is None else self.truth[carried_from]
        poses = self.track(replace(self.log, records=before + records), start, first)
        errors = self.errors(poses[len(before) :], first)
        wrong = max((scan for scan, error in errors.items() if error > LOCKED), default=-1)
        return min((scan for scan in errors if scan > wrong), default=first + WINDOW) - first


def load() -> Intel:
    rows = read_json_lines(public_data("laser", "intel.poses.jsonl"))
    truth = {row["scan"]: Pose(*row["pose"]) for _, row in rows}
    walls = Walls(load_grid(public_data("laser", "intel.yaml")))
    return Intel(read_log(public_data("laser", "intel.clf.gz")), truth, walls)


def p95(errors: Iterable[float]) -> float:
    ordered = sorted(errors)
    return ordered[int(0.95 * len(ordered))]


def _timed(
    intel: Intel, track: Callable[[int], Iterable[Pose | None]], seed: int, first: int
) -> tuple[list[float], float]:
    began = time.process_time()
    poses = list(track(seed))
    each = (time.process_time() - began) / len(poses)
    return list(intel.errors(poses, first).values()), each


def _summary(runs: Sequence[tuple[list[float], float]]) -> tuple[str, float]:
    tails = [p95(errors) for errors, _ in runs]
    median = statistics.median(error for errors, _ in runs for error in errors)
    cost = statistics.median(each for _, each in runs)
    return f"p95 {min(tails):.3f} to {max(tails):.3f} m, median {median:.3f} m", cost


def figures() -> Iterator[Figure]:
    intel = load()
    plain = PlainFilter(load_grid(public_data("laser", "intel.yaml")))
    first = min(intel.truth)
    log, start = replace(intel.log, records=intel.log.records[first:]), intel.truth[first]

    trackers: list[Callable[[int], Iterable[Pose | None]]] = [
        lambda seed: intel.track(log, start, seed),
        lambda seed: plain.replay(log, start, seed),
    ]
    # They take turns, so that whatever else the machine does slows both alike.
    runs = [[_timed(intel, track, seed, first) for track in trackers] for seed in range(SEEDS)]
    (error, cost), (plain_error, plain_cost) = map(_summary, zip(*runs, strict=True))
    case = f"Known start, {len(intel.truth)} reference poses, {SEEDS} seeds"
    yield Figure(case, error, plain_error, "p95 under 0.06 m")
    measured = f"{cost * 1e3:.2f} ms, {cost / plain_cost:.2f} of the baseline"
    yield Figure("CPU time for a scan", measured, f"{plain_cost * 1e3:.2f} ms", "a third")

    starts = [scan for scan in intel.truth if scan <= len(log.records) - WINDOW][::5]
    elsewhere = starts[len(starts) // 2 :] + starts
    for case, scans, target in (
        ("No start", [intel.lock_on(scan) for scan in starts], "within 30"),
        ("Kidnapped", list(map(intel.lock_on, starts, elsewhere)), ""),
    ):
        measured = f"median {statistics.median(scans):g} scans, at most {max(scans)}"
        yield Figure(f"{case}: locked on, from {len(starts)} places", measured, target=target)
