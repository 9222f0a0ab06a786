"""Names are any text. These are the few ways in which they are compared, stored and listed."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence

ROBOT = "robot"
"""The robot's name for itself in scenes, facts and casts."""


def plain(name: str) -> str:
    """The form in which names are compared: case, spacing and the kind of apostrophe aside."""
    text = unicodedata.normalize("NFKC", name).casefold().replace("\u2019", "'")
    return " ".join(text.split())


def composed(text: str) -> str:
    """Text as a keyboard gives it: macOS splits accents off, and web pages bind words together."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\u00a0", " ")


def is_one_line(name: str) -> bool:
    """Whether it has no line break, control character or lone surrogate."""
    return not any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in name)


def slug(name: str) -> str:
    """A file name that is safe on any system, and differs whenever `plain` does."""
    text = plain(name)
    simple = re.sub(r"[^a-z0-9]+", "-", text).strip("-")[:48]
    if simple and simple.replace("-", " ") == text:
        return simple
    return f"{simple or 'name'}_{hashlib.sha256(text.encode()).hexdigest()[:8]}"


def listed(items: Sequence[str], joiner: str = "and") -> str:
    """Such as "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}"
