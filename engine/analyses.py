"""One function for each analysis of a network.

Each takes a `Network`, then a `Settings` or keywords that change one, and an optional `Progress`:

    assess(read_inp("town.inp"), runs=500, required_pressure=20).junctions
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import partial
from typing import Any

from .errors import InputError
from .measures.connection import measure_reachability
from .measures.cut_analysis import measure_cuts
from .measures.overall import measure_overall
from .measures.simulation import measure_days, measure_tradeoff
from .measures.structural import measure_decomposition, measure_segments, measure_sufficiency
from .measures.study import Study, analyse
from .measures.supply import measure_risk, measure_supply
from .network.build import from_frames, from_wntr, read_inp
from .network.checking import problems
from .network.completion import hydraulic_gaps
from .network.model import Network
from .planning.renewal import measure_renewal
from .progress import Progress
from .results import Result
from .settings import Settings
from .tables import UNIT_COSTS


def _network(source: Any) -> Network:
    if isinstance(source, Network):
        return source
    if isinstance(source, (str, os.PathLike)):
        return read_inp(source)
    if isinstance(source, Mapping):
        return from_frames(**{layer: frame for layer, frame in source.items() if layer != "breaks"})
    if hasattr(source, "junction_name_list"):
        return from_wntr(source)
    raise InputError("Give a Network, the path of an EPANET file, a dict of GeoDataFrames, or a WNTR model.")


def _assess(study: Study, progress: Progress) -> None:
    if study.is_hydraulic:
        measure_reachability(study, progress.part(0, 0.1))
        losses = measure_supply(study, progress.part(0.1, 0.2))
        measure_risk(study, progress.part(0.2, 0.3), losses)
        measure_days(study, progress.part(0.3, 1))
    else:
        measure_reachability(study, progress.part(0, 0.9))
        progress.warn(
            "Only reachability, importance and risk were assessed. To unlock NSR, hydraulic importance, FDV, FDD "
            "and FDQ: " + " ".join(hydraulic_gaps(study.network))
        )
        measure_risk(study, progress.part(0.9, 1), None)


def _supply(study: Study, progress: Progress) -> None:
    measure_supply(study, progress)


def _check(study: Study, progress: Progress) -> None:
    found = study.findings.tables["problems"] = problems(study.network, study.settings)
    study.findings.numbers["PROBLEMS"] = len(found)
    progress.note(
        "Problems: "
        + (", ".join(f"{kind} ({count})" for kind, count in found["problem"].value_counts().items()) or "none")
        + "."
    )
    if not study.is_hydraulic:
        progress.note("For the hydraulic analyses: " + " ".join(hydraulic_gaps(study.network)))


def assess(network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any) -> Result:
    """Reachability, supply reliability, simulated days and risk. Without hydraulic data: reachability and risk."""
    return analyse("assess", _assess, _network(network), settings, progress, changes)


def reachability(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """Every junction's reachability, connectivity, and both Birnbaum importances."""
    return analyse("reachability", measure_reachability, _network(network), settings, progress, changes)


def supply_reliability(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """NSR with nothing out and with one link out, and hydraulic importance."""
    return analyse("supply_reliability", _supply, _network(network), settings, progress, changes)


def simulate(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """FDV, FDD and FDQ with standard errors; the table "outages" lists the simulated failures."""
    return analyse("simulate", measure_days, _network(network), settings, progress, changes)


def repair_tradeoff(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """The table "tradeoff": the lower reliability bound against the longest repair time."""
    return analyse("repair_tradeoff", measure_tradeoff, _network(network), settings, progress, changes)


def overall_reliability(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """HPI, HRI and ORI under random demand, with the tables "conditions" and "curves"."""
    return analyse("overall_reliability", measure_overall, _network(network), settings, progress, changes)


def decompose(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """The forest, bridges, blocks, path elements and connection nodes."""
    return analyse("decompose", measure_decomposition, _network(network), settings, progress, changes)


def cut_sets(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """With `target`, the tables "sets" and "polynomial" for that junction; without, each pipe's smallest cut."""
    return analyse("cut_sets", measure_cuts, _network(network), settings, progress, changes)


def sufficient_supply(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """The probability that the links' capacities can meet the demands, with the table "configurations"."""
    return analyse("sufficient_supply", measure_sufficiency, _network(network), settings, progress, changes)


def segments(
    network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any
) -> Result:
    """The shut-off segments, as the table "segments"; `frame("isolation_valves")` has each valve's part."""
    return analyse("segments", measure_segments, _network(network), settings, progress, changes)


def check(network: Any, settings: Settings | None = None, progress: Progress | None = None, **changes: Any) -> Result:
    """The table "problems": points to fix, each with a sentence."""
    return analyse("check", _check, _network(network), settings, progress, changes)


def renewal_plan(
    network: Any,
    settings: Settings | None = None,
    progress: Progress | None = None,
    unit_costs: Mapping[float, float] = UNIT_COSTS,
    **changes: Any,
) -> Result:
    """Which pipes to renew in which year, with the tables "spending" and "duplicates".

    `unit_costs` is per metre, by mm.
    """
    return analyse(
        "renewal_plan", partial(measure_renewal, unit_costs=unit_costs), _network(network), settings, progress, changes
    )
