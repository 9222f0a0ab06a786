"""Everything that the knowledge folder holds, kept up with changes from outside."""

import contextlib
import time
from collections.abc import Set

from tandem_core.errors import BadInput
from tandem_core.files import write_atomically
from tandem_knowledge.fact_files import FactFiles
from tandem_knowledge.folder import Folder, Reader
from tandem_knowledge.ontology import rdf
from tandem_knowledge.shelf import Shelf


class Store:
    def __init__(self, folder: Folder, skills: Set[str] = frozenset()) -> None:
        self.folder = folder
        self.shelf = Shelf(folder, skills)
        self.facts = FactFiles(folder)
        self.ontologies = Reader(folder, rdf.is_ontology, rdf.read)
        self.cost = 0.0
        """The CPU seconds that it took to list the files."""

    @property
    def problems(self) -> list[str]:
        """Why each skipped file was skipped."""
        return [*self.shelf.problems, *self.facts.problems, *self.ontologies.problems.values()]

    def refresh(self) -> None:
        """It costs one `stat` for each file, and reads only those that have changed."""
        started = time.thread_time()
        with self.folder.opened() as listing:
            self.cost = time.thread_time() - started
            self.shelf.refresh(listing)
            self.facts.refresh(listing)
            self.ontologies.refresh(listing)

    def first_revision(self) -> int:
        """A number above any that an earlier run counted up to, even if the clock went back."""
        file = self.folder.state / "revision"
        revision = time.time_ns()
        with contextlib.suppress(OSError, ValueError):
            revision = max(revision, int(file.read_text()) % 2**63 + 10**9)
        with contextlib.suppress(BadInput):
            write_atomically(file, f"{revision}\n")
        return revision
