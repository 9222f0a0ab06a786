"""The node over DDS, with the test in the parts of the dialogue and the executive."""

import asyncio
import json

import pytest

from tandem_core.errors import Failure, Refused, SkillFailed
from tandem_core.skill import Request
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_ros.interlocutor import TURNS
from tandem_ros.skills import EXECUTIVE, RequestServer
from tandem_tour.node import TourNode


def test_it_leads_by_voice_and_by_its_controls_and_keeps_a_record(ros, eventually, tmp_path):
    requests, turns, shown = [], [], []

    async def perform(request, _):
        requests.append(request)
        if request.arguments["destination"] == "telescope":
            await asyncio.Event().wait()
        if request.arguments["destination"] == "exit":
            raise SkillFailed(Failure.NO_PATH, detail="the door is shut")

    def said(words):
        return next((turn for turn in turns if words in turn.text), None)

    async def main(session):
        session.add(TourNode, {"robot": "rackham", "knowledge": str(tmp_path), "roam_after": 1e6})
        probe = session.probe()
        RequestServer(probe, EXECUTIVE, perform)
        probe.create_subscription(msg.Turn, TURNS, turns.append, qos.TRANSCRIPT)
        probe.create_subscription(msg.Outline, "tour/statistics", shown.append, qos.LATCHED)
        ear = probe.create_client(srv.Hear, "tour/hear")
        controls = probe.create_client(srv.Operate, "tour/operate")

        async def operate(command, *arguments):
            request = srv.Operate.Request(command=command, arguments=list(arguments))
            return (await probe.call(controls, request)).answer

        assert not (await probe.call(ear, srv.Hear.Request(text="What can you do?"))).taken
        assert (await probe.call(ear, srv.Hear.Request(text="Show me the telescope."))).taken
        await eventually(lambda: requests and turns and turns[-1].state == "busy")
        await operate("lead", "Moon Rover")
        await eventually(lambda: said("Here we are at the moon rover. Rovers like this"))
        await operate("lead", "way out")
        apology = await eventually(lambda: said("cannot take you to the exit"))
        assert apology.because == "Because the door is shut."
        places = ("telescope", "moon rover", "exit")
        assert requests == [Request("go_to", {"destination": place}) for place in places]

        for command, cause in (
            ("lead moon", "no place"),
            ("fly", "no command"),
            ("pause", "no mi"),
        ):
            with pytest.raises(Refused, match=cause):
                await operate(*command.split())
        assert "Missions: 3" in await operate("statistics")
        await eventually(lambda: shown and shown[-1].details[:5] == ["3", "1", "1", "0", "1"])

    ros(main)
    saved = json.loads((tmp_path / "private" / "missions.json").read_text())
    assert (saved["format"], saved["missions"], saved["requests"]) == (1, 3, 3)
