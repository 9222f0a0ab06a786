"""The address of a git repository, checked before git sees it."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from tandem_core.errors import BadInput
from tandem_core.names import listed

PROTOCOLS = ("file", "git", "http", "https", "ssh")

_URL = re.compile(r"(?P<protocol>[A-Za-z][\w+.-]*)(?:://|::)")
_SSH_SHORTHAND = re.compile(r"[^/]+:")
_OPTION = re.compile(r"(?:\w+://)?(?:[^/]*@)?\[?-")


@dataclass(frozen=True)
class Remote:
    address: str
    is_local: bool

    @classmethod
    def parse(cls, text: str) -> "Remote":
        text = text.strip()
        if not text or not text.isprintable() or _OPTION.match(text):
            raise BadInput(f"{text!r} is not the address of a git repository")
        if url := _URL.match(text):
            if url["protocol"] not in PROTOCOLS or url[0].endswith("::"):
                raise BadInput(f"{url[0]} is refused; use a path, or {listed(PROTOCOLS, 'or')}")
            return cls(text, url["protocol"] == "file")
        path = Path(os.path.expanduser(text))  # noqa: PTH111 (Path raises for an unknown user)
        if os.path.exists(path):  # noqa: PTH110 (Path raises for a name that is too long)
            return cls(str(path.resolve()), True)
        if _SSH_SHORTHAND.match(text):
            return cls(text, False)
        raise BadInput("there is no such repository; `git init --bare` makes one", text)

    def __str__(self) -> str:
        return without_passwords(self.address)


def without_passwords(text: str) -> str:
    return re.sub(r"(https?://)[^/\s]*@", r"\1", text)
