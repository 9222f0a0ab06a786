import asyncio
import json

import numpy as np
import pytest

from tandem_core import virtual_time
from tandem_core.errors import BadInput
from tandem_feedback import memory
from tandem_feedback.ensemble import PROMOTE_AFTER, Ensemble
from tandem_feedback.policies import MOST_STATES, Pool
from tandem_feedback.pupil import SPEED, Phase, Pupil
from tandem_feedback.view import FAR, SECTORS, points_of, view_of

WALL_AHEAD, OPEN = np.where(abs(np.arange(SECTORS) - 7.5) < 5, 0.3, 1.0), np.ones(SECTORS)


def fresh(seed=0):
    return Ensemble(SECTORS, np.random.default_rng(seed))


def taught(ensemble):
    """To turn left at a wall, and to go straight in the open."""
    for lesson in range(60):
        view, low, high = (WALL_AHEAD, 0.6, 1.0) if lesson % 2 else (OPEN, -0.2, 0.2)
        if all(low <= ensemble.act(view) <= high for _ in range(20)):
            ensemble.interrupt()
        else:
            ensemble.punish()
    return ensemble


def test_a_view_is_a_new_state_only_beyond_the_vigilance():
    pool = Pool.fresh(2, 4, np.random.default_rng(0))
    pool.vigilance[:] = (0.8, 0.95)
    pool.classify(np.full(4, 0.5))
    states, new = pool.classify(np.full(4, 0.6))
    assert (states.tolist(), new.tolist()) == ([0, 1], [False, True])


def test_states_are_bounded():
    rng = np.random.default_rng(0)
    pool = Pool.fresh(1, 40, rng)
    for _ in range(2 * MOST_STATES):
        pool.classify(rng.random(40))
    assert pool.counts.tolist() == [MOST_STATES]


@pytest.mark.parametrize("seed", range(3))
def test_punishment_alone_teaches_a_turn_for_each_situation(seed):
    ensemble = taught(fresh(seed))
    assert ensemble.act(WALL_AHEAD) >= 0.6
    assert abs(ensemble.act(OPEN)) <= 0.2
    assert ensemble.expected > 30


def test_an_observer_joins_the_vote_with_the_actions_that_it_saw():
    ensemble, done = fresh(), []
    observers = ensemble.observing.vigilance.copy()
    for _ in range(PROMOTE_AFTER):
        done.append(ensemble.act(OPEN))
        ensemble.punish()
    [row] = np.flatnonzero(np.isin(ensemble.deciding.vigilance, observers))
    assert ensemble.deciding.intervals[row, 0].tolist() == [min(done), max(done)]


def test_what_was_learned_comes_back_from_its_file(tmp_path):
    ensemble, file = taught(fresh()), tmp_path / "driving.json"
    memory.save(ensemble, file)
    loaded = memory.load(file, np.random.default_rng(9))
    assert loaded.punishments == ensemble.punishments > 0
    assert [loaded.act(v) for v in (OPEN, WALL_AHEAD)] == [
        ensemble.act(v) for v in (OPEN, WALL_AHEAD)
    ]

    file.write_text(json.dumps(json.loads(file.read_text()) | {"format": 2}))
    with pytest.raises(BadInput, match=r"driving\.json: has format 2"):
        memory.load(file, np.random.default_rng(0))
    file.write_text("{")
    with pytest.raises(BadInput, match="damaged"):
        memory.load(file, np.random.default_rng(0))


def test_a_view_runs_from_right_to_left_and_ignores_beams_with_no_return():
    view = view_of(points_of(np.radians([-100, 0, 100, 180]), np.array([0.6, np.inf, 9, 0.1])))
    assert view.tolist() == [1, pytest.approx(0.6 / FAR), *[1] * (SECTORS - 2)]


def test_a_pupil_stands_when_blind_or_punished_and_learns_nothing_by_hand():
    commands = []
    pupil = Pupil(fresh(), 0.25, lambda *command: commands.append(command))

    async def passing(seconds, distance=None):
        for _ in range(round(seconds * 10)):
            if distance:
                pupil.see("scan", np.array([[distance, 0.0]]))
            await asyncio.sleep(0.1)
        return pupil.phase, commands[-1][0]

    async def main():
        lesson = asyncio.create_task(pupil.practise())
        assert await passing(1) == (Phase.BLIND, 0)
        assert await passing(1, 2.0) == (Phase.DRIVING, SPEED)
        assert await passing(2) == (Phase.BLIND, 0)
        await passing(1, 2.0)
        assert await passing(1, 0.3) == (Phase.BY_HAND, 0)
        values = pupil.ensemble.deciding.values.copy()
        pupil.steer(1, 0)
        assert await passing(0.4, 0.3) == (Phase.BY_HAND, 0)
        pupil.steer(-1, 0)
        assert await passing(0.4, 0.3) == (Phase.BY_HAND, -SPEED)
        assert await passing(1, 0.6) == (Phase.BY_HAND, 0)
        assert (values == pupil.ensemble.deciding.values).all()
        pupil.carry_on()
        assert await passing(1, 2.0) == (Phase.DRIVING, SPEED)
        lesson.cancel()
        assert await passing(0.2) == (Phase.OFF, 0)

    virtual_time.run(main())
    assert pupil.ensemble.punishments == 1
