"""Small typos. Any strange word may be a new verb or name, so only sure slips are mended."""

from collections.abc import Iterable, Iterator

SHORTEST_SWAP = 4
SHORTEST_SLIP = 5
SHORTEST_MISHIT = 7


class Speller:
    """Finds the one word of a list that a typed word is a slip of the finger away from."""

    def __init__(self, words: Iterable[str]) -> None:
        # People seldom get a word's first letter wrong.
        self._by_initial: dict[str, list[str]] = {}
        for word in words:
            self._by_initial.setdefault(word[0], []).append(word)

    def meant(self, typed: str, *, mishits: bool) -> set[str]:
        """With `mishits`, a long word may also have any one letter wrong, missing or extra."""
        return {
            word
            for word in self._by_initial.get(typed[0], ())
            if abs(len(word) - len(typed)) <= 1
            and (
                _slipped(typed, word)
                or (mishits and len(word) >= SHORTEST_MISHIT and one_edit_apart(typed, word))
            )
        }


def swapped(typed: str, word: str) -> bool:
    """Whether two neighbouring letters changed places."""
    return any(
        word[:n] + word[n + 1] + word[n] + word[n + 2 :] == typed for n in range(len(word) - 1)
    )


def one_edit_apart(typed: str, word: str) -> bool:
    if len(typed) == len(word):
        return sum(a != b for a, b in zip(typed, word, strict=True)) == 1 or swapped(typed, word)
    shorter, longer = sorted((typed, word), key=len)
    return shorter in _without_a_letter(longer)


def _slipped(typed: str, word: str) -> bool:
    """Letters swapped, an inner letter left out, or a letter struck twice."""
    if len(typed) == len(word):
        return (len(word) >= SHORTEST_SWAP or word in ("the", "and")) and swapped(typed, word)
    if len(word) < SHORTEST_SLIP:
        return False
    if len(typed) < len(word):
        return typed[-1] == word[-1] and typed in _without_a_letter(word)
    return any(word[: n + 1] + word[n:] == typed for n in range(len(word)))


def _without_a_letter(word: str) -> Iterator[str]:
    return (word[:n] + word[n + 1 :] for n in range(len(word)))
