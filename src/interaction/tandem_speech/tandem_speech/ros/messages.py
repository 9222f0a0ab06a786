"""Sound travels as a whole WAV file in a `UInt8MultiArray`, so each message carries its rate."""

import array

from std_msgs.msg import UInt8MultiArray

from tandem_speech.audio import RATE, Samples, to_wav

AUDIO = "speech/audio"
VOICE = "speech/voice"
DECODED = "speech/decoded"


def sound_to_msg(samples: Samples, rate: int = RATE) -> UInt8MultiArray:
    return UInt8MultiArray(data=array.array("B", to_wav(samples, rate)))
