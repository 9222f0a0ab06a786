"""Long-term facts on disk: one to a line, in sorted files that merge as sets."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from tandem_core.errors import BadInput
from tandem_core.facts import Fact, quote, split_terms
from tandem_core.files import MEGABYTE, filled_lines, read_text
from tandem_core.names import ROBOT, slug
from tandem_core.schema import FORMAT, check_format
from tandem_knowledge.folder import Folder, Listing, Reader, vacant
from tandem_knowledge.items import digest
from tandem_knowledge.ontology.base import check_statement, key
from tandem_knowledge.ontology.graph import Triple

LARGEST_FILE = 16 * MEGABYTE


@dataclass(frozen=True)
class FactFile:
    agent: str
    lines: Mapping[Triple, str]
    """Each fact, and its line."""

    def changed(self, add: Iterable[Triple], remove: Iterable[Triple]) -> "FactFile":
        lines = dict(self.lines) | {fact: _line(fact) for fact in add}
        for fact in remove:
            lines.pop(fact, None)
        return FactFile(self.agent, lines)

    def content(self) -> bytes | None:
        """None if there is nothing left to keep."""
        header = [f"format: {FORMAT}", f"agent: {quote(self.agent)}", ""]
        return (
            "\n".join([*header, *sorted(self.lines.values()), ""]).encode() if self.lines else None
        )


def is_fact_file(path: str) -> bool:
    return path.lower().endswith(".facts")


def parse(text: str, source: str | Path) -> FactFile:
    rows = [(number, line) for number, line in filled_lines(text, source) if line[0] != "#"]
    label, _, version = (rows[0][1] if rows else "").partition(":")
    if label.strip().lower() != "format":
        raise BadInput(f"a file of facts starts with `format: {FORMAT}`", source)
    check_format({"format": version.strip()}, source)
    agent = ROBOT
    lines: dict[Triple, str] = {}
    for number, line in rows[1:]:
        try:
            if number == rows[1][0] and line.lower().startswith("agent:"):
                agent = key(" ".join(split_terms(line[len("agent:") :])))
            else:
                check_statement(fact := Fact.parse(line))
                lines[fact] = line
        except BadInput as error:
            raise BadInput(error.cause, source, f"line {number}") from error
    return FactFile(agent, lines)


class FactFiles:
    """An agent's facts are spread over 256 files by subject, so that a change rewrites little."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._files = Reader(folder, is_fact_file, lambda p: parse(read_text(p, LARGEST_FILE), p))
        self._spellings: dict[Triple, list[Triple]] = {}
        self.is_stale = False
        """Whether the files have been changed from outside since they were last `read`."""

    @property
    def problems(self) -> list[str]:
        return sorted(self._files.problems.values())

    def refresh(self, listing: Listing) -> None:
        self.is_stale |= self._files.refresh(listing)

    def read(self, resolve: Callable[[Triple], Triple]) -> dict[str, set[Triple]]:
        """Each agent's facts. `resolve` puts those that were written by hand in known terms."""
        self.is_stale = False
        self._spellings = {}
        stored: dict[str, set[Triple]] = {}
        for _, file in sorted(self._files.values.items()):
            for written in file.lines:
                stored.setdefault(file.agent, set()).add(fact := resolve(written))
                if fact != written:
                    self._spellings.setdefault(fact, []).append(written)
        return stored

    def save(self, changes: Mapping[str, Mapping[Triple, bool]]) -> None:
        """For each agent, the facts to keep (true) or to drop."""
        with self._folder.opened() as listing:
            self.refresh(listing)
            files: dict[str, FactFile] = {}
            for agent, facts in changes.items():
                files |= self._edited(agent, facts)
            contents = {path: file.content() for path, file in files.items()}
            for path, content in contents.items():
                if len(content or b"") > LARGEST_FILE:
                    raise BadInput(f"would pass the limit of {LARGEST_FILE // MEGABYTE} MB", path)
            self._folder.change(contents)
            for path, file in files.items():
                self._files.wrote(path, file)

    def _edited(self, agent: str, facts: Mapping[Triple, bool]) -> dict[str, FactFile]:
        known = self._files.values
        own = {path: file for path, file in known.items() if file.agent == agent}
        forms = {form: f for f in facts for form in (f, *self._spellings.get(f, ()))}
        edits: dict[str, tuple[list[Triple], list[Triple]]] = {}
        missing = {fact for fact, wanted in facts.items() if wanted}
        for path, file in own.items():
            for form in file.lines.keys() & forms.keys():
                missing.discard(forms[form])
                if not facts[forms[form]]:
                    edits.setdefault(path, ([], []))[1].append(form)
        for fact in missing:
            path = vacant(
                f"facts/{slug(agent)}/{digest(fact[0])[:2]}.facts",
                lambda p: p in self._files.problems or (p in known and p not in own),
            )
            edits.setdefault(path, ([], []))[0].append(fact)
        blank = FactFile(agent, {})
        return {path: own.get(path, blank).changed(*edit) for path, edit in edits.items()}


def _line(fact: Triple) -> str:
    line = str(Fact(*fact))
    if line.startswith("#"):  # which would read as a comment
        subject, rest = line.split(" ", 1)
        return '"' + subject.replace("\\", "\\\\") + f'" {rest}'
    return line
