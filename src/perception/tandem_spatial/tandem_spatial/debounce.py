"""Sets whose members come and go only once they have meant it for a while."""

from collections.abc import Hashable, Set
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Debounced(Generic[T]):
    def __init__(self, rise: float, fall: float) -> None:
        """Seconds for which a member must be there to join, and be missing to leave."""
        self.members: frozenset[T] = frozenset()
        self._rise, self._fall = rise, fall
        self._differs_since: dict[T, float] = {}

    def update(self, now: float, present: Set[T]) -> frozenset[T]:
        """The members, which stay the same object for as long as they do not change."""
        if present is self.members or (not self._differs_since and present == self.members):
            self._differs_since = {}
            return self.members
        since = {
            item: min(now, self._differs_since.get(item, now)) for item in self.members ^ present
        }
        due = {
            item
            for item, start in since.items()
            if now - start >= (self._rise if item in present else self._fall)
        }
        self._differs_since = {item: start for item, start in since.items() if item not in due}
        if due:
            self.members = self.members ^ due
        return self.members
