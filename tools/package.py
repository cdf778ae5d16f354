"""Build dist/mainstay-<version>.zip for QGIS's Install from ZIP."""

from __future__ import annotations

import argparse
import configparser
import io
import re
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CONTENTS = ("__init__.py", "LICENSE", "README.md", "plugin", "algorithms", "engine", "resources", "docs")
SUFFIXES = ("", ".py", ".md", ".html", ".css", ".svg", ".png", ".model3", ".qm")
CONTACTS = {
    "email": r"[^@\s]+@[^@\s]+\.\w+",
    "repository": r"https?://\S+",
    "tracker": r"https?://\S+",
    "homepage": r"https?://\S+",
}


def package(folder: Path, contacts: dict[str, str]) -> Path:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.optionxform = str
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    metadata["general"].update({name: value for name, value in contacts.items() if value})
    text = io.StringIO()
    metadata.write(text, space_around_delimiters=False)
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"mainstay-{metadata['general']['version']}.zip"
    files = [path for part in CONTENTS for path in (ROOT / part, *sorted((ROOT / part).rglob("*"))) if path.is_file()]
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mainstay/metadata.txt", text.getvalue())
        archive.getinfo("mainstay/metadata.txt").external_attr = 0o100644 << 16
        for path in files:
            if path.suffix in SUFFIXES and not path.name.startswith("."):
                archive.write(path, f"mainstay/{path.relative_to(ROOT).as_posix()}")
    return target


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=ROOT / "dist")
    for name in CONTACTS:
        parser.add_argument(f"--{name}", default="")
    arguments = vars(parser.parse_args())
    for name, form in CONTACTS.items():
        if arguments[name] and not re.fullmatch(form, arguments[name]):
            parser.error(f"{name.upper()} is not a valid address: {arguments[name]}")
    print(package(arguments["folder"], {name: arguments[name] for name in CONTACTS}))
    lacking = " ".join(f"{name.upper()}=…" for name in CONTACTS if not arguments[name])
    if lacking:
        print(
            f"It installs from ZIP as it is. The QGIS plugin repository also needs: make zip {lacking}", file=sys.stderr
        )


if __name__ == "__main__":
    main()
