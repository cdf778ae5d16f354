"""The examples in the docstrings run."""

import doctest
from importlib import import_module

import pytest
from conftest import ROOT

WITH_EXAMPLES = [path for path in sorted((ROOT / "engine").rglob("*.py")) if ">>>" in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize("path", WITH_EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_hold(path):
    failed, tried = doctest.testmod(
        import_module(".".join(("mainstay", *path.relative_to(ROOT).with_suffix("").parts)))
    )
    assert tried and not failed
