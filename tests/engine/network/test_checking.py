"""The check of a network."""

import pytest
from networks import layer, line, point

from mainstay.engine import (
    Progress,
    Settings,
    check,
)
from mainstay.engine.network.layers.assembly import build

SOURCE = layer((point(0, 0), {"head_m": 50}))
MAIN = line((0, 0), (100, 0))


def test_check_finds_each_kind_of_problem():
    drawn = {
        "main": MAIN,
        "twin": MAIN,
        "near": line((50, 0.3), (50, 40)),
        "cross": line((70, -9), (70, 9), (100, 0)),
        "dot": line((100, 0), (100, 0)),
        "thin": line((100, 0), (120, 0)),
        "bad": line((120, 0), (130, 0)),
    }
    pipes = layer(
        *((wkt, {"id": name, "diam_mm": {"thin": 2, "bad": -5}.get(name, 100)}) for name, wkt in drawn.items())
    )
    frames = {
        "pipes": pipes,
        "reservoirs": SOURCE,
        "isolation_valves": layer((point(9, 9), {"id": "V"})),
        "junctions": layer((point(130, 2), {"id": "J"})),
    }
    found = check(build(frames, Settings(), Progress(), tolerant=True)).tables["problems"]
    expected = {
        "island": "near",
        "near miss": "near",
        "duplicate": "twin",
        "crossing": "cross",
        "zero length": "dot",
        "implausible value": "thin",
        "bad value": "bad",
        "missing value": "bad",
        "orphan valve": "V",
        "unconnected point": "J",
    }
    assert set(zip(found["problem"], found["id"])) == set(expected.items())
    miss = found[found["problem"] == "near miss"].iloc[0]
    assert (miss["gap_m"], miss.geometry.x, miss.geometry.y) == pytest.approx((0.3, 50, 0.3))
