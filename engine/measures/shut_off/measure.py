"""The shut-off of one broken pipe."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing

import numpy as np
import pandas as pd

from ...catalogue.settings.hydraulics import ShutOffSettings
from ...hydraulics.solving import Hydraulics
from ...network.model import Use
from ...network.rates import repair_hours
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings, merged
from .effects import ShutOffStudy
from .extent import TakenOut, broken_link


def measure_shut_off(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: ShutOffSettings,
    progress: Progress,
    point: Sequence[float] | None = None,
    through_time: bool = True,
) -> Findings:
    """Return the findings for one shut-off. Without `through_time`, only the graph is used, with no simulation.

    The graph's network must have been through `without_stuck_valves`.
    """
    network = graph.network
    network.need(Use.RATES, Use.LENGTH)
    link = broken_link(graph, settings, point, progress)
    repair_h = float(repair_hours(network, settings)[link])
    with closing(ShutOffStudy(graph, hydraulics, settings, repair_h, progress, through_time)) as shut_offs:
        answer = shut_offs.answer(TakenOut(np.array([link])), progress, link)
    about = {"pipe": network.feature_id(link), "repair_h": repair_h, "is_hydraulic": graph.is_hydraulic}
    return merged(Findings(tables={"break": pd.DataFrame([about])}), answer.findings)
