"""`tandem hear`."""

import json
import os
from pathlib import Path
from typing import Annotated

import typer

from tandem_core.errors import BadInput
from tandem_core.files import read_bytes
from tandem_speech.audio import Samples, from_wav, resample
from tandem_speech.listener import hear_recording
from tandem_speech.recogniser import Recogniser, Recognition
from tandem_speech.table_top import TABLE_TOP


def hear(
    files: Annotated[list[Path], typer.Argument(metavar="FILE.wav...")],
    only_print: Annotated[
        bool, typer.Option("--print", help="Need no robot: hear with a table top's usual words.")
    ] = False,
    namespace: Annotated[str, typer.Option(help="Which robot, if there are several.")] = "",
    as_json: Annotated[bool, typer.Option("--json", help="A JSON line for each file.")] = False,
) -> None:
    """Play recordings to the running robot, and print what it hears."""
    # Every file is read first, so that a bad one does not leave a lesson half taught.
    recordings = [(file, resample(*from_wav(read_bytes(file), file))) for file in files]
    if only_print:
        recogniser = Recogniser()
        for file, samples in recordings:
            _show(file, hear_recording(recogniser, samples, TABLE_TOP), as_json)
    else:
        _send(recordings, "/" + namespace.strip("/"), as_json)


def _send(recordings: list[tuple[Path, Samples]], namespace: str, as_json: bool) -> None:
    from rclpy.exceptions import InvalidNamespaceException
    from rclpy.validate_namespace import validate_namespace

    from tandem_ros import session
    from tandem_speech.ros.caller import Caller

    async def call(running: session.Session) -> None:
        caller = Caller(running.probe("hear", namespace))
        for file, samples in recordings:
            _show(file, await caller.say(samples), as_json)

    try:
        validate_namespace(namespace)
    except InvalidNamespaceException as error:
        raise BadInput(f"{namespace!r} is not a ROS namespace") from error
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    session.run(call)


def _show(file: Path, found: list[Recognition], as_json: bool) -> None:
    if as_json:
        heard = [{"text": each.text, "sure": each.sure} for each in found]
        print(json.dumps({"file": str(file), "heard": heard}, ensure_ascii=False), flush=True)
    else:
        texts = [each.text if each.sure else f"{each.text} (doubtful)" for each in found]
        print(f"{file}: {'; '.join(texts) or '(nothing for the robot)'}", flush=True)
