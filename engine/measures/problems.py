"""The check of a network, as a measure."""

from __future__ import annotations

from ..network.checking import problems
from ..network.gaps import hydraulic_gaps
from ..progress import Progress
from .findings import Findings
from .study import Study


def measure_problems(study: Study, progress: Progress) -> Findings:
    found = problems(study.network, study.settings)
    kinds = [f"{kind} ({count})" for kind, count in found["problem"].value_counts().items()]
    progress.note(f"Problems: {', '.join(kinds) or 'none'}.")
    if gaps := hydraulic_gaps(study.network):
        progress.note("For the hydraulic analyses: " + " ".join(gaps))
    return Findings(numbers={"PROBLEMS": len(found)}, tables={"problems": found})
