"""The Processing algorithms, one to a file. Nothing heavy is imported until one runs."""

from importlib import import_module

from ..engine.catalogue.analyses import ANALYSES

_TOOLS = ("example", "import_inp", "export_inp", "prepare", "surface", "map_sheets")  # these analyse nothing
IDS = (*ANALYSES, *_TOOLS)


def classes() -> list[type]:
    """The class of each id: `cut_sets` is CutSets in cut_sets.py."""
    return [getattr(import_module(f".{name}", __name__), name.title().replace("_", "")) for name in IDS]
