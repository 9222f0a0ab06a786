"""What a benchmark reports. A package offers one as an entry point in `tandem.benchmarks`."""

import os
from dataclasses import dataclass
from pathlib import Path

from tandem_core.errors import BadInput


@dataclass(frozen=True)
class Figure:
    case: str
    measured: str
    baseline: str = ""
    """Measured in the same run, unless the text says where it is from."""
    target: str = ""


def public_data(*parts: str) -> Path:
    """A path in the public data sets, which are not part of Tandem."""
    path = Path(os.environ.get("TANDEM_DATA", "../shared/data"), *parts)
    if not path.exists():
        raise BadInput("not found; set TANDEM_DATA to the folder of the public data sets", path)
    return path
