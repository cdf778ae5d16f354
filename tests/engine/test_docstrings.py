"""The public functions explain themselves, and every example in a docstring runs."""

import doctest
import inspect
import re
from importlib import import_module

import pytest
from conftest import ROOT

from mainstay import engine


def docstrings_with_examples():
    for path in sorted((ROOT / "engine").rglob("*.py")):
        if ">>>" in path.read_text(encoding="utf-8"):
            name = ".".join(("mainstay", *path.relative_to(ROOT).with_suffix("").parts)).removesuffix(".__init__")
            yield from (test for test in doctest.DocTestFinder().find(import_module(name)) if test.examples)


EXAMPLES = list(docstrings_with_examples())
FUNCTIONS = [name for name in engine.__all__ if inspect.isfunction(getattr(engine, name))]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name.removeprefix("mainstay.engine."))
def test_the_examples_hold(test, tmp_path, monkeypatch):
    if "import wntr" in test.docstring:
        pytest.importorskip("wntr")
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.DocTestRunner(verbose=False).run(test)
    assert tried and not failed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_has_an_example_and_explains_each_typed_argument(name):
    function = getattr(engine, name)
    assert f"{function.__module__}.{name}" in [test.name for test in EXAMPLES]
    section = re.search(r"Parameters\n-+\n(.*?)\n\n", inspect.getdoc(function), re.S)[1]
    headings = [line.partition(" : ")[0] for line in section.splitlines() if not line.startswith(" ")]
    arguments = inspect.signature(function).parameters
    assert sorted(re.findall(r"\w+", " ".join(headings))) == sorted(arguments)
    for argument in arguments.values():
        assert argument.annotation is not argument.empty and "Any" not in argument.annotation
