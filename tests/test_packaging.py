"""The zip, the wheel, and the installer of dependencies."""

import configparser
import json
import os
import shutil
import subprocess
import sys
import zipfile

import package
import pytest
from conftest import ROOT

from mainstay.engine.requirements import Need
from mainstay.plugin import dependencies
from mainstay.plugin.dependencies import InstallError


def test_the_zip_meets_the_repositorys_rules(tmp_path):
    contacts = {
        "email": "a@example.org",
        **dict.fromkeys(("repository", "tracker", "homepage"), "https://example.org/a%20b"),
    }
    path = package.package(tmp_path, contacts)
    archive, metadata = zipfile.ZipFile(path), configparser.ConfigParser(interpolation=None)
    names = archive.namelist()
    assert all(name.startswith("mainstay/") for name in names) and path.stat().st_size < 25e6
    assert {"mainstay/LICENSE", "mainstay/__init__.py", "mainstay/docs/index.md"} <= set(names)
    assert not [
        name for name in names if any(part in name for part in ("__pycache__", "/tests/", ".so", ".dll", ".pyc", "/."))
    ]
    metadata.read_string(archive.read("mainstay/metadata.txt").decode())
    general = metadata["general"]
    assert all(
        general[key] for key in ("name", "qgisMinimumVersion", "description", "about", "version", "author", *contacts)
    )
    assert general["hasProcessingProvider"] == "yes" and f"mainstay/{general['icon']}" in names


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


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_engine_installs_and_runs_outside_the_checkout_without_qgis(tmp_path, route):
    source = tmp_path / "any-name"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns("build", "dist", ".*", "__pycache__"))
    pip, offline = [sys.executable, "-m", "pip", "-q"], ["--no-deps", "--no-build-isolation", "--no-index"]
    if route == "git":
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        for words in (
            ["init", "-q"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "test"],
        ):
            subprocess.run(["git", *words], cwd=source, check=True)
    else:
        subprocess.run([*pip, "wheel", *offline, "-w", tmp_path, source], check=True)
    subprocess.run(
        [
            *pip,
            "install",
            *offline,
            "--target",
            tmp_path / "site",
            f"git+file://{source}" if route == "git" else next(tmp_path.glob("qgis_mainstay-*.whl")),
        ],
        check=True,
    )
    code = (
        "import sys, json; sys.modules['qgis'] = None; import mainstay.engine as e;"
        f"a = e.assess({str(ROOT / 'tests/stored/format_1.inp')!r}, runs=4); b = e.assess(e.example('guzynin'));"
        "print(json.dumps([e.__file__, a.junctions['fdv'].max(), b.numbers['MEAN_REACH']]))"
    )
    paths = os.pathsep.join(
        [
            str(tmp_path / "site"),
            *(entry for entry in os.environ["PYTHONPATH"].split(os.pathsep) if "plugins" not in entry),
        ]
    )
    file, fdv, reach = json.loads(
        subprocess.run(
            [sys.executable, "-c", code],
            cwd="/",
            env={**os.environ, "PYTHONPATH": paths},
            capture_output=True,
            check=True,
        ).stdout
    )
    assert file.startswith(str(tmp_path / "site")) and fdv > 0.9 and reach == pytest.approx(0.985478, abs=1e-6)


def wheel(folder, name, version, requires=""):
    info = f"{name}-{version}.dist-info"
    files = {
        f"{name}/__init__.py": "",
        "tests/stray.py": "",
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        + f"Requires-Dist: {requires}\n" * bool(requires),
        f"{info}/WHEEL": "Wheel-Version: 1.0\nGenerator: test\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as archive:
        for path, text in {
            **files,
            f"{info}/RECORD": "".join(f"{path},,\n" for path in (*files, f"{info}/RECORD")),
        }.items():
            archive.writestr(path, text)


def test_the_offline_route_keeps_to_the_numpy_that_qgis_ships(tmp_path):
    import numpy

    for name, version, requires in (
        ("numpy", numpy.__version__, ""),
        ("numpy", "99.0", ""),
        ("widget", "1.0", "numpy"),
        ("widget", "2.0", "numpy>=99"),
    ):
        wheel(tmp_path, name, version, requires)
    dependencies.install(tmp_path / "profile/packages", [Need("widget", "widget")], wheels=tmp_path)
    assert {path.name for path in (tmp_path / "profile/packages").iterdir()} == {"widget", "widget-1.0.dist-info"}


@pytest.mark.parametrize("cancel", [False, True])
def test_a_failed_or_cancelled_install_leaves_the_folder_as_it_was(tmp_path, cancel):
    wheel(tmp_path, "widget", "1.0")
    folder = tmp_path / "profile/packages"
    (folder / "earlier").mkdir(parents=True)
    with pytest.raises(InstallError, match="cancelled" if cancel else "pip failed"):
        dependencies.install(folder, [Need("widget", "widget"), Need("absent", "absent")], tmp_path, lambda: cancel)
    assert list(folder.parent.rglob("*")) == [folder, folder / "earlier"]


@pytest.mark.parametrize(
    ("program", "prefix", "python"),
    [
        ("OSGeo4W/bin/qgis-bin.exe", "OSGeo4W/apps/Python312", "OSGeo4W/apps/Python312/python.exe"),
        ("QGIS.app/Contents/MacOS/QGIS", "QGIS.app/Contents/Frameworks", "QGIS.app/Contents/MacOS/bin/python3"),
    ],
)
def test_the_interpreter_is_python_and_not_qgis(tmp_path, program, prefix, python):
    for name in (program, python):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert dependencies.interpreter(str(tmp_path / program), str(tmp_path / prefix)) == tmp_path / python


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
