"""Mainstay: how reliable a water network is, and which pipes to renew."""

from typing import Any


def classFactory(iface: Any) -> Any:
    """The entry point that QGIS calls."""
    from .plugin.main import Plugin

    return Plugin(iface)
