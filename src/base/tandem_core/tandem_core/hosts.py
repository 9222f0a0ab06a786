"""The machines over which a profile spreads its processes."""

import ipaddress
import shlex
import socket
from pathlib import PurePosixPath

from pydantic import Field, field_validator

from tandem_core.schema import Schema

ADDRESS, PEERS = "TANDEM_ADDRESS", "TANDEM_PEERS"
"""Environment variables: where a process's DDS listens, and the addresses at which it looks for
others, separated by semicolons. While they are empty it stays on loopback."""


class Host(Schema):
    address: str
    processes: tuple[str, ...] = ()
    run: str = ""
    """The words that run a command there, such as `ssh pc2`."""
    python: str = ""
    """The shell command that starts Tandem's Python there, unless it is installed as it is here."""
    paths: dict[str, str] = Field(default_factory=dict)
    """For a folder here, what it is called there."""

    @field_validator("address")
    @classmethod
    def _one_machine(cls, text: str) -> str:
        try:
            address = ipaddress.IPv4Address(text)
        except ValueError:
            raise ValueError(f"should be an IPv4 address in numbers, not {text[:60]!r}") from None
        if address.is_unspecified or address.is_multicast or address.is_reserved:
            raise ValueError(f"{text} is not the address of one machine")
        return text

    @field_validator("run", "python")
    @classmethod
    def _whole_command(cls, text: str) -> str:
        if "\n" in text or "\0" in text:
            raise ValueError("should be one line")
        shlex.split(text)
        return text

    @field_validator("paths")
    @classmethod
    def _absolute(cls, paths: dict[str, str]) -> dict[str, str]:
        for path in (*paths, *paths.values()):
            if not path.startswith("/"):
                raise ValueError(f"{path[:60]!r} should start with /")
        return paths

    @property
    def is_loopback(self) -> bool:
        return ipaddress.IPv4Address(self.address).is_loopback

    @property
    def is_here(self) -> bool:
        """Whether this machine has the address. Nothing is sent to find out."""
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            try:
                probe.bind((self.address, 0))
            except OSError:
                return False
        return True

    def path_there(self, text: str) -> str:
        """The innermost folder that holds it decides. Any other text is left as it is."""
        path = PurePosixPath(text)
        for folder in sorted(self.paths, key=len, reverse=True):
            if path.is_relative_to(folder):
                return str(self.paths[folder] / path.relative_to(folder))
        return text
