import asyncio

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core import virtual_time
from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event
from tandem_core.skill import Resource
from tandem_executive.arbiter import Arbiter

ARM, HEAD, VOICE = Resource.ARM, Resource.HEAD, Resource.VOICE


class Bench:
    """Runs jobs that take a while to let go, and fails if two ever share a resource."""

    def __init__(self):
        self.arbiter = Arbiter()
        self.log = []
        self.in_use = set()

    async def job(self, name, resources, priority=0, after=0.0, lasts=2.0):
        async def work():
            assert not self.in_use & resources
            self.in_use |= resources
            try:
                await asyncio.sleep(lasts)
                self.note(name, "done")
            except asyncio.CancelledError:
                await asyncio.sleep(0.25)
                raise
            finally:
                self.in_use -= resources

        await asyncio.sleep(after)
        notify = lambda event: self.note(name, event)  # noqa: E731
        async with self.arbiter.claim(frozenset(resources), priority, notify) as claim:
            await claim.use(resources, work)

    def note(self, name, what):
        self.log.append((asyncio.get_running_loop().time(), name, what))

    def run(self, *jobs):
        async def main():
            return await asyncio.gather(*jobs, return_exceptions=True)

        return virtual_time.run(main())


def test_equals_take_turns_and_other_resources_run_alongside():
    bench = Bench()
    bench.run(bench.job("a", {ARM}), bench.job("b", {ARM}, after=1), bench.job("c", {HEAD}))
    done = {name: time for time, name, what in bench.log if what == "done"}
    assert done == {"a": 2, "b": 4, "c": 2}


def test_an_urgent_job_interrupts_and_the_other_goes_on_afterwards():
    bench = Bench()
    bench.run(bench.job("chore", {ARM, HEAD}), bench.job("urgent", {ARM}, priority=10, after=1))
    assert bench.log == [
        (1, "chore", Event.SUSPENDED),
        (3.25, "urgent", "done"),
        (3.25, "chore", Event.RESUMED),
        (5.25, "chore", "done"),
    ]


def test_the_stop_ends_running_and_queued_motion_and_latches_but_leaves_the_voice():
    bench = Bench()

    async def operator():
        await asyncio.sleep(1)
        bench.arbiter.stop()
        bench.arbiter.stop()
        await asyncio.sleep(4)
        bench.arbiter.resume()

    *motions, speech, later, _ = bench.run(
        bench.job("running", {ARM}),
        bench.job("queued", {ARM}),
        bench.job("refused", {HEAD}, priority=99, after=3),
        bench.job("speech", {VOICE}),
        bench.job("later", {ARM}, after=6),
        operator(),
    )
    assert [error.failure for error in motions] == [Failure.STOPPED] * 3
    assert (speech, later) == (None, None)
    assert [name for _, name, what in bench.log if what == "done"] == ["speech", "later"]


def test_a_failure_is_passed_on_and_frees_the_resource():
    async def slip():
        raise SkillFailed(Failure.SLIPPED)

    async def main():
        bench = Bench()
        with pytest.raises(SkillFailed, match="slipped"):
            async with bench.arbiter.claim(frozenset({ARM}), 0) as claim:
                await claim.use({ARM}, slip)
        await bench.job("next", {ARM})
        return bench.log

    assert virtual_time.run(main()) == [(2, "next", "done")]


@given(
    st.lists(
        st.tuples(
            st.sets(st.sampled_from(list(Resource)), min_size=1),
            st.integers(0, 3),
            st.sampled_from([0, 0.125, 0.25, 1, 2, 2.25]),
        ),
        max_size=8,
    )
)
def test_every_job_ends_and_none_ever_shares_a_resource(jobs):
    bench = Bench()
    results = bench.run(*(bench.job(n, *job) for n, job in enumerate(jobs)))
    assert results == [None] * len(jobs)
    assert sorted(n for _, n, what in bench.log if what == "done") == list(range(len(jobs)))
