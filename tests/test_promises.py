"""What users' models, scripts and files rely on. Entries are added to tests/stored; none is changed or removed."""

import inspect
import re
import shutil
from importlib import import_module

import pytest
import reference
from conftest import ROOT
from qgis.core import QgsApplication, QgsProcessingException
from qgis_layers import TEMPORARY, column, opened

from mainstay import algorithms, engine
from mainstay.algorithms.shared.storage.signatures import RELEASED_TABLES
from mainstay.engine.catalogue.fields import FIELDS
from mainstay.engine.catalogue.outputs import OUTPUTS
from mainstay.engine.network.attributes.schemas import INPUTS
from mainstay.engine.version import VERSION

STORED = ROOT / "tests" / "stored"


def public_names():
    """Each line is one promise. Positions are part of the line where order matters."""
    lines = [f"field {name} {field.type}" for name, field in FIELDS.items()]
    lines += [f"input {layer} {name}" for layer, fields in INPUTS.items() for name in fields]
    lines += [f"table {name} {output.columns}" for name, output in OUTPUTS.items() if output.columns]
    grown = {name: old for name, old in RELEASED_TABLES.items() if OUTPUTS[name].columns.startswith(f"{old} ")}
    lines += [f"table {name} {old}" for name, old in grown.items()]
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


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("analyses", "assess reachability supply_reliability simulate repair_tradeoff overall_reliability"),
        ("analyses", "decompose cut_sets sufficient_supply segments check renewal_plan"),
        ("analyses", "criticality"),
        ("questions", "shut_off causes"),
        ("decisions", "budget_outlook valve_plan"),
        ("network.build", "read_inp from_frames from_wntr"),
        ("network.completion", "write_inp"),
        ("network.preparing", "prepare"),
        ("network.examples", "example"),
        ("network.model", "Network"),
        ("measures.surfaces", "surface"),
        ("planning.break_rates", "failure_rates"),
        ("planning.comparison", "compare"),
        ("report.page", "write_report"),
        ("report.lists", "write_csv"),
        ("results", "Result"),
        ("settings", "Settings"),
        ("progress", "Progress"),
        ("errors", "MainstayError InputError Cancelled"),
    ],
)
def test_a_public_name_stays_in_the_module_that_released_it(module, names):
    home = import_module(f"mainstay.engine.{module}")
    for name in names.split():
        assert getattr(home, name) is getattr(engine, name)


def test_the_settings_of_release_0_1_keep_their_positions():
    names = list(inspect.signature(engine.Settings).parameters)
    assert [names.index(name) for name in ("diameter_unit", "shortcuts", "runs", "checkpoint")] == [2, 21, 22, 75]


def test_the_manual_and_the_type_checker_know_every_public_name():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    in_manual = {name for row in re.findall(r"^\| (`.*?) \|", page, re.M) for name in re.findall(r"`(\w+)`", row)}
    of_algorithms = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs/algorithms").iterdir())
    in_reference = re.findall(r"`mainstay\.engine\.(\w+)`", of_algorithms)
    typed = {name for name in vars(import_module("mainstay.engine.typed_names")) if not name.startswith("_")}
    assert in_manual | set(in_reference) == typed == set(engine.__all__)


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


def test_every_parameter_has_help(qgis):
    for algorithm in QgsApplication.processingRegistry().providerById("mainstay").algorithms():
        assert algorithm.shortHelpString() and not algorithm.icon().isNull()
        assert all(parameter.help() for parameter in algorithm.parameterDefinitions())


def test_the_version_is_one():
    assert f"\nversion={VERSION}\n" in (ROOT / "metadata.txt").read_text()


def test_the_generated_pages_are_current(qgis):
    pages = reference.pages()
    assert set((ROOT / "docs/algorithms").iterdir()) <= set(pages), "remove the page of an algorithm that has gone"
    for path, text in pages.items():
        assert path.read_text(encoding="utf-8") == text, "run: make docs"
