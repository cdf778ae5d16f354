"""Marks that several test files share."""

import pytest

from mainstay.engine.network.epanet.toolkit import library

drains_a_tank = pytest.mark.skipif(
    not library().modern, reason="in plain EPANET 2.2, an empty tank goes on giving water"
)
