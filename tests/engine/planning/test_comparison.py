"""Comparing two results."""

import numpy as np
import pytest
from networks import layer, point

from mainstay.engine import compare


def test_compare_pairs_by_id_or_else_by_place():
    before = layer((point(0, 0), {"id": "a", "nsr": 0.5}), (point(1, 0), {"id": "b", "nsr": 0.9}))
    after = layer(
        (point(1, 0), {"id": "b", "nsr": 0.8}),
        (point(2, 0), {"id": "c", "nsr": 1}),
        (point(0, 0), {"id": "a", "nsr": 0.75}),
    )
    for first, second in ((before, after), (before.drop(columns="id"), after)):
        result = compare(first, second)
        assert result.frame("features")["d_nsr"].tolist() == pytest.approx([-0.1, np.nan, 0.25], nan_ok=True)
        assert dict(result.numbers) == {"COMPARED": 2, "UNPAIRED": 1}
