"""The recipe in docs/architecture.md, followed in a copy of the plugin: a measure, an entry and an algorithm file."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

MEASURE = """
import pandas as pd
from .findings import Findings, with_null_nodes
from .study import analyse

def long_pipes(network, settings=None, progress=None, **changes):
    def measure(study, progress):
        excess = (study.network.links.length - study.settings.long_m).clip(0)
        return Findings(
            components={"excess_m": with_null_nodes(study.network, excess)},
            numbers={"LONG": int((excess > 0).sum())},
            tables={"excess": pd.DataFrame({"metres": [excess.sum()]})},
        )

    return analyse("long_pipes", measure, network, settings, progress, changes)
"""
ALGORITHM = 'from .shared.base import NetworkAnalysis\nclass LongPipes(NetworkAnalysis):\n    "Finds long pipes."\n'
# For each file of the catalogue: the text after which the new declaration goes, and that declaration
DECLARED = {
    "analyses.py": (
        "_ENTRIES = (",
        'Analysis("long_pipes", "Long pipes", "Long pipes", "structure", "measures.long_pipes", ("long_m",), '
        'writes=(Written(LINKS, "excess_m"),), sinks=("pipes",), tables=("excess",), numbers=("LONG",)),',
    ),
    "fields.py": ("FIELDS: dict[str, Field] = {", '"excess_m": Field("Excess", "m", "The excess.", "amount"),'),
    "returned_numbers.py": ("NUMBERS: dict[str, str] = {", '"LONG": "Pipes that are long",'),
    "outputs.py": ("OUTPUTS = {", '"excess": Output("Excess", "In all.", Shape.NONE, "metres"),'),
    "settings/structure.py": ('which way water can pass."""', '\n    long_m: float = number(1.0, "Long (m)", "Long.")'),
}
RUN = """
import json, os, pathlib, qgis_app
qgis_app.start()
import processing
from qgis_layers import column, opened, saved, small_network
from mainstay.algorithms.shared.storage import signatures

layers = small_network()
layers["PIPES"] = saved(layers["PIPES"], pathlib.Path("pipes.gpkg").resolve())
given = {"LONG_M": 60, "WRITE_BACK": True, "OUTPUT_PIPES": "out.gpkg", "OUTPUT_EXCESS": "e.csv", "REPORT": "r.html"}
for _ in range(2):  # the second run replaces what the first one wrote
    found = processing.run("mainstay:long_pipes", {**layers, **given})
seen = {
    "count": found["LONG"],
    "written_back": column(opened("pipes.gpkg"), "excess_m"),
    "styles": opened("out.gpkg|layername=out").listStylesInDatabase()[2],
    "is_ours": [signatures.has_results(["id", "excess_m"]), signatures.is_own_table(["metres"])],
}
print(json.dumps(seen), flush=True)
os._exit(0)
"""


def test_a_new_analysis_gets_its_dialog_outputs_style_and_report_from_its_entry(tmp_path):
    plugin = tmp_path / "mainstay"
    for folder in ("engine", "algorithms", "plugin", "resources"):
        shutil.copytree(ROOT / folder, plugin / folder)
    for name in ("__init__.py", "metadata.txt"):
        shutil.copy(ROOT / name, plugin)
    (plugin / "engine/measures/long_pipes.py").write_text(MEASURE)
    (plugin / "algorithms/long_pipes.py").write_text(ALGORITHM)
    for name, (before, declaration) in DECLARED.items():
        path = plugin / "engine/catalogue" / name
        path.write_text(path.read_text("utf-8").replace(before, before + declaration, 1), "utf-8")

    paths = [tmp_path, ROOT / "tools", ROOT / "tests/support", os.environ["PYTHONPATH"]]
    own = {"PYTHONPATH": os.pathsep.join(map(str, paths)), "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "profile")}
    ran = subprocess.run([sys.executable, "-c", RUN], cwd=tmp_path, env={**os.environ, **own}, capture_output=True)
    assert ran.returncode == 0, ran.stderr.decode()
    seen = json.loads(ran.stdout)
    assert seen["written_back"] == pytest.approx([40, 40], abs=0.5) and seen["count"] == 2  # of pipes 100 m long
    assert seen["styles"] == ["Excess"] and seen["is_ours"] == [True, True]
    assert (tmp_path / "e.csv").read_text().startswith("metres")
    report = (tmp_path / "r.html").read_text("utf-8")
    assert all(part in report for part in ("<h1>Long pipes", "<img", "Pipes that are long", "LONG_M"))
