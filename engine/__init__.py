"""The reliability engine. It never imports QGIS.

Names are loaded on first use, so that QGIS can list the algorithms before any package is installed.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .catalogue.analyses import ANALYSES

if TYPE_CHECKING:  # so that editors and type checkers see the real signatures
    from .typed_names import *  # noqa: F403

_OTHER_NAMES = {  # by module
    "network.build": "read_inp from_frames from_wntr",
    "network.completion": "write_inp",
    "network.preparing": "prepare",
    "network.examples": "example",
    "network.model": "Network",
    "measures.surfaces": "surface",
    "report.page": "write_report",
    "report.plans.job_sheets": "write_job_sheets",
    "report.lists": "write_csv",
    "results": "Result",
    "settings": "Settings",
    "progress": "Progress",
    "errors": "MainstayError InputError Cancelled",
}
_HOME = {
    **{analysis.id: analysis.module for analysis in ANALYSES.values()},
    **{name: module for module, names in _OTHER_NAMES.items() for name in names.split()},
}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
