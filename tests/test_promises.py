"""What users' models, scripts and files rely on. Entries are added to tests/stored; none is changed or removed."""

import ast
import inspect
import json
import shutil
import subprocess
import sys

import pytest
import reference
from conftest import ROOT
from qgis.core import QgsApplication, QgsProcessingException
from qgis_layers import TEMPORARY, column, opened

from mainstay import algorithms, engine
from mainstay.engine.fields import FIELDS
from mainstay.engine.network.layers.schemas import INPUTS
from mainstay.engine.version import VERSION

STORED = ROOT / "tests" / "stored"


def public_names():
    """Each line is one promise. Positions are part of the line where order matters."""
    lines = [f"field {name} {field.type}" for name, field in FIELDS.items()]
    lines += [f"input {layer} {name}" for layer, fields in INPUTS.items() for name in fields]
    for name in algorithms.IDS:
        algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")
        for parameter in algorithm.parameterDefinitions():
            default = parameter.defaultValue() if parameter.type() in ("number", "enum", "boolean") else None
            lines.append(
                f"{name} takes {parameter.name()} {parameter.type()}"
                + (f" {float(default):g}" if isinstance(default, (int, float)) else "")
            )
            lines += [
                f"option {parameter.name()} {i} {option}"
                for i, option in enumerate(parameter.options() if parameter.type() == "enum" else ())
            ]
        lines += [
            f"{name} gives {output}"
            for output in (*(output.name() for output in algorithm.outputDefinitions()), *algorithm.fields)
        ]
    for name in engine.__all__:
        arguments = (
            inspect.signature(getattr(engine, name)).parameters if inspect.isfunction(getattr(engine, name)) else ()
        )
        lines += [
            f"python {name}",
            *(f"python {name} {i} {argument}" for i, argument in enumerate(arguments) if argument != "changes"),
        ]
    return sorted(set(lines))


def test_no_public_name_has_gone_and_each_new_one_is_pinned(qgis):
    pinned, now = set((STORED / "public_names.txt").read_text(encoding="utf-8").splitlines()), set(public_names())
    assert not pinned - now, "a promise to users is broken"
    assert not now - pinned, "add these lines to tests/stored/public_names.txt"


def test_a_geopackage_of_format_1_opens_whole(run, tmp_path):
    path = shutil.copy(STORED / "format_1.gpkg", tmp_path)
    layers = {
        name.upper(): f"{path}|layername={name}"
        for name in ("pipes", "junctions", "reservoirs", "tanks", "pumps", "valves")
    }
    settings = {"RUNS": 20, "OUTPUT_PIPES": TEMPORARY, "REQUIRED_PRESSURE": 50}
    stored, original = run("assess", **layers, **settings), run("assess", INP=STORED / "format_1.inp", **settings)
    assert [stored[name] for name in ("R_HS", "FDV", "FDQ")] == pytest.approx(
        [original[name] for name in ("R_HS", "FDV", "FDQ")], abs=1e-6
    )
    assert column(stored["OUTPUT_PIPES"], "imp_hyd") == pytest.approx(
        column(original["OUTPUT_PIPES"], "imp_hyd"), abs=1e-6
    )
    table = opened(f"{path}|layername=operations")
    table.dataProvider().changeAttributeValues({1: {table.fields().lookupField("value"): "2"}})
    with pytest.raises(QgsProcessingException, match="newer Mainstay"):
        run("reachability", **layers)


# Each may import only those before it. The binding is in hydraulics, but reading a file needs it.
LEVELS = (
    "engine.hydraulics.toolkit",
    "engine.network",
    "engine.results",
    "engine.structure",
    "engine.hydraulics",
    "engine.measures",
    "engine.planning",
    "engine.report",
    "engine.analyses",
    "plugin.dependencies",
    "algorithms",
    "plugin",
)


def level(module):
    matches = [name for name in LEVELS if f"{module}.".startswith(f"{name}.")]
    return LEVELS.index(max(matches, key=len)) if matches else -1


def sources():
    return [path for folder in ("engine", "algorithms", "plugin") for path in (ROOT / folder).rglob("*.py")]


@pytest.mark.parametrize("path", sources(), ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_downward_and_the_engine_never_imports_qgis(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*parts[: -node.level], *filter(None, [node.module])]
            assert all(level(".".join([*base, alias.name])) <= level(".".join(parts)) for alias in node.names), (
                ast.unparse(node)
            )
        elif isinstance(node, (ast.Import, ast.ImportFrom)):
            packages = {
                (node.module if isinstance(node, ast.ImportFrom) else alias.name).partition(".")[0]
                for alias in node.names
            }
            assert not packages & {
                "PyQt5",
                "PyQt6",
                "pickle",
                "multiprocessing",
                "mainstay",
                *(("qgis", "osgeo") if parts[0] == "engine" else ()),
            }
        elif isinstance(node, ast.Call):
            assert getattr(node.func, "id", "") not in ("eval", "exec") and "shell" not in [
                keyword.arg for keyword in node.keywords
            ]


def test_loading_the_plugin_imports_nothing_heavy():
    code = (
        "import sys, json, qgis.core; before = set(sys.modules);"
        "import mainstay.plugin.main, mainstay.plugin.menu, mainstay.algorithms as a; a.classes();"
        "print(json.dumps(list(set(sys.modules) - before)))"
    )
    loaded = json.loads(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)
    assert not {"pandas", "geopandas", "shapely", "scipy", "matplotlib", "networkx", "wntr"} & set(loaded)


def test_every_parameter_has_help(qgis):
    for algorithm in QgsApplication.processingRegistry().providerById("mainstay").algorithms():
        assert algorithm.shortHelpString() and not algorithm.icon().isNull()
        assert all(parameter.help() for parameter in algorithm.parameterDefinitions())


def test_the_version_is_one():
    assert f"\nversion={VERSION}\n" in (ROOT / "metadata.txt").read_text()


def test_the_generated_pages_are_current(qgis):
    for path, text in reference.pages().items():
        assert path.read_text(encoding="utf-8") == text, "run: make docs"
