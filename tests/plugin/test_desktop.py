"""The real desktop on a virtual screen. It starts once, and does what tests/support/desktop.py says."""

import json
import os
import subprocess
from pathlib import Path

from conftest import ROOT
from qgis_layers import tables

from mainstay.plugin.dependencies import folder_in


def test_an_analysts_afternoon(tmp_path):
    for version in (3, 4):
        settings = tmp_path / f"profiles/default/QGIS/QGIS{version}.ini"
        settings.parent.mkdir(parents=True, exist_ok=True)
        settings.write_text(
            "[PythonPlugins]\nmainstay=true\nprocessing=true\n[qgis]\ncheckVersion=false\n"
            "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
            "[app]\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\n"
            "[plugin-manager]\nautomatically-check-for-updates=false\n"
        )
    packages = folder_in(tmp_path / "profiles/default")
    packages.parent.mkdir()
    packages.symlink_to(folder_in(Path(os.environ["QGIS_PLUGINPATH"]).with_name("profile") / "profiles/default"))
    environment = {
        **os.environ,
        "PYTHONPATH": "",
        "MAINSTAY_EPANET": "",  # 2.2 is among the test tools, which the desktop does not see
        "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path),
        "QT_QPA_PLATFORM": "xcb",
        "TMPDIR": str(tmp_path),
        "DESKTOP_FOLDER": str(tmp_path),
        "DESKTOP_MODEL": str(ROOT / "tests/stored/format_1.inp"),
    }
    command = ["xvfb-run", "-a", "timeout", "330", "qgis", "--nologo", "--noversioncheck", "--code"]
    assert subprocess.run([*command, ROOT / "tests/support/desktop.py"], env=environment).returncode == 0
    seen = json.loads((tmp_path / "seen.json").read_text())

    assert seen["assess_again_during_a_run"] == [False, True]
    assert seen["before_and_after_with_a_copy"] == [0]
    failed = seen["a_failed_write_back"]
    assert "could not be written" in failed["log"] and "Execution failed" in failed["log"]
    assert "Execution completed" not in failed["log"] and "avail" not in failed["fields"]
    batch = seen["a_batch"]
    assert batch["log"].count("correctly executed") == 2 and "not correctly generated" not in batch["log"]
    assert batch["layers"] == ["/batch.gpkg", "/batch.gpkg|layername=assess_pipes"]
    assert set(tables(tmp_path / "batch.gpkg")) == {"batch", "assess_pipes"}
    assert [path.name for path in tmp_path.glob("*.html")] == ["report.html"]
    fit = seen["breaks_from_a_spreadsheet"]
    assert f"MATCHED: {fit['records']}" in fit["log"].replace("'", "")
    assert seen["the_plugin_is_disabled_under_a_dialog"] == 0
