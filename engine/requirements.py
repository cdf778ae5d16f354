"""The packages that the engine needs, and which of them are missing.

Only the standard library is imported here: this runs before anything is installed.
"""

from __future__ import annotations

import re
import sys
from importlib import metadata, util
from typing import NamedTuple


class Need(NamedTuple):
    """A package that is needed: its name for pip, its name for import, and its minimum version."""

    distribution: str
    module: str
    minimum: tuple[int, ...] = ()

    @property
    def requirement(self) -> str:
        return self.distribution + (">=" + ".".join(map(str, self.minimum)) if self.minimum else "")


# No minimum is set on the first four: QGIS's own libraries are built against the versions that it ships.
NEEDS = (
    Need("numpy", "numpy"),
    Need("scipy", "scipy"),
    Need("matplotlib", "matplotlib"),
    Need("pyproj", "pyproj"),
    Need("shapely", "shapely", (2, 0)),
    Need("pandas", "pandas", (1, 3)),
    Need("geopandas", "geopandas", (0, 13)),
    Need("networkx", "networkx", (2, 5)),
    Need("jinja2", "jinja2", (2, 10)),
    Need("epanet-plus", "epanet_plus") if sys.version_info >= (3, 10) else Need("wntr", "wntr", (1, 0)),
)
# We load only the EPANET library of these. Their own dependencies are not needed, and may fail to install.
LIBRARY_ONLY = ("epanet-plus", "wntr")


def release(version: str) -> tuple[int, ...]:
    match = re.match(r"\d+(\.\d+)*", version)
    return tuple(map(int, match.group().split("."))) if match else ()


def _is_met(need: Need) -> bool:
    if need.distribution in LIBRARY_ONLY and util.find_spec("wntr"):
        return True
    if util.find_spec(need.module) is None:
        return False
    try:
        version = getattr(sys.modules.get(need.module), "__version__", "") or metadata.version(need.distribution)
    except metadata.PackageNotFoundError:
        return True
    return release(version) >= need.minimum


def missing() -> list[Need]:
    """Return the packages that are absent or too old, without importing any of them."""
    return [need for need in NEEDS if not _is_met(need)]
