"""Minimal paths and cuts (Guzynin and Guzynin).

For one junction, this finds the paths, the cuts, the bounds and the reliability polynomial. Without a junction, it
finds the smallest cut of every pipe.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Floats
from ...catalogue.messages.measures import (
    CURVE_SAMPLED,
    CUT_SEARCH_DONE,
    CUT_SEARCH_STOPPED,
    CUTS_INCOMPLETE,
    CUTS_WITH_VALVES,
    PATHS_INCOMPLETE,
    TARGET_UNREACHED,
)
from ...catalogue.settings.general import SeedSettings
from ...catalogue.settings.structure import CutSettings
from ...errors import InputError
from ...network.geometry import gathered, link_lines
from ...progress import Progress
from ...structure.chains import Chains, Units
from ...structure.components import Components
from ...structure.cuts import lower_bound, minimal_cuts, minimal_paths, smallest_cuts, upper_bound
from ...structure.deadline import Deadline
from ...structure.garbage import no_collection
from ...structure.reachability.polynomial import GRID, borderline, polynomial, polynomial_text, polynomial_value
from ...structure.reachability.reach import Reach
from ...structure.reachability.sampling import Sampler
from ...structure.supply_graph import SupplyGraph
from ...structure.system import System
from ..features import by_feature
from ..findings import Findings, merged

DEFAULT_ORDER = 3
SMALL = 30  # chains: up to here every cut is sought
MOST_PATHS = 2000
_CURVE_SAMPLES = 200


class _Sets(NamedTuple):
    """The minimal cuts or the minimal paths that are listed, and the Esary-Proschan bound that they give."""

    sets: list[Units]
    complete: bool
    formula: Callable[[list[Units], Floats], float]

    def bound(self, failure: Floats) -> float | None:
        return self.formula(self.sets, failure) if self.complete else None

    def uniform_bound(self, p: float, units: int) -> float:
        """Return the bound if every unit works with probability `p`, or NaN if the list is not complete."""
        return self.formula(self.sets, np.broadcast_to(1 - p, units)) if self.complete else np.nan


def _list_sets(chains: Chains, settings: CutSettings, progress: Progress) -> tuple[_Sets, _Sets]:
    """Return the minimal cuts and the minimal paths, and tell the user if a list is not complete."""
    small = len(chains.units) <= SMALL
    asked = settings.max_order
    largest = chains.largest_cut()
    sought = largest if small else min(asked or DEFAULT_ORDER, largest)
    found, whole = minimal_cuts(chains, sought, Deadline(settings.time_budget * 0.7, progress.part(0.1, 0.7)))
    cuts = [cut for cut in found if asked is None or len(cut) <= asked]
    all_cuts = whole >= largest and len(cuts) == len(found)
    most_paths = MOST_PATHS if small else 100
    paths, all_paths = minimal_paths(chains, most_paths, Deadline(settings.time_budget * 0.3, progress.part(0.7, 0.9)))
    if not all_cuts:
        progress.tell(CUTS_INCOMPLETE(min(whole, asked or whole)))
    if not all_paths:
        progress.tell(PATHS_INCOMPLETE(len(paths)))
    return _Sets(cuts, all_cuts, lower_bound), _Sets(paths, all_paths, upper_bound)


def _curve(
    reach: Reach, settings: SeedSettings, system: System, target: int, progress: Progress
) -> tuple[list[int] | None, list[float]]:
    """Return the coefficients of the polynomial R(p), and its values on the grid.

    If the polynomial cannot be computed, the coefficients are None and the values are sampled.
    """
    coefficients = polynomial(system, target, progress.part(0.9, 0.95))
    if coefficients is not None:
        return coefficients, [polynomial_value(coefficients, p) for p in GRID]
    sampler = Sampler(system, reach.failure, np.array([target]), progress, settings.seed)
    sampled = [sampler.connectivity(np.full(system.units, 1 - p), _CURVE_SAMPLES) for p in GRID]
    progress.tell(CURVE_SAMPLED(error=0.5 / _CURVE_SAMPLES**0.5))
    return None, sampled


def _links_of(components: Components, units: Units) -> list[int]:
    links: list[int] = []
    for unit in units:
        links += [unit] if unit < components.link_count else np.flatnonzero(components.link_unit == unit).tolist()
    return links


def _set_table(graph: SupplyGraph, reach: Reach, cuts: list[Units], paths: list[Units]) -> gpd.GeoDataFrame:
    """Return a table with a row for each cut and path, drawn as its links. The smallest and likeliest come first."""
    components = graph.components
    chances = {
        "cut": [(units, 1 - lower_bound([units], reach.failure)) for units in cuts],
        "path": [(units, upper_bound([units], reach.failure)) for units in paths],
    }
    rows = []
    links = []
    for kind, sets in chances.items():
        ranked = sorted(sets, key=lambda pair: (len(pair[0]), -pair[1], pair[0]))
        for number, (units, chance) in enumerate(ranked, 1):
            rows.append((kind, number, len(units), chance, ", ".join(map(components.name, units))))
            links.append(_links_of(components, units))
    lines = link_lines(graph.network, np.array([link for own in links for link in own], int))
    row_of_line = np.array([row for row, own in enumerate(links) for _ in own], int)
    geometry = gpd.GeoSeries(gathered(lines, row_of_line, len(rows)), crs=graph.network.crs)
    return gpd.GeoDataFrame(
        pd.DataFrame(rows, columns=["kind", "number", "size", "chance", "members"]), geometry=geometry
    )


def _cut_orders(graph: SupplyGraph, order: Floats) -> Findings:
    """Return the field `cut_order`, and the number of pipes that are a cut on their own.

    `order` is the size of the smallest cut that holds each unit.
    """
    by_component = graph.components.of_components(order)
    single_points = by_feature(graph.network, "pipes", "min", by_component) == 1
    return Findings(components={"cut_order": by_component}, numbers={"SINGLE_POINTS": int(single_points.sum())})


def _for_target(
    graph: SupplyGraph, reach: Reach, settings: CutSettings, system: System, progress: Progress
) -> Findings:
    target = int(graph.network.junctions_named([settings.target.strip()], "TARGET")[0])
    if not system.supplied_nodes()[target]:
        raise InputError(TARGET_UNREACHED(id=settings.target))
    outcome = reach.solver(system, np.array([target]), progress.part(0, 0.1)).solve(np.zeros(len(system.vertex)))
    chains = Chains(system, int(system.vertex[target]))
    cuts, paths = _list_sets(chains, settings, progress)
    relevant = system.keeping(np.isin(system.unit, [-1, *(unit for units in chains.units for unit in units)]))
    coefficients, exact = _curve(reach, settings, relevant, target, progress)
    lower = partial(cuts.uniform_bound, units=system.units)
    upper = partial(paths.uniform_bound, units=system.units)
    curves = pd.DataFrame({"p": GRID, "exact": exact, "lower": list(map(lower, GRID)), "upper": list(map(upper, GRID))})
    findings = Findings(
        numbers={
            "EXACT": outcome.connectivity,
            "LOWER": cuts.bound(reach.failure),
            "UPPER": paths.bound(reach.failure),
            "ERROR_BOUND": outcome.bound,
            "PATHS": len(paths.sets),
            "CUTS": len(cuts.sets),
            "COMPLETE": int(cuts.complete and paths.complete),
            "POLYNOMIAL": None if coefficients is None else polynomial_text(coefficients),
            "BORDERLINE": None if coefficients is None else borderline(partial(polynomial_value, coefficients)),
            "BORDERLINE_UPPER": borderline(upper) if paths.complete else None,
        },
        tables={"polynomial": curves, "sets": _set_table(graph, reach, cuts.sets, paths.sets)},
    )
    order = np.full(system.units, np.nan)
    for cut in sorted(cuts.sets, key=len, reverse=True):
        order[list(cut)] = len(cut)
    return merged(findings, _cut_orders(graph, order))


def _for_every_pipe(graph: SupplyGraph, settings: CutSettings, system: System, progress: Progress) -> Findings:
    if graph.network.valves is not None:
        progress.tell(CUTS_WITH_VALVES())
    most = settings.max_order or (8 if graph.components.link_count <= SMALL else DEFAULT_ORDER)
    order, whole = smallest_cuts(system, most, Deadline(settings.time_budget, progress))
    progress.tell(CUT_SEARCH_STOPPED(whole) if whole < most else CUT_SEARCH_DONE(whole))
    return merged(Findings(numbers={"COMPLETE": int(whole == most)}), _cut_orders(graph, order))


def measure_cuts(graph: SupplyGraph, reach: Reach, settings: CutSettings, progress: Progress) -> Findings:
    components = graph.components
    units = np.arange(components.count)
    of_nodes = (units >= components.link_count) & (units < components.first_segment)
    system = graph.system.with_perfect(of_nodes & (reach.failure == 0))  # a source that never fails is in no cut
    with no_collection():
        if settings.target.strip():
            return _for_target(graph, reach, settings, system, progress)
        return _for_every_pipe(graph, settings, system, progress)
