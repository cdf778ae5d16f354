"""The installer of the Python packages."""

import zipfile

import pytest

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
