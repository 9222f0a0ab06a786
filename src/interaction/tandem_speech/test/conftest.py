import pytest

from tandem_speech.recogniser import Recogniser


@pytest.fixture(scope="session")
def recogniser():
    return Recogniser()
