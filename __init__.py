"""Mainstay: how reliable a water network is, and which pipes to renew."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .plugin.main import Plugin

# Forget the modules of an earlier load. When a plugin is disabled or upgraded, QGIS forgets only the modules that an
# import statement named. The rest would mix with their new copies.
for _stale in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
    del sys.modules[_stale]


def classFactory(iface: "QgisInterface") -> "Plugin":
    """The entry point that QGIS calls."""
    from .plugin.main import Plugin

    return Plugin(iface)
