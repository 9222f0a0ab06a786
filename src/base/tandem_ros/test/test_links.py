import asyncio

import pytest
from std_msgs.msg import String

from tandem_core.errors import Failure
from tandem_ros import links, qos
from tandem_ros.links import LinkCut, Links, unbroken


def test_a_silent_host_breaks_off_only_what_depends_on_it_until_it_returns(ros, eventually):
    async def main(session):
        node = session.probe()
        watch = Links([node], "desk", timeout=0.1)
        pulses = node.create_publisher(String, links.TOPIC, qos.STREAM)
        returned = []
        watch.on_return.append(returned.append)

        async def work(peer):
            async with unbroken(node, peer):
                await asyncio.Event().wait()

        def beat(check):
            pulses.publish(String(data="body motor simulator"))
            return check()

        anyone, motor, nearby = (asyncio.create_task(work(peer)) for peer in ("", "motor", "probe"))
        await eventually(lambda: beat(lambda: "motor" in watch.hosts))
        for task in (anyone, motor):
            with pytest.raises(LinkCut, match="lost the link to body") as cut:
                await task
            assert cut.value.failure == Failure.UNAVAILABLE
        assert not nearby.done()
        nearby.cancel()

        await eventually(lambda: watch.cut)
        assert [(s.name, s.message) for s in watch.diagnoses()] == [
            ("link from desk to body", "cut")
        ]
        with pytest.raises(LinkCut):
            await work("motor")

        await eventually(lambda: beat(lambda: returned and not watch.cut))
        async with unbroken(node, "motor"):
            return returned[-1]

    assert ros(main) == "body"
