"""The faces of those who asked to be remembered: a file each, in which there is no picture."""

import math
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.errors import BadInput
from tandem_core.files import writing
from tandem_core.names import slug
from tandem_core.scene import Array
from tandem_core.schema import Schema
from tandem_faces.identity import LENGTH, SAME_PERSON

MOST_VIEWS = 5

# Not `.yaml`, which the knowledge folder would take for something that was taught.
_SUFFIX = ".face"

View = Annotated[tuple[float, ...], Field(min_length=LENGTH, max_length=LENGTH)]


class Acquaintance(Schema):
    format: Literal[1]
    name: Name
    views: tuple[View, ...] = Field(min_length=1)

    def distance(self, description: Array) -> float:
        return min(math.dist(view, description) for view in self.views)


class Gallery:
    """It follows its folder, so a file that someone else deletes is forgotten too."""

    def __init__(self, knowledge: Path) -> None:
        self.folder = knowledge.expanduser() / "private" / "faces"
        self.problems: list[str] = []
        """Files that could not be read, at the last look."""
        self._read: dict[tuple[Path, int, int], Acquaintance] = {}

    @property
    def names(self) -> list[str]:
        return sorted(known.name for known in self._everyone().values())

    def matches(self, description: Array) -> list[str]:
        """Whose face it is, the likeliest first. One person may have given several names."""
        everyone = self._everyone().values()
        ranked = sorted((known.distance(description), known.name) for known in everyone)
        return [name for distance, name in ranked if distance < SAME_PERSON]

    def enrol(self, name: str, description: Array) -> None:
        """Add a view of someone. If the name was another face's, that face is forgotten."""
        data = {"format": 1, "name": name, "views": [np.round(description, 4).tolist()]}
        new = schema.validate(Acquaintance, data)
        before = self._everyone().get(self._file(new.name))
        if before and before.distance(description) < SAME_PERSON:
            new = new.model_copy(update={"views": (*before.views, *new.views)[-MOST_VIEWS:]})
        with writing(self.folder):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            schema.save(new, self._file(new.name))

    def forget(self, name: str) -> bool:
        """Erase someone, with any copy and what a crash left. False if they were not there."""
        copies = [
            file for file, known in self._everyone().items() if slug(known.name) == slug(name)
        ]
        files = [file for file in {self._file(name), *copies} if file.exists()]
        with writing(self.folder):
            for file in [*files, *self.folder.glob(".*.tmp")]:
                file.unlink(missing_ok=True)
        self._read = {}
        return bool(files)

    def _file(self, name: str) -> Path:
        return self.folder / f"{slug(name)}{_SUFFIX}"

    def _everyone(self) -> dict[Path, Acquaintance]:
        before, self._read, self.problems = self._read, {}, []
        for file in self.folder.glob(f"*{_SUFFIX}"):
            try:
                key = (file, (status := file.stat()).st_ino, status.st_mtime_ns)
                self._read[key] = before.get(key) or schema.load(Acquaintance, file)
            except (BadInput, OSError) as error:
                self.problems.append(str(error))
        return {file: known for (file, *_), known in self._read.items()}
