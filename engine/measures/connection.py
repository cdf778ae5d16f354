"""Reachability, connectivity and Birnbaum importance (Wagner et al. 1988; Deuerlein et al. 2009, eq. 5)."""

from __future__ import annotations

import numpy as np

from ..arrays import mean_of
from ..network.model import JUNCTION
from ..progress import Progress
from ..structure.system import build_system
from .study import Study, id_list


def _together(study: Study, progress: Progress) -> float:
    """K-terminal and all-terminal reliability, where asked for. Returns their error bound."""
    network, settings, asked, bound = study.network, study.settings, {}, 0.0
    names = (
        [settings.terminals.strip()] if settings.terminals.strip() in network.nodes.id else id_list(settings.terminals)
    )
    if names:
        asked["K_TERMINAL"] = study.system, network.junctions_named(names, "TERMINALS")
    if settings.all_nodes:
        one_root = build_system(study.components, study.sources[:1], network.present, network.present)
        sources = np.arange(study.components.count) == study.components.link_count + study.sources[0]
        asked["ALL_TERMINAL"] = (
            one_root.with_perfect(sources),
            np.flatnonzero(network.junction | (network.nodes.kind != JUNCTION)),
        )
    for name, (system, terminals) in asked.items():
        outcome = study.solver(system, terminals, progress).solve(np.zeros(len(network.nodes)))
        study.findings.numbers[name], bound = outcome.connectivity, max(bound, outcome.bound)
    return bound


def measure_reachability(study: Study, progress: Progress) -> None:
    found, failure, weights = study.findings, study.rates.failure, study.importance_weights
    solver, outcome = study.reach(progress.part(0, 0.9))
    fed = study.system.reached()[study.system.vertex]
    stranded = int((~fed & (weights > 0)).sum())
    if stranded:
        progress.warn(
            f"No source reaches {stranded} of {(weights > 0).sum()} consumers even with nothing out, so CONNECTIVITY "
            "and imp_conn are 0. CONNECTIVITY_FED leaves them out."
        )
    reach = 1 - outcome.unreachability
    found.junctions.update(reach=reach, reach_err=outcome.error)
    found.components.update(
        avail=np.where(study.components.unit >= 0, 1 - failure, np.nan),
        imp_birn=study.components.by_component(outcome.importance, failure),
        imp_conn=study.components.by_component(outcome.connectivity_importance * (not stranded), failure),
    )
    found.numbers.update(
        CONNECTIVITY=0.0 if stranded else outcome.connectivity,
        MEAN_REACH=mean_of(reach, weights),
        CONNECTIVITY_FED=outcome.connectivity if (fed & (weights > 0)).any() else None,
        MEAN_REACH_FED=mean_of(reach, weights * fed),
        ERROR_BOUND=max(outcome.bound, _together(study, progress.part(0.9, 1))),
    )
    if solver.certified:
        progress.note(
            f"Reachability is within a certified {outcome.bound:.1g} at every junction."
            if outcome.bound
            else "Reachability is exact."
        )
