"""Fail if detect-secrets finds anything in the plugin's zip. The QGIS plugin repository would block such a version."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from package import package


def findings(folder: Path) -> list[str]:
    """Return what detect-secrets finds in a folder.

    The scan itself exits with 0 whatever it finds. With --no-verify, it sends nothing over the network.
    """
    command = [sys.executable, "-m", "detect_secrets", "--cores", "1", "scan", "--all-files", "--no-verify"]
    report = json.loads(subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout)
    return [f"{name}:{hit['line_number']}: {hit['type']}" for name, hits in report["results"].items() for hit in hits]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        with zipfile.ZipFile(package(Path(folder), {})) as archive:
            archive.extractall(folder)
        if found := findings(Path(folder, "mainstay")):
            sys.exit("\n".join(["detect-secrets found what looks like a secret:", *found]))


if __name__ == "__main__":
    main()
