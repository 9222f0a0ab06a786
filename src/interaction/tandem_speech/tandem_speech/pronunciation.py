"""How words sound: from the CMU dictionary, or by analogy with the words in it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

WIDEST_CONTEXT = 4
"""Letters on each side of the one whose sound is sought."""
MOST_VOTERS = 12
LONGEST_WORD = 40

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_TEENS = ("ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen")
_NUMBERS = (*_DIGITS, *_TEENS, "eighteen", "nineteen", "twenty")
# What Unicode does not split into a plain letter and an accent.
_RESPELT = str.maketrans(
    {"æ": "ae", "ð": "th", "đ": "d", "ł": "l", "ø": "o", "œ": "oe", "þ": "th", "&": " and "}
    | {"ç": "s", "ñ": "ny", "\u0131": "i", "\u2019": "'"}
)
# The sounds that each letter can stand for, the likeliest first. Any letter can also be silent.
_SOUNDS = {
    "a": "AE,AH,EY,AA,AO,EH,IH,AW,AY,ER,OW,IY",
    "b": "B",
    "c": "K,S,CH,SH",
    "d": "D,T,JH",
    "e": "EH,ER,IY,AH,IH,EY,AY,UW,Y UW,Y,OY",
    "f": "F,V",
    "g": "G,JH,ZH,F",
    "h": "HH",
    "i": "IH,IY,AY,AH,ER,Y",
    "j": "JH,Y,HH,ZH",
    "k": "K",
    "l": "L,AH L",
    "m": "M,AH M",
    "n": "N,NG",
    "o": "OW,AA,AH,AO,ER,UW,AW,UH,OY,W AH,W",
    "p": "P,F",
    "q": "K",
    "r": "R,ER",
    "s": "S,Z,SH,ZH",
    "t": "T,TH,SH,CH,DH",
    "u": "AH,UW,ER,Y UW,UH,W,Y AH,IH,Y UH,Y ER",
    "v": "V",
    "w": "W,V,F",
    "x": "K S,G Z,Z,K SH",
    "y": "IY,AY,IH,Y,AH,ER",
    "z": "Z,S,ZH,T S",
}


class Dictionary:
    """Pronunciations are ARPAbet phones with spaces between them."""

    def __init__(self, entries: Mapping[str, Sequence[str]]) -> None:
        self.entries = entries
        self._spellings = f"#{'#'.join(word for word in entries if word.isalpha())}#"

    def pronounce(self, written: str) -> Sequence[str]:
        """The ways to say one word of any text; none if it has no Latin letter and no digit."""
        if known := self.entries.get(written.casefold()):
            return known
        text = unicodedata.normalize("NFKC", written).casefold().translate(_RESPELT)
        text = "".join(
            c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)
        )
        parts = re.findall(r"[a-z]+(?:'[a-z]+)*|1[0-9](?![0-9])|20(?![0-9])|[0-9]", text)
        if len(text) > LONGEST_WORD or not parts:
            return ()
        ways = [self._part(part) for part in parts]
        if len(ways) > 1:
            return (" ".join(way[0] for way in ways),)
        if written.isupper() and len(text) <= 4 and text.isascii() and text.isalpha():
            return (*ways[0], self._spelt(text))
        return ways[0]

    def by_analogy(self, word: str) -> str:
        """Each letter sounds as it does in the known words that share the most letters round it."""
        padded = f"#{word}#"
        phones = " ".join(self._sound(padded, at) for at in range(1, len(word) + 1)).split()
        return " ".join(p for p, last in zip(phones, ["", *phones], strict=False) if p != last)

    def _part(self, part: str) -> Sequence[str]:
        if part.isdigit():
            return self.entries[_NUMBERS[int(part)]]
        letters = part.replace("'", "")
        if len(letters) == 1 or not re.search("[aeiouy]", letters):
            return (self._spelt(letters),)
        known = self.entries.get(part) or self.entries.get(letters)
        return known or (self.by_analogy(letters) or self._spelt(letters),)

    def _spelt(self, letters: str) -> str:
        return " ".join(self.entries[f"{letter}."][0] for letter in letters)

    def _sound(self, padded: str, at: int) -> str:
        for reach in range(2 * WIDEST_CONTEXT, -1, -1):
            votes: Counter[str] = Counter()
            # The context stays nearly centred, since a letter's next neighbours matter most.
            for before in {reach // 2, (reach + 1) // 2}:
                start = max(0, at - before)
                context = padded[start : at + 1 + reach - before]
                votes.update(islice(self._precedents(context, at - start), MOST_VOTERS))
            if votes:
                return max(sorted(votes), key=votes.__getitem__)
        return ""

    def _precedents(self, context: str, offset: int) -> Iterator[str]:
        """The sound of the letter at `offset` of `context`, in each known word that holds it."""
        for match in re.finditer(context, self._spellings):
            at = match.start() + offset
            start = self._spellings.rfind("#", 0, at) + 1
            word = self._spellings[start : self._spellings.find("#", at)]
            if sounds := _align(word, f"{self.entries[word][0]} "):
                yield sounds[at - start]


def _align(letters: str, phones: str) -> list[str] | None:
    """The sound of each letter, if the letters can make these phones."""
    if not letters:
        return None if phones else []
    for sound in [*_SOUNDS.get(letters[0], "?").split(","), ""]:
        start = f"{sound} ".lstrip()
        if phones.startswith(start):
            rest = _align(letters[1:], phones.removeprefix(start))
            if rest is not None:
                return [sound, *rest]
    return None


@cache
def cmu_dictionary() -> Dictionary:
    from pocketsphinx import get_model_path

    entries: dict[str, tuple[str, ...]] = {}
    for line in Path(get_model_path("en-us/cmudict-en-us.dict")).read_text("utf-8").splitlines():
        variant, _, phones = line.partition(" ")
        word = variant.partition("(")[0]
        entries[word] = (*entries.get(word, ()), phones)
    return Dictionary(entries)
