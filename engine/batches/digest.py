"""A hash of all that a piece of hydraulic work depends on: its inputs, our code, and the libraries that solve it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import scipy
from scipy import sparse

from ..network.epanet.toolkit import library
from ..network.model import Links, Network, Nodes
from ..version import VERSION

# What no solve reads. All else counts, so a field that is added later can cost a reuse, but cannot make one wrong.
UNREAD: dict[type, frozenset[str]] = {
    Network: frozenset(
        (
            "frames",
            "ids",
            "lines",
            "crs",
            "name",
            "notes",
            "problems",
            "customers",
            "faults",
            "values_read",
            "register",
            "valves",  # a job reads them through its `Components`
        )
    ),
    Links: frozenset(
        (
            "break_rate",
            "p_up",
            "repair_h",
            "material",
            "year",
            "capacity",
            "renew",
            "ageing",
            "break_cost",
            "renew_cost",
            "leakage",
        )
    ),
    Nodes: frozenset(("p_up", "repair_h", "weight", "population", "customers")),
}


@cache
def _program() -> bytes:
    digest = hashlib.sha256(repr((VERSION, np.__version__, scipy.__version__)).encode())
    for path in (library().path, *sorted(Path(__file__).parents[1].rglob("*.py"))):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.digest()


def _attributes(value: object) -> Iterator[tuple[str, object]]:
    """Yield the attributes that count for the hash, by name. Cached properties and those in UNREAD are left out."""
    kind = type(value)
    for name, attribute in vars(value).copy().items():  # another thread may fill a cached property meanwhile
        if name not in UNREAD.get(kind, ()) and not isinstance(getattr(kind, name, None), cached_property):
            yield name, attribute


def all_but(job: object, *names: str) -> tuple[str, dict[str, object]]:
    """Return a job without these attributes, in a form that can be hashed."""
    return type(job).__name__, {name: attribute for name, attribute in _attributes(job) if name not in names}


class _Hasher:
    def __init__(self) -> None:
        # By id. The value is held too, or its id could pass to another.
        self._known: dict[int, tuple[object, bytes]] = {}

    def _content(self, value: object) -> Iterator[bytes]:
        if isinstance(value, np.ndarray):
            yield repr((value.dtype.str, value.shape)).encode()
            yield repr(value.tolist()).encode() if value.dtype == object else value.tobytes()
        elif sparse.issparse(value):
            yield from map(self.of, sparse.find(value))
        elif isinstance(value, Mapping):
            yield from map(self.of, value.items())
        elif isinstance(value, (tuple, list)):
            yield from map(self.of, value)
        elif isinstance(value, frozenset):
            yield repr(sorted(value)).encode()
        elif not callable(value):
            yield from map(self.of, _attributes(value))
        else:
            raise TypeError(f"What {value!r} depends on cannot be told.")

    def of(self, value: object) -> bytes:
        if value is None or isinstance(value, (str, int, float, np.generic)):
            return repr(value).encode() + b"\0"
        if id(value) not in self._known:
            digest = hashlib.sha256(type(value).__name__.encode())
            for part in self._content(value):
                digest.update(part)
            self._known[id(value)] = value, digest.digest()
        return self._known[id(value)][1]


def digests_of(works: Iterable[object]) -> list[str]:
    """Return a hash for each piece of work, which also covers the code that does it.

    A piece of work is made of arrays, plain values, containers, and objects that hold those. What the pieces share is
    hashed only once.
    """
    hasher = _Hasher()
    return [hashlib.sha256(_program() + hasher.of(work)).hexdigest() for work in works]
