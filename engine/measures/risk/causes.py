"""One junction's minutes without water, traced to the pipes whose breaks cause them."""

from __future__ import annotations

from collections.abc import Sequence

import geopandas as gpd
import numpy as np

from ...arrays import share
from ...catalogue.messages.hydraulics import WHICH_JUNCTION
from ...catalogue.settings.hydraulics import CauseSettings
from ...errors import InputError
from ...network.geometry import points_at
from ...network.ground import nearest_of
from ...network.model import JUNCTION, Network
from ...outages.all_outages import Outages
from ...outages.impacts import INTERRUPTED, OFF
from ..features import by_feature
from ..findings import Findings
from .criticality import served_nodes


def asked_junction(network: Network, settings: CauseSettings, point: Sequence[float] | None) -> int:
    if name := settings.junction.strip():
        return int(network.junctions_named([name], "JUNCTION")[0])
    if point is None:
        raise InputError(WHICH_JUNCTION())
    nodes = network.nodes
    junctions = np.flatnonzero(network.junction if network.junction.any() else nodes.kind == JUNCTION)
    place, _ = nearest_of(network, points_at(nodes.x[junctions], nodes.y[junctions]), point)
    return int(junctions[place])


def measure_causes(network: Network, outages: Outages, node: int) -> Findings:
    """Return each pipe's part in one junction's minutes without water.

    The numbers are the junction's off_min, off_n and off_eq_min. The pipes of a segment share its minutes in proportion
    to their breaks.
    """
    table = outages.table
    is_served = bool(served_nodes(outages)[node])
    impact = table.at_node(node) * is_served
    minutes, count = (
        np.nan_to_num(table.cases.of_components(a_break)) * outages.frequency
        for a_break in (impact[OFF] / 60, impact[INTERRUPTED])
    )
    of_pipes = outages.is_pipe
    by_pipe = by_feature(network, "pipes", "sum", minutes)
    fields = {
        "cause_min": by_pipe,
        "cause_n": by_feature(network, "pipes", "sum", count),
        "cause_part": share(by_pipe, minutes[of_pipes].sum()),
    }
    numbers = {
        "OFF_MIN": minutes[of_pipes].sum(),
        "OFF_N": count[of_pipes].sum(),
        "OFF_EQ_MIN": minutes[~of_pipes].sum(),
    }
    nodes = network.nodes.take(np.array([node]))
    about = gpd.GeoDataFrame(
        {"id": nodes.id, "is_fed": table.cut_off.supplied[node]},
        geometry=gpd.GeoSeries(points_at(nodes.x, nodes.y), crs=network.crs),
    )
    return Findings(
        features={"pipes": {name: np.where(by_pipe > 0, values, np.nan) for name, values in fields.items()}},
        numbers={**(numbers if is_served else dict.fromkeys(numbers)), **outages.numbers},
        tables={"junction": about},
        caveats={
            **dict.fromkeys(("OFF_MIN", "OFF_N"), outages.caveat(of_pipes)),
            "OFF_EQ_MIN": outages.caveat(~of_pipes),
        },
    )
