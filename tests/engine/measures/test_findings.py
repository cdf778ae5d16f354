"""Merging what several measures have found."""

import numpy as np
import pytest

from mainstay.engine.measures.findings import Findings, merged


def test_unsolved_cases_add_up_and_the_widest_bound_holds():
    first = Findings(numbers={"ERROR_BOUND": 1e-6, "UNSOLVED": 2})
    second = Findings(numbers={"UNSOLVED": 3, "RISK": 7.0, "ERROR_BOUND": 1e-9})
    assert list(merged(first, second).numbers.items()) == [("ERROR_BOUND", 1e-6), ("UNSOLVED", 5), ("RISK", 7.0)]


def test_the_fields_of_one_layer_come_together_in_order():
    parts = [Findings(features={"pipes": {name: np.zeros(2)}}) for name in ("risk_m3y", "benefit")]
    assert list(merged(*parts).features["pipes"]) == ["risk_m3y", "benefit"]


@pytest.mark.parametrize(
    "part",
    [
        Findings(junctions={"nsr": np.zeros(2)}),
        Findings(components={"avail": np.zeros(2)}),
        Findings(features={"pipes": {"risk_m3y": np.zeros(2)}}),
        Findings(numbers={"RISK": 1.0}),
    ],
)
def test_no_measure_replaces_what_another_has_found(part):
    with pytest.raises(ValueError, match="Two measures give"):
        merged(part, part)
