"""The wheel, built by pip and installed by pip into a new environment outside the checkout."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tandem_core.extras import EXTRAS

ROOT = Path(__file__).parent.parent
OF_THE_CHECKOUT = ("PYTHON", "AMENT_", "CMAKE_", "COLCON_", "LD_", "ROS_", "_ROS_", "VIRTUAL_ENV")


def test_the_extras_that_are_named_are_those_that_can_be_installed():
    files = (ROOT / "requirements").glob("extra-*.in")
    assert {file.stem.removeprefix("extra-") for file in files} == set(EXTRAS)


def test_the_doctor_finds_a_sound_machine_and_a_broken_middleware(tandem):
    assert tandem("doctor").returncode == 0
    broken = tandem("doctor", env=os.environ | {"RMW_IMPLEMENTATION": "rmw_none"})
    assert (broken.returncode, broken.stdout.split()[:3]) == (1, ["FAULT", "ROS", "2"])


@pytest.mark.timeout(1500)
@pytest.mark.skipif("_ROS_WHEELS_BOOTSTRAP_COMPLETE" not in os.environ, reason="on a ROS install")
def test_the_demo_runs_from_the_wheel_and_a_missing_extra_is_named(tmp_path):
    env = {
        name: value for name, value in os.environ.items() if not name.startswith(OF_THE_CHECKOUT)
    }
    env["PATH"] = env["PATH"].replace(f"{sys.prefix}/bin:", "")
    programs = tmp_path / "env" / "bin"

    def run(program, *arguments, code=0):
        command = [programs / program, *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=900
        )
        assert done.returncode == code, done.stdout[-3000:] + done.stderr[-3000:]
        assert "Traceback" not in done.stderr
        return done.stdout + done.stderr

    run(Path(sys.executable).resolve(), "-m", "venv", "env")
    run("pip", "wheel", "--no-deps", ROOT)
    run("pip", "install", "--no-compile", *tmp_path.glob("*.whl"))

    assert "All as expected" in run("tandem", "demo")
    assert run("tandem", "--version").startswith("tandem 0.")
    assert "import-innermodel" in run("tandem", "--help")
    assert "pip install 'tandem-stack[speech]'" in run("tandem", "doctor")
    assert "pip install 'tandem-stack[soar]'" in run("tandem", "check", "--robot", "reem", code=1)
    assert "is sound" in run("tandem", "check", "--robot", "icub", "--without", "speech")
