"""One exchange: fetch, merge, change the folder, push.

The order is what makes a kill harmless. What both sides hold is recorded as agreed only after
they hold it, so at worst the next exchange finds the same change made on both sides.
"""

import contextlib
import random
import time
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass, field

from tandem_core.errors import BadInput, Unavailable
from tandem_core.files import write_atomically
from tandem_core.library import Dispute
from tandem_core.names import listed
from tandem_knowledge.exchange.git import Git, GitFailed
from tandem_knowledge.exchange.history import History, Tip
from tandem_knowledge.exchange.holdings import Entry, Holdings, Key, objection, read_folder
from tandem_knowledge.exchange.merge import Choice, Entries, Merge
from tandem_knowledge.exchange.remote import Remote
from tandem_knowledge.exchange.wording import printable
from tandem_knowledge.folder import Folder, NotSaved, vacant

MOST_TRIES = 8


@dataclass
class Outcome:
    """Names, but for `refused`, which has a file and a cause."""

    received: set[str] = field(default_factory=set)
    sent: set[str] = field(default_factory=set)
    forgotten_here: set[str] = field(default_factory=set)
    forgotten_there: set[str] = field(default_factory=set)
    refused: list[str] = field(default_factory=list)
    disputes: list[Dispute] = field(default_factory=list)
    """While there are any, nothing is changed."""


class Exchange:
    def __init__(self, folder: Folder, author: str, patience: float = 60.0) -> None:
        self._folder = folder
        self._author = author
        self._patience = patience
        self._git = Git(folder.state / "history", patience)
        self._last_remote = folder.state / "remote"
        self.cancel = self._git.cancel

    def sync(
        self,
        address: str = "",
        *,
        receive: bool = True,
        send: bool = True,
        choose: Choice = lambda _: None,
    ) -> Outcome:
        """With no address, the last one that was used. It blocks until it is done."""
        remote = Remote.parse(address or self._last_address())
        outcome = Outcome()
        try:
            with self._folder.lock("sync", self._patience):
                history = History(self._git, self._author)
                attempt = _Attempt(self._folder, history, remote, choose, outcome)
                _persist(lambda: attempt.run(receive, send))
                history.tidy()
                # An address may hold a password.
                write_atomically(self._last_remote, remote.address, mode=0o600)
        except GitFailed as error:
            done = f" (after receiving {listed(sorted(outcome.received))})" * bool(outcome.received)
            raise Unavailable(f"cannot exchange with {remote}{done}: {error}") from error
        except OSError as error:
            raise NotSaved(f"{self._folder.root}: {error.strerror}") from error
        return outcome

    def _last_address(self) -> str:
        with contextlib.suppress(OSError, UnicodeError):
            return self._last_remote.read_text("utf-8")
        raise BadInput("no remote is given, and none has been used with this folder")


class _Overtaken(GitFailed):
    """Another robot pushed first."""


def _persist(attempt: Callable[[], None]) -> None:
    for tried in range(1, MOST_TRIES):
        with contextlib.suppress(_Overtaken):
            return attempt()
        time.sleep(random.uniform(0, 0.05 * tried))
    return attempt()


@dataclass
class _Attempt:
    folder: Folder
    history: History
    remote: Remote
    choose: Choice
    outcome: Outcome
    parsed: dict[tuple[str, bytes], tuple[Key, Entry]] = field(default_factory=dict)

    def run(self, receive: bool, send: bool) -> None:
        history, outcome = self.history, self.outcome
        tip = history.fetch(self.remote)
        theirs = Holdings(history.read(tip.commit, objection), self.parsed)
        base = Holdings(history.read(history.agreement(tip), objection), self.parsed)
        with self.folder.opened() as listing:
            ours = Holdings(read_folder(self.folder, listing), self.parsed)
            merge, held = self._merge(base, ours, theirs)
            outcome.disputes = merge.disputes
            if merge.disputes:
                return
            if receive and (changes := _changes(ours, merge.ours, merge.result)):
                history.keep(_files(ours.entries), f"Before receiving from {self.remote}")
                self.folder.change(changes)
                _note(merge.ours, merge.result, outcome.received, outcome.forgotten_here)
        undecided = {key: entry for key, entry in base.entries.items() if key in held}
        if receive and tip.commit and merge.theirs != merge.base:
            history.agree(tip, _files({**merge.theirs, **undecided}))
        if send and (merge.given_up or merge.result != merge.theirs):
            tip = self._push(tip, theirs, merge)
            _note(merge.theirs, merge.result, outcome.sent, outcome.forgotten_there)
        if send and tip.commit:
            common = merge.result if receive else merge.ours
            if common != (merge.theirs if receive else merge.base):
                history.agree(tip, _files({**common, **undecided}))

    def _merge(self, base: Holdings, ours: Holdings, theirs: Holdings) -> tuple[Merge, set[Key]]:
        """Also returns what is held back: each side keeps that as it is, and is told why."""
        blocked = {
            path: "something else in the folder is in its way"
            for path in theirs.keys
            if path not in ours.paths and not self.folder.can_hold(path)
        }
        troubled = (
            theirs.invalid | blocked | {p: f"(ours) {why}" for p, why in ours.invalid.items()}
        )
        sides = (base, ours, theirs)
        held = {side.keys[path] for side in sides for path in troubled if path in side.keys}
        refused = [f"{path}: {why}" for path, why in sorted(troubled.items())]
        while True:
            first, second, third = (_without(side.entries, held) for side in sides)
            merge = Merge(first, second, third, self.choose)
            if not merge.circular:
                break
            held |= merge.circular.keys()
            refused += [f"{merge.result[key].path}: {why}" for key, why in merge.circular.items()]
        self.outcome.refused = list(map(printable, refused))
        return merge, held

    def _push(self, tip: Tip, theirs: Holdings, merge: Merge) -> Tip:
        """A meaning of ours that lost gets a commit of its own, so the shared history has it."""
        commit = tip.commit
        losers = _changes(theirs, merge.theirs, {**merge.theirs, **merge.given_up})
        if losers:
            names = listed(sorted({entry.name for entry in merge.given_up.values()}))
            commit = self.history.draft(commit, losers, f"Record a meaning of {names} that lost")
        changes = {path: theirs.files.get(path) for path in losers}
        changes |= _changes(theirs, merge.theirs, merge.result)
        message = _summary(merge.theirs, merge.result)
        pushed = Tip(tip.branch, self.history.draft(commit, changes, message))
        try:
            self.history.push(self.remote, pushed)
        except GitFailed as error:
            if "lock" in str(error) or self.history.fetch(self.remote) != tip:
                raise _Overtaken(str(error)) from error
            raise
        return pushed


def _without(entries: Entries, keys: Set[Key]) -> dict[Key, Entry]:
    return {key: entry for key, entry in entries.items() if key not in keys}


def _files(entries: Entries) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for entry in entries.values():
        files[vacant(entry.path, files.__contains__)] = entry.content
    return files


def _changes(side: Holdings, before: Entries, after: Entries) -> dict[str, bytes | None]:
    """What turns one into the other. An entry stays in the file that this side has it in."""
    outdated = {key for key, entry in before.items() if after.get(key) != entry}
    changes: dict[str, bytes | None] = {p: None for p, key in side.keys.items() if key in outdated}
    new = {key: entry for key, entry in after.items() if before.get(key) != entry}
    for key in sorted(new, key=lambda each: each not in before):
        path = vacant(
            before.get(key, new[key]).path,
            lambda p: changes[p] is not None if p in changes else p in side.paths,
        )
        changes[path] = new[key].content
    return changes


def _note(before: Entries, after: Entries, changed: set[str], forgotten: set[str]) -> None:
    left = {key[:2] for key in after}
    for key in before.keys() | after.keys():
        if key in after and not after[key].means(before.get(key)):
            changed.add(after[key].name)
        elif key not in after:
            still_there = key[:2] in left or key[0] == "facts"
            (changed if still_there else forgotten).add(before[key].name)


def _summary(before: Entries, after: Entries) -> str:
    def some(verb: str, names: Iterable[str]) -> str:
        first, more = sorted(names)[:5], len(sorted(names)) - 5
        return f"{verb} {listed(first + [f'{more} more'] * (more > 0))}" if first else ""

    changed: set[str] = set()
    forgotten: set[str] = set()
    _note(before, after, changed, forgotten)
    parts = [some("Share", changed), some("Forget", forgotten)]
    return ". ".join(filter(None, parts)) or "Keep the meanings that were shared"
