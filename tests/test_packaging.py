"""The zip and the wheel."""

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

TEMPLATES = {f"mainstay/{path.relative_to(ROOT).as_posix()}" for path in (ROOT / "engine/report/templates").iterdir()}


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
    assert TEMPLATES and set(names) >= TEMPLATES
    assert not [
        name for name in names if any(part in name for part in ("__pycache__", "/tests/", ".so", ".dll", ".pyc", "/."))
    ]
    metadata.read_string(archive.read("mainstay/metadata.txt").decode())
    general = metadata["general"]
    assert all(
        general[key] for key in ("name", "qgisMinimumVersion", "description", "about", "version", "author", *contacts)
    )
    assert "supportsQt6" not in general and general["qgisMaximumVersion"] == "4.99"
    assert general["hasProcessingProvider"] == "yes" and f"mainstay/{general['icon']}" in names


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=pytest.mark.slow)])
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
        f"e.write_report(e.check(e.example('guzynin')), {str(tmp_path / 'report.html')!r});"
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
    assert "<h1>Network check</h1>" in (tmp_path / "report.html").read_text(encoding="utf-8")
