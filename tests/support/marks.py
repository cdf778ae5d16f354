"""Marks that several test files share."""

import pytest

from mainstay.engine.network.epanet.toolkit import library


def needs_epanet_2_3(reason):
    return pytest.mark.skipif(not library().modern, reason=reason)


drains_a_tank = needs_epanet_2_3("in plain EPANET 2.2, an empty tank goes on giving water")
