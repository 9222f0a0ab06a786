import numpy as np
import pytest
from hri_msgs.msg import IdsList, LiveSpeech
from std_msgs.msg import Bool, Float32, String, UInt8MultiArray
from std_srvs.srv import Trigger

from tandem_core.documents import ThingRecord
from tandem_core.errors import BadInput
from tandem_core.library import dump_item
from tandem_msgs.msg import DialogueStatus, Library
from tandem_ros import qos
from tandem_speech.audio import RATE, from_wav, resample
from tandem_speech.bench.voices import american
from tandem_speech.node import SpeechNode
from tandem_speech.recogniser import STOP
from tandem_speech.ros.caller import Caller
from tandem_speech.ros.messages import sound_to_msg
from tandem_speech.voice import synthesise

PATIENCE = 180


class Rig:
    """A speech node, and the rest of the robot as it sees it."""

    def __init__(self, session, eventually, **parameters):
        self.speech = session.add(SpeechNode, {"robot": "icub", **parameters}, "/one")
        self.probe = session.probe(namespace="/one")
        self.eventually = eventually
        self.stops = []
        self.probe.serve(Trigger, "stop", lambda request, _: self.stops.append(request))

    async def watch(self, kind, topic, quality=qos.EVENTS):
        seen = []
        self.probe.create_subscription(
            kind, topic, lambda message: seen.append(message.data), quality
        )
        (publisher,) = (p for p in self.speech.publishers if p.topic_name == f"/one/{topic}")
        await self.eventually(publisher.get_subscription_count)
        return seen

    async def sender(self, kind, topic, quality=qos.EVENTS):
        publisher = self.probe.create_publisher(kind, topic, quality)
        await self.eventually(publisher.get_subscription_count)
        return publisher.publish


def test_sound_becomes_words_that_follow_what_is_taught(ros, eventually):
    async def main(session):
        rig = Rig(session, eventually)
        caller, order = Caller(rig.probe), american("Where is the blicket?")
        send = await rig.sender(UInt8MultiArray, "speech/audio")
        send(UInt8MultiArray(data=b"no sound at all"))
        assert not any("Blicket" in found.text for found in await caller.say(order))

        teach = await rig.sender(Library, "knowledge/library", qos.LATCHED)
        teach(Library(revision=1, documents=[dump_item(ThingRecord(name="Blicket", id="a"))]))
        await eventually(lambda: rig.speech.context().vocabulary.things)
        assert [found.text for found in await caller.say(order)] == ["where is the Blicket"]
        assert await caller.say(american("What a lovely day.")) == []
        assert rig.stops == []
        assert await caller.say(american("Stop!")) == [STOP]
        await eventually(lambda: rig.stops)

        doubtful = await rig.watch(String, "dialogue/doubtful")
        ask = await rig.sender(DialogueStatus, "dialogue/status", qos.LATCHED)
        ask(DialogueStatus(state="asking", expects="name"))
        await eventually(lambda: rig.speech.context().expects == "name")
        for chunk in np.array_split(resample(american("teddy bear"), RATE, 48_000), 3):
            send(sound_to_msg(chunk, 48_000))  # and then the stream just dries up
        assert await eventually(lambda: doubtful, PATIENCE) == ["teddy bear"]

    ros(main)


def test_lines_are_spoken_in_turn_and_not_heard_back(ros, eventually):
    async def main(session):
        rig = Rig(session, eventually, voice="en-US")
        voice = await rig.watch(UInt8MultiArray, "speech/voice")
        mouth = await rig.watch(Float32, "speech/mouth")
        speaking = await rig.watch(Bool, "speech/speaking", qos.LATCHED)
        say = await rig.sender(String, "dialogue/said")
        for line in ("Hello.", "Stop."):
            say(String(data=line))
        await eventually(lambda: len(voice) == 2 and speaking[-2:] == [True, False])
        await eventually(lambda: mouth[-1] == 0)
        sounds = [from_wav(bytes(data), "voice")[0] for data in voice]
        assert np.array_equal(sounds[1], synthesise("Stop.", "en-US"))
        assert await Caller(rig.probe).say(sounds[1]) == rig.stops == []

    ros(main)


def test_a_stop_cuts_the_robot_short(ros, eventually):
    async def main(session):
        rig = Rig(session, eventually, speed=0.5)
        voice = await rig.watch(UInt8MultiArray, "speech/voice")
        speaking = await rig.watch(Bool, "speech/speaking", qos.LATCHED)
        say = await rig.sender(String, "dialogue/said")
        stop = await rig.sender(Bool, "stopped", qos.LATCHED)
        say(String(data="This will take me a long time to say. " * 20))
        await eventually(lambda: voice)
        await eventually(lambda: stop(Bool(data=True)) or speaking[-2:] == [True, False])
        await eventually(lambda: len(voice) > 1)
        assert [len(from_wav(bytes(data), "voice")[0]) > 0 for data in voice] == [True, False]

    ros(main)


def test_another_recogniser_is_heard_through_rep_155(ros, eventually):
    async def main(session):
        rig = Rig(session, eventually)
        heard = await rig.watch(String, "dialogue/heard")
        doubtful = await rig.watch(String, "dialogue/doubtful")
        track = await rig.sender(IdsList, "humans/voices/tracked")
        track(IdsList(ids=["not a name!", "v1"]))
        speak = await rig.sender(LiveSpeech, "humans/voices/v1/speech")
        speak(LiveSpeech(incremental="Grasp the"))
        speak(LiveSpeech(final="Grasp the toy.", confidence=0.9))
        speak(LiveSpeech(final="Touch the box.", confidence=0.3))
        await eventually(lambda: heard and doubtful)
        assert (heard, doubtful, rig.stops) == (["Grasp the toy."], ["Touch the box."], [])
        speak(LiveSpeech(incremental="stop", confidence=0.1))
        await eventually(lambda: rig.stops)
        assert rig.probe.count_subscribers("/humans/voices/tracked") == 0

    ros(main)


def test_missing_devices_are_reported_and_the_node_goes_on(ros, eventually):
    async def main(session):
        devices = {"input_device": "no such card", "output_device": "no such card"}
        rig = Rig(session, eventually, microphone=True, speaker=True, **devices)
        await eventually(lambda: "no microphone" in rig.speech.trouble)
        assert "no speaker" in rig.speech.trouble
        voice = await rig.watch(UInt8MultiArray, "speech/voice")
        (await rig.sender(String, "dialogue/said"))(String(data="Hello."))
        await eventually(lambda: voice)

    ros(main)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"voice": "en_us"}, "no voice 'en_us'"), ({"humans": "a b"}, "parameter humans")],
)
def test_a_wrong_parameter_is_refused(ros, eventually, parameters, message):
    async def main(session):
        Rig(session, eventually, **parameters)

    with pytest.raises(BadInput, match=message):
        ros(main)
