"""A pipe that no water reaches is not a safe pipe: nothing is known of what its failure costs, so that is NULL."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays import Column, Mask
from ..catalogue.fields import FIELDS
from ..network.model import Network
from .features import by_feature
from .findings import Findings


def supplied_pipes(network: Network, supplied: Mask) -> Mask:
    """Over the pipe features: those with any supplied piece."""
    return by_feature(network, "pipes", "max", supplied) == 1


def where_supplied(network: Network, supplied: Mask, fields: Mapping[str, Column]) -> Findings:
    """Fields over the components. The dry piece of a pipe that is partly supplied counts with its value, which is 0."""
    is_supplied = supplied_pipes(network, supplied)
    by_pipe = {name: by_feature(network, "pipes", FIELDS[name].combine, values) for name, values in fields.items()}
    return Findings(
        components={name: np.where(supplied, values, np.nan) for name, values in fields.items()},
        features={"pipes": {name: np.where(is_supplied, values, np.nan) for name, values in by_pipe.items()}},
    )
