import asyncio

import pytest

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Request, Resource, Type, skill
from tandem_ros.skills import RequestClient, SkillsMirror, offer_skills


@skill(arguments={"object": Type.THING}, effects=["$agent holds $object"], resources=[Resource.ARM])
async def lift(log, object):
    """Lift a thing."""
    log.append(f"lifting {object}")
    if object == "anvil":
        raise SkillFailed(Failure.SLIPPED, object, "too heavy")
    if object == "bug":
        raise ZeroDivisionError
    if object == "slowly":
        try:
            await asyncio.Event().wait()
        finally:
            log.append("let go")


def provide(session):
    log = []
    offer_skills(session.probe("crane"), {"lift": lift}, log)
    return log, RequestClient(session.probe("caller"), "crane/run")


def test_a_declaration_reaches_a_late_listener(ros, eventually):
    async def main(session):
        provide(session)
        mirror = SkillsMirror(session.probe(robot="icub"))
        await eventually(lambda: mirror.skills)
        return mirror

    mirror = ros(main)
    assert mirror.skills == {"lift": lift.skill}
    assert mirror.providers == {"lift": "crane/run"}
    assert not mirror.ready


@pytest.mark.parametrize(
    ("request_", "failure", "subject"),
    [
        (Request("lift", {"object": "anvil"}), Failure.SLIPPED, "anvil"),
        (Request("lift", {"object": "bug"}), Failure.FAULT, ""),
        (Request("lift"), Failure.BAD_ARGUMENTS, "object"),
        (Request("fly"), Failure.UNKNOWN_SKILL, "fly"),
    ],
)
def test_a_failure_keeps_its_cause_and_the_provider_goes_on(ros, request_, failure, subject):
    async def main(session):
        log, client = provide(session)
        with pytest.raises(SkillFailed) as failed:
            await client.run(request_)
        await client.run(Request("lift", {"object": "cup"}))
        return failed.value, log

    failed, log = ros(main)
    assert (failed.failure, failed.subject) == (failure, subject)
    assert log[-1] == "lifting cup"


def test_no_cancel_is_lost_however_soon_or_often_it_comes(ros, eventually):
    async def main(session):
        log, client = provide(session)
        await client.run(Request("lift", {"object": "cup"}))
        for turns in range(25):
            task = asyncio.create_task(client.run(Request("lift", {"object": "slowly"})))
            for _ in range(turns):
                await asyncio.sleep(0)
            task.cancel()
            await asyncio.wait([task])
            assert log.count("lifting slowly") == log.count("let go")
        return log

    assert "let go" in ros(main)
