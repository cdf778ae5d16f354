"""The check of a network, as a measure."""

from __future__ import annotations

from ..catalogue.settings.reading import CheckSettings
from ..network.checking import problems
from ..network.gaps import hydraulic_gaps
from ..network.model import Network
from ..progress import Progress
from .findings import Findings


def measure_problems(network: Network, settings: CheckSettings, progress: Progress) -> Findings:
    found = problems(network, settings)
    kinds = [f"{kind} ({count})" for kind, count in found["problem"].value_counts().items()]
    progress.note(f"Problems: {', '.join(kinds) or 'none'}.")
    if gaps := hydraulic_gaps(network):
        progress.note("For the hydraulic analyses: " + " ".join(gaps))
    return Findings(numbers={"PROBLEMS": len(found)}, tables={"problems": found})
