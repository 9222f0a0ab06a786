"""Scripts, sounds, the log, and the two commands."""

import csv
import gzip
import io
from datetime import UTC, datetime

import numpy as np
import pytest
import soundfile
import typer
from typer.testing import CliRunner

from tandem_core.errors import BadInput
from tandem_therapy import commands
from tandem_therapy.importing import take_in
from tandem_therapy.journal import Happening, Journal
from tandem_therapy.script import parse_script
from tandem_therapy.store import SOUND
from tandem_therapy.tunes import RATE

FIGURE = """\
move introduction
music /home/nao/mp3/sound02.mp3
wait task mov
wait task music
wait press left
breakpoint
"""


def outline(steps):
    """Such as "(a | [b c])": a at the same time as b and then c."""

    def part(step):
        if step.parallel:
            return f"({' | '.join(map(part, step.parallel))})"
        if step.steps:
            return f"[{outline(step.steps)}]"
        return next(iter(step.arguments.values()), step.do or f"{step.wait}s")

    return " ".join(map(part, steps))


def tone(kind, rate=22_050, hertz=440):
    file, wave = io.BytesIO(), 0.5 * np.sin(2 * np.pi * hertz * np.arange(2 * rate) / rate)
    soundfile.write(file, np.c_[wave, wave], rate, format=kind)
    return file.getvalue()


def pitch(samples):
    return np.abs(np.fft.rfft(samples)).argmax() * RATE / len(samples)


@pytest.mark.parametrize(
    ("script", "steps"),
    [
        (FIGURE, "(introduction | sound02) left breakpoint"),
        ("move a;wait task mov;music b;wait task music", "a b"),
        ("move a;move b", "a b"),
        ("say Hi;move a;say Look;wait task mov", "Hi (a | Look)"),
        ("music s;move a;wait task mov;move b;wait task mov;wait task music", "(s | [a b])"),
        (
            "move a;music s;wait task mov;wait press;wait task music;say Hi",
            "([a wait_for_button] | s) Hi",
        ),
        (
            "light red;light eyes blue;move a;music s;breakpoint Part 2",
            "(red | blue | a | s) Part 2",
        ),
        ("light on;wait 2;light off", "white 2.0s off"),
        (
            "# a title;;MOVE\tC:\\nao\\big_wave.mov  # waving;Wait Task MOV;turn -90",
            "big wave -1.5708",
        ),
        ('say "$5, or #1?"', "\uff045, or #1?"),
    ],
)
def test_what_a_script_starts_runs_beside_all_that_comes_before_its_wait(script, steps):
    found, notes = parse_script(script.replace(";", "\n"), "s.txt")
    assert (outline(found), notes) == (steps, [])


def test_tasks_that_only_overlap_wait_longer_and_say_so():
    script = "move a;wait 1;music s;wait task mov;move b;wait task music".replace(";", "\n")
    steps, notes = parse_script(script, "s.txt")
    assert outline(steps) == "(a | [1.0s s]) b"
    assert notes == ["line 5 now waits until line 3 has ended"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("muisc a", "did you mean 'music'"),
        ("move", "`move` needs something after it"),
        ("wait task dance", "cannot wait for 'task dance'"),
        ("wait press lfet", "did you mean 'left'"),
        ("wait 1,5", "cannot wait for '1,5'"),
        ("walk 12", "from -3 to 3 metres"),
        ("light mauve", "no colour 'mauve'"),
        ("format 2", "reads format 1"),
    ],
)
def test_a_bad_line_is_named(line, cause):
    with pytest.raises(BadInput, match=f"s.txt: line 3: .*{cause}"):
        parse_script(f"move a\n\n{line}\n", "s.txt")


@pytest.mark.parametrize("kind", ["WAV", "MP3", "OGG", "FLAC"])
def test_a_recording_keeps_its_length_and_pitch(store, kind):
    assert list(take_in(tone(kind), f"C:\\Old_Song.{kind}", store).sounds) == ["Old Song"]
    samples = np.concatenate(list(store.sound("old song").blocks(0.5, 0.5)))
    assert len(samples) / RATE == pytest.approx(1.5, abs=0.1)
    assert pitch(samples) == pytest.approx(440, abs=2)


def test_a_tune_is_played_as_it_is_written(store):
    take_in(b"{format: 1, tempo: 60, parts: [{notes: 'A4 r | C#5:2'}]}", "three.tune", store)
    first, rest, last, *_ = store.sound("three").blocks(0, 1)
    assert (pitch(first), pitch(last)) == pytest.approx((440, 554.4), abs=1)
    assert not rest[RATE // 2 :].any()
    for name in store.names(SOUND):
        assert 0.1 < np.abs(next(store.sound(name).blocks(0, 1))).max() < 1


@pytest.mark.parametrize(
    ("file", "data", "cause"),
    [
        ("a.wav", b"", "damaged"),
        ("a.wav", tone("WAV")[:44], "no sound in it"),
        ("a.m4a", b"x", "save it as MP3 or WAV"),
        ("a.tune", b"format: 1\ntempo: 60\nparts:\n- notes: H4", "line 4, .*'H4' is not a note"),
        ("a.txt", b"\n# nothing\n", "has no instructions"),
    ],
    ids=["empty", "header", "m4a", "note", "script"],
)
def test_bad_files_are_refused(store, file, data, cause):
    with pytest.raises(BadInput, match=cause):
        take_in(data, file, store)


def test_an_upload_overwrites_nothing_and_stays_in_the_store(store):
    def upload(file, hertz):
        return list(take_in(tone("WAV", hertz=hertz), file, store).sounds)

    assert upload("song.wav", 440) == upload("../../song.wav", 440) == ["song"]
    assert upload("Song.wav", 330) == ["Song 2"]
    assert len(list(store.folder.parents[1].rglob("*.wav"))) == 2


def test_the_log_is_safe_in_a_spreadsheet(tmp_path):
    journal = Journal(tmp_path, lambda: datetime(2030, 5, 6, 9, 30, tzinfo=UTC))
    journal.add("=1+1", Happening.STARTED, 0, 'Say “Zoë”, "hi";@SUM(A1)\n-2', "\t+x", "a - b")
    table = journal.as_csv()
    assert table.startswith(b"\xef\xbb\xbfrun,session,date,time,")
    assert list(csv.reader(io.StringIO(table.decode("utf-8-sig"))))[1] == [
        *("1", "'=1+1", "2030-05-06", "09:30:00", "started", "1"),
        *('Say “Zoë”, "hi";\'@SUM(A1) -2', "'+x", "a - b"),
    ]


def test_importing_a_script_and_then_what_it_lacks(tmp_path):
    app = typer.Typer()
    app.command("import")(commands.import_files)
    app.command("sessions")(commands.list_sessions)

    def tandem(*arguments):
        options = ["--robot", "nao", "--knowledge", tmp_path / "knowledge"]
        done = CliRunner().invoke(app, list(map(str, [*arguments, *options])))
        return done.exit_code, done.output

    script, motion, sound = (
        tmp_path / n for n in ("day_1.txt.gz", "introduction.py", "sound02.mp3")
    )
    script.write_bytes(gzip.compress(FIGURE.encode("utf-16")))
    motion.write_text("names = ['HeadPitch']\ntimes = [[1.2]]\nkeys = [[0.7]]")
    sound.write_bytes(tone("MP3"))

    status, output = tandem("import", script, motion)
    assert status == 1
    assert "step 1: the sound 'sound02' is missing" in output
    assert "HeadPitch is at 40.1° at 1.20 s" in output
    assert "--fix to clamp" in output
    status, output = tandem("import", tmp_path / "absent.txt", motion, sound, "--fix")
    assert (status, "absent.txt: cannot be read" in output) == (2, True)
    status, output = tandem("sessions")
    assert (status, output.count("ready")) == (0, 5)
    assert output.startswith("session 'day 1': 3 steps, about 2 s, ready")
    assert tandem("sessions", "--log", tmp_path / "log.csv")[0] == 0
    assert (tmp_path / "log.csv").read_text("utf-8-sig").startswith("run,session")
