"""The reliability engine. It never imports QGIS.

Names are loaded on first use, so that QGIS can list the algorithms before any package is installed.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "analyses": "assess reachability supply_reliability simulate repair_tradeoff overall_reliability decompose "
    "cut_sets sufficient_supply segments check renewal_plan",
    "network.build": "read_inp from_frames from_wntr",
    "network.completion": "write_inp",
    "network.preparing": "prepare",
    "network.examples": "example",
    "network.model": "Network",
    "measures.surfaces": "surface",
    "planning.break_rates": "failure_rates",
    "planning.comparison": "compare",
    "report.page": "write_report",
    "report.lists": "write_csv",
    "results": "Result",
    "settings": "Settings",
    "progress": "Progress",
    "errors": "MainstayError InputError Cancelled",
}
_HOME = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
