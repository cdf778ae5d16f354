"""The check of a network, as a measure."""

from __future__ import annotations

import pandas as pd

from ..catalogue.messages.attributes import NOT_KNOWN
from ..catalogue.messages.problems import NO_PROBLEMS, NOT_HYDRAULIC_YET, PROBLEMS_FOUND
from ..catalogue.scales import problem_name
from ..catalogue.settings.reading import CheckSettings
from ..network.checking import problems
from ..network.gaps import hydraulic_gaps
from ..network.model import Network
from ..progress import Progress
from .findings import Findings


def _values_read(network: Network) -> pd.DataFrame:
    rows = [
        (read.layer, read.field, read.value, read.features, read.meaning or NOT_KNOWN()) for read in network.values_read
    ]
    return pd.DataFrame(rows, columns=["layer", "field", "value", "features", "read_as"]).astype({"features": int})


def measure_problems(network: Network, settings: CheckSettings, progress: Progress) -> Findings:
    found = problems(network, settings)
    kinds = [f"{problem_name(kind)} ({count})" for kind, count in found["problem"].value_counts(sort=False).items()]
    progress.tell(PROBLEMS_FOUND(len(found), kinds=", ".join(kinds)) if kinds else NO_PROBLEMS())
    if gaps := hydraulic_gaps(network):
        progress.tell(NOT_HYDRAULIC_YET().plus(*gaps))
    return Findings(numbers={"PROBLEMS": len(found)}, tables={"problems": found, "values": _values_read(network)})
