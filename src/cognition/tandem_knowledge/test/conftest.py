import subprocess

import pytest

from tandem_core.documents import Provenance
from tandem_core.facts import Fact
from tandem_knowledge.exchange.sync import Exchange
from tandem_knowledge.folder import Folder
from tandem_knowledge.ontology.base import KnowledgeBase
from tandem_knowledge.shelf import Edit
from tandem_knowledge.store import Store


class Robot:
    """A knowledge folder, and the things that a node does with one."""

    def __init__(self, root):
        self.root = root
        self.store = Store(Folder(root), {"grasp", "touch"})
        self.sync = Exchange(self.store.folder, root.name).sync
        self.edits = 0

    def edit(self, *save, **others):
        self.edits += 1
        taught = Provenance(robot=self.root.name, where="lab", when=f"2030-01-{self.edits:02}")
        self.store.shelf.edit(Edit(save, **others), taught)

    def write(self, path, text):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(text if isinstance(text, bytes) else text.encode())

    @property
    def library(self):
        self.store.refresh()
        return self.store.shelf.library

    @property
    def names(self):
        return sorted(item.name for item in self.library.items)

    @property
    def files(self):
        with self.store.folder.opened() as listing:
            return {path: (self.root / path).read_bytes() for path in listing}


class Talk:
    """A knowledge base, spoken to in the text that goes on the wire."""

    def __init__(self, **options):
        self.base = KnowledgeBase(**options)

    def add(self, *facts, agent="", **options):
        self.base.revise(agent, add=list(map(Fact.parse, facts)), **options)

    def retract(self, *facts, agent=""):
        self.base.revise(agent, retract=list(map(Fact.parse, facts)))

    def perceive(self, **beliefs):
        self.base.perceive({who: set(map(Fact.parse, facts)) for who, facts in beliefs.items()})

    def ask(self, *patterns, agent=""):
        rows = self.base.query(agent, list(map(Fact.parse, patterns))).rows
        return [row[0] if len(row) == 1 else row for row in rows]

    def holds(self, *facts, agent=""):
        return self.ask(*facts, agent=agent) == [()]


@pytest.fixture
def robot_at(tmp_path):
    return lambda name: Robot(tmp_path / name)


@pytest.fixture
def bert(robot_at):
    return robot_at("bert2")


@pytest.fixture
def icub(robot_at):
    return robot_at("icub")


@pytest.fixture
def talk():
    return Talk


@pytest.fixture
def kb():
    return Talk()


@pytest.fixture
def git(tmp_path, monkeypatch):
    """Runs git for a test. The code under test gets no identity and no settings."""
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", "/dev/null")
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")

    def run(where, *arguments, given=None):
        command = ["git", "-C", where, "-c", "user.name=T", "-c", "user.email=t@t", *arguments]
        done = subprocess.run(command, input=given, text=True, capture_output=True, check=True)
        return done.stdout.strip()

    return run


@pytest.fixture
def remote(tmp_path, git):
    git(tmp_path, "init", "--bare", "--template=", "--initial-branch=trunk", "remote.git")
    return str(tmp_path / "remote.git")
