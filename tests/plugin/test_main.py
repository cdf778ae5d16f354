"""The plugin's life in QGIS."""

import os
import subprocess
import sys
import zipfile

import package
from conftest import ROOT


def test_without_its_packages_the_plugin_loads_and_says_what_is_missing(tmp_path):
    zipfile.ZipFile(package.package(tmp_path, {})).extractall(tmp_path)
    code = (
        "import os, qgis_app; qgis_app.start()[0]; from qgis.core import QgsApplication as A; "
        "print(A.processingRegistry().algorithmById('mainstay:assess').canExecute(), flush=True); os._exit(0)"
    )
    paths = os.pathsep.join([str(tmp_path), str(ROOT / "tools"), "/usr/share/qgis/python/plugins"])
    said = subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, "PYTHONPATH": paths, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "profile")},
        capture_output=True,
        text=True,
    ).stdout
    assert said.startswith("(False") and "geopandas" in said and "Install Python packages" in said


def test_the_plugin_still_runs_after_it_is_disabled_and_enabled_again():
    code = """
import os, qgis.core, qgis.utils as utils
application = qgis.core.QgsApplication([], False)
application.initQgis()
utils.plugin_paths = [os.environ["QGIS_PLUGINPATH"]]
utils.updateAvailablePlugins()
import processing
for _ in range(2):
    assert utils.loadPlugin("mainstay") and utils.startProcessingPlugin("mainstay")
    town = processing.run("mainstay:example", {"OUTPUT": "TEMPORARY_OUTPUT"})["OUTPUT"]
    layers = {name.upper(): f"{town}|layername={name}" for name in ("pipes", "junctions", "reservoirs", "pumps")}
    print(processing.run("mainstay:reachability", layers)["MEAN_REACH"], flush=True)
    assert utils.unloadPlugin("mainstay") and not application.processingRegistry().providerById("mainstay")
os._exit(0)
"""
    first, second = subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE, check=True).stdout.split()
    assert first == second and 0 < float(first) < 1
