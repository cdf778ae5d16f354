"""Which code may import which."""

import ast
import json
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

import pytest
from conftest import ROOT

# What each package holds, from the bottom up. "*" stands for its other modules.
FLOORS = {
    "": ("engine", "algorithms", "plugin"),
    "engine": (
        *("errors", "version", "requirements", "interpreter", "arrays", "catalogue", "run_time", "progress", "files"),
        *("settings", "network", "assumptions", "results", "structure", "batches", "hydraulics", "outages"),
        *("measures", "planning", "report", "analyses", "questions", "scenarios", "decisions", "*"),
    ),
    "engine.network": (
        "*",
        "attributes",
        "rates",
        "matching",
        "layers",
        "epanet",
        "examples",
        "editing",
        "build",
        "checking",
        "completion",
        "preparing",
        "as_layers",
    ),
    "engine.measures": (
        *("findings", "features", "supplied", "study", "wagner", "deuerlein", "ostfeld", "gargano", "guzynin"),
        *("risk", "shut_off", "events", "fire", "*"),
    ),
    "engine.planning": ("rates", "renewal", "outlook", "valves", "remedies", "*", "calibration"),
    "algorithms": ("shared", "*"),
    "algorithms.shared": ("*", "dialogs", "storage", "maps", "layers", "call", "base", "shut_offs"),
}
# These start QGIS's own Python, and pickle only what goes through a pipe to it.
WORKER_PROCESSES = ("engine/batches/processes", "engine/batches/remote")


def points_downward(importer, imported):
    """The two dotted names are compared in the package where they part."""
    package = []
    for mine, theirs in zip(importer.split("."), imported.split(".")):
        if mine != theirs:
            floors = FLOORS.get(".".join(package), ("*",))
            own_floor, their_floor = (floors.index(name if name in floors else "*") for name in (mine, theirs))
            return their_floor <= own_floor
        package.append(mine)
    return True


@pytest.mark.parametrize(
    ("lower", "upper"),
    [
        ("engine.network.epanet.reading", "engine.hydraulics.solver"),
        ("algorithms.shared.base", "plugin.dependencies"),
        ("engine.settings", "engine.network.model"),
        ("engine.network.model", "engine.network.attributes.schemas"),
        ("algorithms.shared.maps.styling", "algorithms.shared.layers.inputs"),
    ],
)
def test_an_import_that_runs_back_up_is_seen(lower, upper):
    assert points_downward(upper, lower) and not points_downward(lower, upper)


def test_the_floors_name_every_part_of_the_engine():
    parts = {path.stem for path in (ROOT / "engine").iterdir() if not path.name.startswith(("_", "."))}
    assert parts - set(FLOORS["engine"]) == {"typed_names"}


def sources():
    return [path for folder in ("engine", "algorithms", "plugin") for path in (ROOT / folder).rglob("*.py")]


@pytest.mark.parametrize("path", sources(), ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_downward_and_the_engine_never_imports_qgis(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*parts[: -node.level], *filter(None, [node.module])]
            for alias in node.names:
                assert points_downward(".".join(parts), ".".join([*base, alias.name])), ast.unparse(node)
        elif isinstance(node, (ast.Import, ast.ImportFrom)):
            packages = {
                (node.module if isinstance(node, ast.ImportFrom) else alias.name).partition(".")[0]
                for alias in node.names
            }
            assert not packages & {
                "PyQt5",
                "PyQt6",
                *(() if "/".join(parts) in WORKER_PROCESSES else ("pickle", "multiprocessing")),
                "mainstay",
                *(("qgis", "osgeo") if parts[0] == "engine" else ()),
            }
        elif isinstance(node, ast.Call):
            assert getattr(node.func, "id", "") not in ("eval", "exec") and "shell" not in [
                keyword.arg for keyword in node.keywords
            ]


def test_no_folder_of_the_engine_has_more_than_twenty_modules():
    sizes = Counter(path.parent for path in (ROOT / "engine").rglob("*.py") if path.name != "__init__.py")
    assert max(sizes.values()) <= 20, sizes.most_common(1)


def test_no_modules_import_each_other_in_a_circle():
    """An import that only a type checker or a function's call runs does not count."""
    modules = {path.relative_to(ROOT).with_suffix("").parts: path for path in sources()}
    imported = {parts: set() for parts in modules}
    for parts, path in modules.items():
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*parts[: -node.level], *(node.module.split(".") if node.module else ()))
                imported[parts] |= {base, *((*base, alias.name) for alias in node.names)} & set(modules)
    assert len(list(TopologicalSorter(imported).static_order())) == len(modules)


def test_loading_the_plugin_imports_nothing_heavy():
    code = (
        "import sys, json, qgis.core; before = set(sys.modules);"
        "import mainstay.plugin.main, mainstay.plugin.menu, mainstay.algorithms as a; a.classes();"
        "print(json.dumps(list(set(sys.modules) - before)))"
    )
    loaded = json.loads(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)
    assert not {"pandas", "geopandas", "shapely", "scipy", "matplotlib", "networkx", "wntr", "jinja2"} & set(loaded)
