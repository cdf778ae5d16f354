"""The installer of the Python packages."""

import os
import subprocess
import sys
import zipfile

import pytest
from windows import private_folders

from mainstay.engine.requirements import NEEDS, Need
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


def ship(monkeypatch, folder, **versions):
    """Make the installer see a QGIS that ships only these packages."""
    for name, version in versions.items():
        info = folder / f"{name}-{version}.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    monkeypatch.setattr(sys, "path", [str(folder)])


@pytest.mark.parametrize(
    ("shipped", "installed"),
    [
        ({}, {"jinja2", "markupsafe"}),
        ({"MarkupSafe": "2.1.2"}, {"jinja2"}),
        ({"Jinja2": "2.9.6", "MarkupSafe": "2.1.2"}, {"jinja2"}),
        ({"Jinja2": "2.10.1", "MarkupSafe": "1.1.0"}, set()),
    ],
)
def test_jinja2_and_markupsafe_are_installed_only_where_qgis_lacks_them(tmp_path, monkeypatch, shipped, installed):
    wheel(tmp_path, "jinja2", "3.1.6", "MarkupSafe>=2.0")
    wheel(tmp_path, "markupsafe", "2.1.5")
    folder = tmp_path / "profile/packages"
    with monkeypatch.context() as patch:
        ship(patch, tmp_path / "qgis", **shipped)
        dependencies.install(folder, [need for need in NEEDS if need.module == "jinja2"], wheels=tmp_path)
    assert {path.parent.name for path in folder.glob("*/__init__.py")} == installed


def test_the_offline_commands_fetch_jinja2_with_the_markupsafe_that_qgis_ships(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        ship(patch, tmp_path / "qgis", MarkupSafe="2.1.2")
        command, _ = dependencies.download_commands(tmp_path / "profile/packages")
    assert '"jinja2>=2.10"' in command and '"markupsafe==2.1.*"' in command


def test_the_plugin_loads_without_jinja2_and_finds_it_missing():
    code = (
        "import sys; sys.modules['jinja2'] = sys.modules['markupsafe'] = None;"
        "import mainstay.plugin.main, mainstay.plugin.menu, mainstay.algorithms as a; a.classes();"
        "from mainstay.engine.requirements import missing; print(*(need.requirement for need in missing()))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["jinja2>=2.10"]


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
        ("home/miniconda/bin/python3", "usr", "usr/bin/python3"),
        ("usr/local/bin/python3", "usr", "usr/bin/python3"),
        ("venv/Scripts/python.exe", "venv", "venv/Scripts/python.exe"),
    ],
)
def test_the_interpreter_is_the_python_of_qgis_and_not_qgis_or_another_python(tmp_path, program, prefix, python):
    for name in (program, python):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert dependencies.interpreter(str(tmp_path / program), str(tmp_path / prefix)) == tmp_path / python
