"""Install the checkout's Python packages with the plugin's own installer. tools/setup calls this."""

from __future__ import annotations

import sys
from pathlib import Path

from mainstay.engine.requirements import Need
from mainstay.plugin import dependencies

DEVELOPMENT = (
    Need("pytest", "pytest", (8,)),
    Need("pytest-xdist", "xdist", (3, 2)),
    Need("mypy", "mypy", (1, 10)),
    Need("bandit", "bandit", (1, 7)),
    Need("detect-secrets", "detect_secrets", (1, 5)),
    Need("distributed", "distributed"),
    Need("setuptools", "setuptools", (64,)),
    Need("wheel", "wheel"),
    # wntr has no wheel for later Pythons; the tests that compare with it then skip.
    *([Need("wntr", "wntr", (1, 3))] if sys.version_info < (3, 14) else []),
)


def main(build: Path, development: bool) -> None:
    runtime = dependencies.folder_in(build / "profile" / "profiles" / "default")
    if development:
        dependencies.activate(runtime)
        dependencies.install(build / "development", DEVELOPMENT)
    else:
        dependencies.install(runtime)
        (build / "runtime").unlink(missing_ok=True)
        (build / "runtime").symlink_to(runtime.relative_to(build))


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]), sys.argv[2] == "development")
    except dependencies.InstallError as error:
        sys.exit(str(error))
