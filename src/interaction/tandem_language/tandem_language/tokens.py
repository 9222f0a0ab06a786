"""Text as a row of words, each of which remembers where it was typed."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from tandem_language.lexicon import lexicon

_LETTER = r"(?:[^\W_]|[\u0300-\u036f])"
_WORD = re.compile(
    rf"(?<=\w )'(?:s|t|m|re|ve|ll|d)\b|{_LETTER}+(?:(?:['-]|(?<=\d)\.(?=\d)){_LETTER}+)*|&"
)
_CLITIC = re.compile(r"(.*?)(n't|'s|'m|'re|'ve|'ll|'d)")
_APOSTROPHES = str.maketrans("\u2019\u2018\u02bc`\u00b4", "'''''")
_TAKES_IS = {"it", "that", "what", "where", "who", "he", "she", "there", "here", "how"}
_TITLES = {"mr", "mrs", "ms", "dr", "st", "prof"}


class Pause(IntEnum):
    NONE = 0
    COMMA = 1
    STOP = 2


@dataclass(frozen=True)
class Token:
    word: str
    """In lower case with no accents, and with a contraction spelt out."""
    start: int
    end: int
    pause: Pause = Pause.NONE
    """The punctuation before it."""


def tokenise(text: str) -> list[Token]:
    text = re.sub(r"(?<=[a-z]),(?=s\b)", "'", text.translate(_APOSTROPHES))  # "what,s"
    tokens: list[Token] = []
    for found in _WORD.finditer(text):
        before = tokens[-1] if tokens else Token("", 0, found.start())
        pause = Pause.NONE if before.word in _TITLES else _pause(text[before.end : found.start()])
        start, end = found.span()
        word = _fold(found[0])
        if word not in lexicon().contractions and (split := _CLITIC.fullmatch(word)) and split[1]:
            middle = end - len(split[2])
            tokens.append(before := Token(split[1], start, middle, pause))
            word, start, pause = split[2], middle, Pause.NONE
        if word == "'s" and before.word in (*_TAKES_IS, "let"):
            word = "us" if before.word == "let" else "is"
        for spelt in lexicon().contractions.get(word, word).split():
            tokens.append(Token(spelt, start, end, pause))
            pause = Pause.NONE
    return tokens


@lru_cache(maxsize=1 << 16)
def words_of(name: str) -> tuple[str, ...]:
    return tuple(token.word for token in tokenise(name))


def _fold(word: str) -> str:
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _pause(gap: str) -> Pause:
    if re.search(r"[.!?;\n]", gap):
        return Pause.STOP
    return Pause.COMMA if re.search(r"[,:\u2013\u2014-]", gap) else Pause.NONE
