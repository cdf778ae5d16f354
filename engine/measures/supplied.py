"""Set the results of components that no water reaches to NULL.

Nothing is known of what their failure would cost, and a 0 would make them look safe.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays import Column, Mask
from ..catalogue.fields import FIELDS
from ..network.model import Network
from .features import by_feature
from .findings import Findings


def supplied_pipes(network: Network, supplied: Mask) -> Mask:
    """Return a mask of the pipe features that have at least one supplied piece."""
    return by_feature(network, "pipes", "max", supplied) == 1


def where_supplied(network: Network, supplied: Mask, fields: Mapping[str, Column]) -> Findings:
    """Return these fields over the components as findings, with NULL for each component that is not supplied.

    If a pipe is partly supplied, its dry piece counts with its value, which is 0.
    """
    is_supplied = supplied_pipes(network, supplied)
    by_pipe = {name: by_feature(network, "pipes", FIELDS[name].combine, values) for name, values in fields.items()}
    return Findings(
        components={name: np.where(supplied, values, np.nan) for name, values in fields.items()},
        features={"pipes": {name: np.where(is_supplied, values, np.nan) for name, values in by_pipe.items()}},
    )
