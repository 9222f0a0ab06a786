"""The robot in a browser."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"
