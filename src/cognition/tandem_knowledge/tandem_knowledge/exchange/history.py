"""The folder's own bare repository. Nothing is ever checked out of it: files pass as data."""

import contextlib
import io
import shutil
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE
from tandem_knowledge.exchange.git import LARGEST_TRANSFER, Git, GitFailed
from tandem_knowledge.exchange.remote import Remote
from tandem_knowledge.folder import Changes

MOST_FILES = 50_000

_OWN = "refs/heads/main"
_FETCHED = "refs/remotes/last"
_AGREED = "refs/agreed"
_DRAFT = "refs/draft"
_USUAL_BRANCHES = ("refs/heads/main", "refs/heads/master")
# For a path, the remote's side of a push runs on this machine, so it must run nothing of its own.
_QUIET_RECEIVER = (
    "git -c core.hooksPath=/dev/null -c core.fsmonitor=false -c core.alternateRefsCommand=true"
    " -c receive.denyCurrentBranch=refuse -c receive.autogc=false receive-pack"
)


@dataclass(frozen=True)
class Tip:
    branch: str
    commit: str
    """Empty while the remote is."""


@dataclass(frozen=True)
class Tree:
    files: Mapping[str, bytes]
    unread: Mapping[str, str]
    """Why each of the other paths was not read; empty for one that is of no interest."""


class History:
    def __init__(self, git: Git, author: str) -> None:
        """Build it while holding the folder's `sync` lock."""
        self._git = git
        self._author = "".join(c for c in author if c.isprintable() and c not in "<>") or "Tandem"
        self._agreement = ""
        self._scratch = git.folder.with_name("scratch")
        if not git.folder.exists():
            shutil.rmtree(self._scratch, ignore_errors=True)
            git("init", "--quiet", "--bare", "--template=", str(self._scratch))
            self._scratch.rename(git.folder)
        for left_by_a_kill in [*git.folder.glob("*.lock"), *git.folder.glob("refs/**/*.lock")]:
            left_by_a_kill.unlink(missing_ok=True)

    def fetch(self, remote: Remote) -> Tip:
        listing = self._text("ls-remote", "--symref", "--", remote.address, "HEAD", "refs/heads/*")
        rows = [line.split("\t") for line in listing.splitlines()]
        branches = sorted(row[-1] for row in rows if row[-1].startswith("refs/heads/"))
        if not branches:
            return Tip(self._unborn_branch(remote), "")
        default = [row[0].removeprefix("ref: ") for row in rows if row[-1] == "HEAD"]
        branch = next(each for each in (*default, *_USUAL_BRANCHES, *branches) if each in branches)
        options = ("--quiet", "--no-tags", "--no-recurse-submodules", "--no-write-fetch-head")
        self._git("fetch", *options, "--", remote.address, f"+{branch}:{_FETCHED}")
        return Tip(branch, self._text("rev-parse", _FETCHED))

    def push(self, remote: Remote, tip: Tip) -> None:
        options = ["--quiet", "--no-verify", "--no-follow-tags", "--recurse-submodules=no"]
        options += [f"--receive-pack={_QUIET_RECEIVER}"] * remote.is_local
        self._git("push", *options, "--", remote.address, f"{tip.commit}:{tip.branch}")

    def read(self, commit: str, objection: Callable[[str, int], str | None]) -> Tree:
        """The plain files to whose path and size there is no objection."""
        listing = self._git("ls-tree", "-rlz", commit, limit=32 * MEGABYTE) if commit else b""
        blobs: dict[str, tuple[str, int]] = {}
        unread: dict[str, str] = {}
        for row in filter(None, listing.decode(errors="surrogateescape").split("\0")):
            details, _, path = row.partition("\t")
            mode, _, name, size = details.split()
            if not mode.startswith("100"):
                unread[path] = f"is a {'link' if mode == '120000' else 'submodule'}"
            elif (reason := objection(path, int(size))) is not None:
                unread[path] = reason
            else:
                blobs[path] = (name, int(size))
        if len(blobs) > MOST_FILES or sum(size for _, size in blobs.values()) > LARGEST_TRANSFER:
            limit = f"{MOST_FILES} files or {LARGEST_TRANSFER // MEGABYTE} MB"
            raise BadInput(f"the remote holds more than the limit of {limit}")
        names = "".join(f"{name}\n" for name, _ in blobs.values()).encode()
        stream = io.BytesIO(self._git("cat-file", "--batch", given=names) if blobs else b"")
        files = {}
        for path, (_, length) in blobs.items():
            stream.readline()
            files[path] = stream.read(length + 1)[:-1]
        return Tree(files, unread)

    def agreement(self, tip: Tip) -> str:
        """The commit that holds what we and this remote last had in common, if there is one.

        Its parent is the remote's tip at the time. So a remote is known again at a new address,
        and one that was emptied or rewound is not taken to have forgotten everything.
        """
        self._agreement = ""
        refs = self._text("for-each-ref", "--sort=-committerdate", "--format=%(refname)", _AGREED)
        for ref in refs.split() if tip.commit else ():
            with contextlib.suppress(GitFailed):
                self._git("merge-base", "--is-ancestor", f"{ref}^", tip.commit)
                self._agreement = ref
                break
        return self._agreement

    def agree(self, tip: Tip, files: Mapping[str, bytes]) -> None:
        self._agreement = self._agreement or f"{_AGREED}/{tip.commit}"
        self._commit(self._agreement, tip.commit, files, "Held in common", whole=True)

    def keep(self, files: Mapping[str, bytes], message: str) -> None:
        """Record the folder as it is, on this machine only."""
        parent = self._text("for-each-ref", "--format=%(objectname)", _OWN)
        self._commit(_OWN, parent, files, message, whole=True)

    def draft(self, parent: str, changes: Changes, message: str) -> str:
        """A commit to push. All else that the remote holds stays as it is."""
        return self._commit(_DRAFT, parent, changes, message, whole=False)

    def tidy(self) -> None:
        with contextlib.suppress(GitFailed):
            self._git("gc", "--auto", "--quiet")

    def _commit(self, ref: str, parent: str, changes: Changes, message: str, *, whole: bool) -> str:
        def data(content: bytes) -> bytes:
            return b"data %d\n%s\n" % (len(content), content)

        who = f"{self._author} <> {int(time.time())} +0000"
        stream = [f"reset {ref}\ncommit {ref}\nmark :1\ncommitter {who}\n".encode()]
        stream += [data(message.encode()), f"from {parent}\n".encode() if parent else b""]
        stream += [b"deleteall\n"] * whole
        for path, content in changes.items():
            quoted = '"' + path.replace('"', '\\"') + '"'
            if content is None:
                stream.append(f"D {quoted}\n".encode())
            else:
                stream += [f"M 100644 inline {quoted}\n".encode(), data(content)]
        stream.append(b"\nget-mark :1\ndone\n")
        options = ("--quiet", "--force", "--done")
        return self._git("fast-import", *options, given=b"".join(stream)).decode().strip()

    def _unborn_branch(self, remote: Remote) -> str:
        """Only a clone is told which branch an empty repository is waiting for."""
        shutil.rmtree(self._scratch, ignore_errors=True)
        options = ("--quiet", "--bare", "--no-local", "--template=")
        self._git("clone", *options, "--", remote.address, str(self._scratch))
        head = (self._scratch / "HEAD").read_text(errors="replace").removeprefix("ref:").strip()
        shutil.rmtree(self._scratch, ignore_errors=True)
        return head if head.startswith("refs/heads/") else _USUAL_BRANCHES[0]

    def _text(self, *arguments: str) -> str:
        return self._git(*arguments, limit=MEGABYTE).decode(errors="replace").strip()
