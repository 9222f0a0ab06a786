import os
from pathlib import Path

import pytest

STAND_IN = Path(__file__).parent / "stand_in"


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts the stand-in where Gazebo and its bridge are looked for. Gives its spool."""
    for name, folder in (("PATH", STAND_IN / "bin"), ("AMENT_PREFIX_PATH", STAND_IN)):
        monkeypatch.setenv(name, str(folder), prepend=os.pathsep)
    monkeypatch.setenv("STAND_IN_SPOOL", str(tmp_path))
    monkeypatch.setenv("GZ_PARTITION", "spool")
    return tmp_path / "spool"
