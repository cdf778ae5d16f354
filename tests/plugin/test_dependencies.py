"""The installer of the Python packages."""

import os
import sys
import zipfile

import pytest
from windows import private_folders

from mainstay.engine.requirements import Need
from mainstay.plugin import dependencies
from mainstay.plugin.dependencies import InstallError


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


def test_a_python_that_needs_to_be_told_its_home_installs(tmp_path, monkeypatch):
    """As in a macOS bundle, this one looks for its standard library where it was built."""
    python = tmp_path / "python3.12"
    python.write_text(f'#!/bin/sh\nPYTHONHOME=${{PYTHONHOME:-{tmp_path}/build}} exec {sys.executable} "$@"\n')
    python.chmod(0o755)
    monkeypatch.setattr(dependencies, "interpreter", lambda: python)
    wheel(tmp_path, "widget", "1.0")
    dependencies.install(tmp_path / "profile/packages", [Need("widget", "widget")], wheels=tmp_path)
    assert (tmp_path / "profile/packages/widget").is_dir() and "PYTHONHOME" not in os.environ


def test_the_packages_do_not_keep_the_rights_of_a_private_folder(tmp_path, monkeypatch):
    wheel(tmp_path, "widget", "1.0")
    prune, of_pip = dependencies._prune, []

    def noting(stage, names):
        prune(stage, names)
        of_pip.append((stage / "widget/__init__.py").stat().st_ino)

    monkeypatch.setattr(dependencies, "_prune", noting)
    with private_folders() as moved_out:
        dependencies.install(tmp_path / "profile/packages", [Need("widget", "widget")], wheels=tmp_path)
    assert not moved_out and of_pip != [(tmp_path / "profile/packages/widget/__init__.py").stat().st_ino]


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
