import io

import numpy as np
import pytest
import soundfile

from tandem_core.errors import BadInput
from tandem_speech.audio import RATE, Resampler, from_wav, pitch, resample, silence, to_wav, trimmed


def tone(rate, seconds=0.5):
    return (0.5 * np.sin(2 * np.pi * 440 * np.arange(int(rate * seconds)) / rate)).astype("f4")


def wav(samples, rate, subtype="PCM_16", kind="WAV"):
    file = io.BytesIO()
    soundfile.write(file, samples, rate, subtype, format=kind)
    return file.getvalue()


@pytest.mark.parametrize(
    ("rate", "subtype", "kind", "gains"),
    [
        (8_000, "ULAW", "WAV", [1]),
        (11_025, "PCM_U8", "WAV", [1]),
        (22_050, "PCM_16", "WAV", [0, 1]),
        (44_100, "PCM_24", "WAV", [1, -1]),
        (48_000, "FLOAT", "WAV", [1, 1]),
        (96_000, "PCM_32", "WAVEX", [0, 0, 1, 0, 0, 0]),
    ],
)
def test_any_usual_file_gives_the_same_sound(rate, subtype, kind, gains):
    data = wav(np.outer(tone(rate), gains), rate, subtype, kind)
    samples = resample(*from_wav(data, "tone.wav"))
    assert samples[200:7800] == pytest.approx(tone(RATE)[200:7800], abs=0.03)


def test_a_recording_that_was_cut_off_gives_what_there_is():
    samples, _ = from_wav(to_wav(tone(RATE))[: 44 + 2 * 1000], "cut.wav")
    assert len(samples) == 1000


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a WAV file"),
        (b"Grasp the toy.", "not a WAV file"),
        (to_wav(silence(0.1))[:30], "not a WAV file"),
        (to_wav(silence(0.1), 100), "100 samples a second"),
        (to_wav(silence(31), 4_000), "longer than"),
        (wav(np.full(9, np.nan), RATE, "FLOAT"), "not numbers"),
    ],
    ids=["empty", "text", "half a header", "rate", "length", "NaN"],
)
def test_a_bad_file_is_named_with_its_fault(data, cause):
    with pytest.raises(BadInput, match=f"bad.wav: .*{cause}"):
        from_wav(data, "bad.wav")


def test_chunks_are_resampled_as_if_they_were_one():
    whole, stream = tone(44_100), Resampler(44_100)
    chunks = [stream(chunk) for chunk in np.array_split(whole, 13)]
    joined = np.concatenate([*chunks, stream(silence(0), last=True)])
    assert joined == pytest.approx(resample(whole, 44_100), abs=1e-4)


def test_trimming_leaves_the_sound_and_a_margin():
    assert len(trimmed(np.pad(tone(RATE), RATE), margin=0.1)) / RATE == pytest.approx(0.7, abs=0.02)
    assert len(trimmed(silence(1))) == len(trimmed(silence(0))) == 0


@pytest.mark.parametrize("frequency", [100, 220])
def test_pitch_is_the_fundamental_and_not_a_harmonic(frequency):
    sawtooth = (np.arange(RATE) * frequency / RATE % 1 - 0.5).astype("f4")
    assert pitch(sawtooth) == pytest.approx(frequency, rel=0.02)
    assert pitch(silence(1)) == pitch(silence(0)) == 0
