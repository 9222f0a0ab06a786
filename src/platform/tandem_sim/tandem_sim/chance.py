"""Random generators that depend on a seed and a name, and on nothing that happened before."""

import zlib

import numpy as np


def generator(seed: int, *names: str) -> np.random.Generator:
    return np.random.default_rng([seed % 2**64, *(zlib.crc32(name.encode()) for name in names)])
