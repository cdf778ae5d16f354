"""A pipe that no water reaches is not a safe pipe: nothing is known of what its failure costs, so that is NULL."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays import Column, Floats, Mask
from ..fields import FIELDS
from ..network.model import Network
from .features import by_feature
from .findings import Findings

NOBODY_IS_FED = (
    "No source reaches any consumer, so the risk and shut-off figures are NULL. 'Check the network' shows the gaps."
)


def wet_components(network: Network, fed: Mask, demand: Floats) -> Mask:
    """Over the components, from `fed` and `demand` over the nodes. None is wet if no consumer is."""
    links = network.links
    has_use = demand > 0
    if network.customers is not None:
        has_use[network.customers.node] = True
    if has_use.any() and not (has_use & fed).any():
        return np.zeros(len(links) + len(fed), bool)
    wet_links = network.present & (fed[links.start] | fed[links.end])
    on_wet_link = np.isin(np.arange(len(fed)), [links.start[wet_links], links.end[wet_links]])
    return np.append(wet_links, fed & on_wet_link)


def wet_pipes(network: Network, wet: Mask) -> Mask:
    """Over the pipe features: those with any wet piece."""
    return by_feature(network, "pipes", "max", wet) == 1


def where_wet(network: Network, wet: Mask, fields: Mapping[str, Column]) -> Findings:
    """Fields over the components. The dry piece of a pipe that is partly wet counts with its value, which is 0."""
    is_wet = wet_pipes(network, wet)
    by_pipe = {name: by_feature(network, "pipes", FIELDS[name].combine, values) for name, values in fields.items()}
    return Findings(
        components={name: np.where(wet, values, np.nan) for name, values in fields.items()},
        features={"pipes": {name: np.where(is_wet, values, np.nan) for name, values in by_pipe.items()}},
    )
