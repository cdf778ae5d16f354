"""Install the packages that the engine lacks into a folder of our own, and make that folder importable.

Only the standard library is imported here: this runs before anything is installed, and
the checkout's set-up calls it outside QGIS.
"""

from __future__ import annotations

import ctypes
import importlib
import os
import re
import shutil
import subprocess  # nosec B404
import sys
import sysconfig
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from importlib import metadata
from pathlib import Path

from ..engine.files.drafts import draft_folder
from ..engine.interpreter import home, interpreter
from ..engine.requirements import LIBRARY_ONLY, NEEDS, Need, release

# These read files for geopandas with a second GDAL, which must not enter QGIS's process.
UNWANTED = ("pyogrio", "fiona")
# Top-level folders that wheels drop beside themselves, and that would shadow other plugins' modules.
STRAYS = ("tests", "docs", "examples", "bin", "share", "epanet-src", "epanet-msx-src", "python-extension")


class InstallError(Exception):
    """The error of an installation that failed or was cancelled. The folder is as it was."""


def folder_in(profile: Path) -> Path:
    """Return the folder in a QGIS profile that holds the packages for this interpreter."""
    return profile / "mainstay" / "python{}.{}-{}".format(*sys.version_info[:2], sysconfig.get_platform())


class _OwnLibraries:
    """An import hook for Linux that binds a wheel's extension to the GEOS or PROJ inside the wheel.

    The QGIS program has its own loaded, and the linker would take from those every function that they
    have and only the newer ones from the wheel. Opening the extension first, with deep binding, prevents the mix.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        package, _, module = name.partition(".")
        if package in ("shapely", "pyproj") and module:
            for extension in (self.folder / package).glob(f"{module}.*.so"):
                ctypes.CDLL(str(extension), os.RTLD_NOW | os.RTLD_DEEPBIND)


def activate(folder: Path) -> None:
    """Make the folder importable. It comes first, as it holds only what was missing or too old."""
    if folder.is_dir() and str(folder) not in sys.path:
        sys.path.insert(0, str(folder))
        if hasattr(os, "RTLD_DEEPBIND"):
            sys.meta_path.insert(0, _OwnLibraries(folder))
    importlib.invalidate_caches()


def _canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _shipped(folder: Path) -> dict[str, tuple[int, ...]]:
    """Return the version of every package that is importable without our folder and new enough to keep."""
    found: dict[str, tuple[int, ...]] = {}
    for dist in metadata.distributions(path=[entry for entry in sys.path if entry != str(folder)]):
        if dist.metadata["Name"] and release(dist.version):
            found.setdefault(_canonical(dist.metadata["Name"]), release(dist.version))
    too_old = {need.distribution for need in NEEDS if found.get(need.distribution, need.minimum) < need.minimum}
    return {name: version for name, version in found.items() if name not in too_old}


def _pin(name: str, version: tuple[int, ...]) -> str:
    # A distribution's own patch release may have no wheel; the copy is only there to steer pip.
    return f"{name}=={'.'.join(map(str, version[:2]))}.*"


def download_commands(folder: Path) -> list[str]:
    """Return the commands that download the wheels for an offline installation, on a similar machine."""
    shipped = _shipped(folder)
    start = "python -m pip download -d wheels --only-binary :all: --python-version {}.{} ".format(*sys.version_info)
    wanted = [
        _pin(n.distribution, shipped[n.distribution]) if n.distribution in shipped else n.requirement for n in NEEDS
    ]
    wanted += [
        _pin(name, shipped[name])
        for name in ("python-dateutil", "six", "pytz", "tzdata", "packaging", "certifi", "markupsafe")
        if name in shipped
    ]
    library = NEEDS[-1].requirement
    return [
        start + " ".join(f'"{w}"' for w in wanted if not w.startswith(LIBRARY_ONLY)),
        start + f'--no-deps "{library}"',
    ]


def _environment() -> dict[str, str]:
    # A user's pip settings could send the packages elsewhere, or forbid installing outside a venv.
    of_pip = {"PIP_USER": "0", "PIP_REQUIRE_VIRTUALENV": "0", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    return {**os.environ, **of_pip, **home()}


def _pip(arguments: Sequence[str], log: Path, cancelled: Callable[[], bool]) -> None:
    try:
        python = interpreter()
    except FileNotFoundError as error:
        raise InstallError(str(error)) from None
    command = [str(python), "-m", "pip", "install", "--only-binary", ":all:", "--no-input", *arguments]
    with log.open("wb") as output:
        # No shell, QGIS's own Python, and of the user's input only a folder, as one argument.
        process = subprocess.Popen(  # nosec B603
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            env=_environment(),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        while process.poll() is None:
            try:
                process.wait(0.2)
            except subprocess.TimeoutExpired:
                if cancelled():
                    process.kill()
                    process.wait()
                    raise InstallError("The installation was cancelled.") from None
    if process.returncode:
        raise InstallError("pip failed:\n" + "\n".join(log.read_text(errors="replace").splitlines()[-8:]))


def _prune(stage: Path, names: Iterable[str]) -> None:
    drop = set(names)
    tops = set(STRAYS)
    for dist in metadata.distributions(path=[str(stage)]):
        if _canonical(dist.metadata["Name"]) in drop:
            tops.update(file.parts[0] for file in dist.files or () if file.parts[0] != "..")
    for path in (stage / top for top in tops):
        if path.is_dir():
            shutil.rmtree(path)
        elif path.exists():
            path.unlink()


def install(
    folder: Path,
    needs: Sequence[Need] = NEEDS,
    wheels: Path | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> None:
    """Install what QGIS does not ship of `needs` into `folder`, from the package index or from `wheels`.

    pip resolves against the shipped versions and fills a staging folder. Its copies of shipped
    packages are dropped, and one rename puts the rest in place, so a failure leaves nothing behind.
    """
    shipped = _shipped(folder)
    wanted = [need for need in needs if need.distribution not in shipped]
    cleanup = ExitStack()
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        work = cleanup.enter_context(draft_folder(folder.parent))
    except OSError as error:
        raise InstallError(f"Cannot write to {folder.parent}: {error.strerror}.") from error
    try:
        stage = work / "packages"
        pins = work / "constraints.txt"
        stage.mkdir()
        pins.write_text("\n".join(_pin(name, version) for name, version in shipped.items()))
        common = ["--target", str(stage), *(["--no-index", "--find-links", str(wheels)] if wheels else [])]
        for bare, options in ((False, ["-c", str(pins)]), (True, ["--no-deps"])):
            group = [need.requirement for need in wanted if (need.distribution in LIBRARY_ONLY) == bare]
            if group:
                _pip([*common, *options, *group], work / "pip.log", cancelled)
        _prune(stage, [*shipped, *UNWANTED])
        # pip moves its files out of a private folder, whose rights they keep on Windows. Copies take the profile's.
        ready = shutil.copytree(stage, work / "ready")
        if folder.exists():
            folder.rename(work / "previous")
        ready.rename(folder)
    except OSError as error:
        if (work / "previous").exists():
            (work / "previous").rename(folder)
        raise InstallError(f"Cannot install into {folder}: {error}. Restart QGIS and try again.") from error
    finally:
        cleanup.close()
