import asyncio
import time

import pytest
from std_msgs.msg import String

from tandem_core.errors import BadInput, Refused, Unavailable
from tandem_msgs.srv import Revise
from tandem_ros import lockstep, qos
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode


class Gain(TandemNode):
    def __init__(self, **options):
        super().__init__("gain", **options)
        self.gain = self.parameter("gain", 1.0, "A gain.", within=(0, 10))


def test_a_whole_number_will_do_for_a_float_parameter(ros):
    async def main(session):
        return session.add(Gain, {"gain": 2}).gain

    assert ros(main) == 2.0


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"gain": 11}, "gain"), ({"gain": "high"}, "must be float"), ({"gian": 1.0}, "mean 'gain'")],
)
def test_a_wrong_parameter_is_refused(ros, parameters, message):
    async def main(session):
        session.add(Gain, parameters)

    with pytest.raises(BadInput, match=message):
        ros(main)


def test_a_service_answers_refuses_or_is_reported_missing(ros):
    async def revise(request, _):
        await asyncio.sleep(0.01)
        if not request.add:
            raise BadInput("nothing to add")

    async def main(session):
        session.probe("server").serve(Revise, "revise", revise)
        node = session.probe()
        client = node.create_client(Revise, "revise")
        assert (await node.call(client, Revise.Request(add=["a b c"]))).ok
        with pytest.raises(Refused, match="nothing to add"):
            await node.call(client, Revise.Request())
        with pytest.raises(Unavailable, match="nowhere"):
            await node.call(node.create_client(Revise, "nowhere"), Revise.Request(), 0.1)

    ros(main)


def test_a_bad_message_does_not_end_the_node(ros, eventually):
    heard = []

    def hear(message):
        if message.data == "bad":
            raise BadInput("bad")
        heard.append(message.data)

    async def main(session):
        node = session.probe()
        node.create_subscription(String, "words", hear, qos.EVENTS)
        words = node.create_publisher(String, "words", qos.EVENTS)
        await eventually(words.get_subscription_count)
        for word in ("bad", "good"):
            words.publish(String(data=word))
        await eventually(lambda: heard)

    ros(main)
    assert heard == ["good"]


def test_a_fault_in_a_background_task_ends_the_session(ros):
    async def divide():
        return 1 / 0

    async def main(session):
        session.probe().spawn(divide())
        await wall_sleep(30)

    with pytest.raises(ZeroDivisionError):
        ros(main)


def test_the_clock_waits_for_a_slow_follower_and_sleep_follows_it(ros):
    announced = [0.0]

    async def simulate(pacer):
        while True:
            announced[0] += lockstep.TICK
            await pacer.tick(announced[0])

    async def main(session):
        follower = session.probe("follower", use_sim_time=True)
        lockstep.follow(follower, "follower")
        simulator = session.probe("simulator")
        simulator.spawn(simulate(lockstep.Pacer(simulator, 0, ["follower"])))
        await asyncio.sleep(30)
        busy_since = announced[0]
        until = time.monotonic() + 0.3
        while time.monotonic() < until:
            await asyncio.sleep(0)
        return follower.now(), announced[0] - busy_since

    now, ran_ahead = ros(main)
    assert 30 <= now < 31
    assert ran_ahead <= lockstep.LEAD + lockstep.TICK + 1e-6
