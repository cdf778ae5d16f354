"""The engine under the locales, code pages and integers of other systems."""

import json
import os
import subprocess
import sys
import tempfile
from importlib import util

import pytest
from conftest import ROOT

from mainstay.engine import MainstayError, supply_reliability
from mainstay.engine.network.epanet import scratch

MODEL = ROOT / "tests/stored/format_1.inp"


def printed(code, **environment):
    paths = os.pathsep.join([os.environ["PYTHONPATH"], str(ROOT / "tests/support")])
    environment = {**os.environ, "PYTHONPATH": paths, **environment}
    return json.loads(subprocess.run([sys.executable, "-c", code], env=environment, stdout=subprocess.PIPE).stdout)


@pytest.fixture(scope="module")
def locales(tmp_path_factory):
    """A folder with a German locale."""
    folder = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return folder


@pytest.mark.parametrize("version", ["2.2", "2.3"])
def test_a_decimal_comma_changes_no_number_and_stays_the_users_locale(locales, version):
    if version == "2.2" and not util.find_spec("wntr"):
        pytest.skip("wntr, which has EPANET 2.2, is not installed")
    code = f"""
import json, locale
from mainstay.engine import supply_reliability
from mainstay.engine.network.epanet.toolkit import library
def lost(): return supply_reliability({str(MODEL)!r}).pipes["lost_lps"].fillna(-1).tolist()
plain = lost()
locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
print(json.dumps([plain, lost(), locale.setlocale(locale.LC_ALL), locale.str(1.5), library().version]))
"""
    plain, german, *after = printed(code, LOCPATH=str(locales), MAINSTAY_EPANET=version)
    assert german == plain and max(plain) > 0 and after == ["de_DE.UTF-8", "1,5", version]


def test_a_temporary_folder_outside_the_code_page_gives_way_to_a_common_one(tmp_path, monkeypatch):
    expected = supply_reliability(MODEL).numbers["R_HS"]
    (tmp_path / "Łukasz").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Łukasz"))
    monkeypatch.setattr(scratch, "_CODE_PAGE", "cp1252")
    with pytest.raises(MainstayError, match="temporary folder '.*Łukasz'.*TMPDIR"):
        supply_reliability(MODEL)
    monkeypatch.setenv("PUBLIC", str(tmp_path))
    assert supply_reliability(MODEL).numbers["R_HS"] == expected and os.listdir(tmp_path) == ["Łukasz"]


@pytest.mark.slow
def test_70_000_pipes_are_decomposed_with_32_bit_integers():
    """A chain of 17,500 diamonds: each is a block, with one path element round it, and they meet at 17,499 nodes."""
    code = """
import json, numpy as np, pandas as pd, windows
windows.use_32_bit_integers()
from mainstay.engine import decompose, from_frames
ends = (3 * np.arange(17_500)[:, None, None] + [[0, 1], [0, 2], [1, 3], [2, 3]]).reshape(-1, 2)
pipes = pd.DataFrame({"from_node": ends[:, 0], "to_node": ends[:, 1], "length_m": 10.0, "diam_mm": 100.0})
network = from_frames(pipes, pd.DataFrame({"id": range(1, 52_501), "demand_lps": 0.1}), pd.DataFrame({"id": [0]}))
print(json.dumps(dict(decompose(network).numbers)))
"""
    found = printed(code)
    assert (found["BLOCKS"], found["PATH_ELEMENTS"], found["CONNECTION_NODES"]) == (17_500, 17_500, 17_499)
