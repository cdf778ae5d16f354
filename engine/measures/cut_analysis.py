"""One junction's minimal paths and cuts, bounds and polynomial (Guzynin and Guzynin); or every pipe's smallest cut."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

import geopandas as gpd
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ..arrays import Array
from ..errors import InputError
from ..network.ground import gathered, link_lines
from ..progress import Progress
from ..results import by_feature
from ..structure.cuts import (
    Chains,
    Deadline,
    Units,
    lower_bound,
    minimal_cuts,
    minimal_paths,
    smallest_cuts,
    upper_bound,
)
from ..structure.programme import Programme, TooWide
from ..structure.sampling import Sampler
from ..structure.system import System
from .study import Study, no_collection

DEFAULT_ORDER = 3
SMALL = 30  # chains: up to here every cut is sought
MOST_PATHS = 2000
POLYNOMIAL_UP_TO = 150  # units
_GRID = np.linspace(0, 1, 51)
_CURVE_SAMPLES = 200


def polynomial(system: System, target: int, progress: Progress) -> list[int] | None:
    """The exact coefficients of R(p), from the constant up; None if the network is too large.

    The programme is evaluated once in whole numbers at p = 2^bits, where the coefficients are the digits.
    """
    degree = len(np.unique(system.unit[system.unit >= 0]))
    if degree > POLYNOMIAL_UP_TO:
        return None
    try:
        programme = Programme(
            system, np.full(system.units, 0.5), np.array([target]), progress, weighted=False, exact=True
        )
    except TooWide:
        return None
    base = 1 << 2 * degree + 4
    value, digits = int(programme.connectivity(np.full(system.units, 1 - base, object))), []
    while value:
        digits.append((value + base // 2) % base - base // 2)
        value = (value - digits[-1]) // base
    return digits


def polynomial_text(coefficients: list[int]) -> str:
    """
    >>> polynomial_text([0, 0, 2, 0, -1])
    '2p^2 - p^4'
    """
    powers = ["", "p", *(f"p^{power}" for power in range(2, len(coefficients)))]
    terms = [
        f"{'-' if c < 0 else '+'} {abs(c) if abs(c) != 1 or not power else ''}{power}"
        for c, power in zip(coefficients, powers)
        if c
    ]
    return " ".join(terms).lstrip("+ ") or "0"


def _value(coefficients: list[int], p: float) -> float:
    total = Fraction(0)  # the coefficients are large and alternate, so floats would cancel to nothing
    for coefficient in reversed(coefficients):
        total = total * Fraction(p) + coefficient
    return float(total)


def borderline(curve: Callable[[float], float]) -> float | None:
    """Where R(p) = p, between 0 and 1. Above it the system is more reliable than one of its parts."""
    grid = np.concatenate([[1e-6], _GRID[1:-1], 1 - np.logspace(-2, -6, 9)])
    excess = [curve(p) - p for p in grid]
    crossings = [
        i
        for i in range(len(grid) - 1)
        if excess[i] < -1e-14 and max(excess[i + 1 :]) > 1e-14 and excess[i + 1] >= -1e-14
    ]
    if not crossings:
        return None
    low, high = grid[crossings[0]], grid[crossings[0] + 1]
    return (
        float(high) if excess[crossings[0] + 1] <= 0 else float(brentq(lambda p: curve(p) - p, low, high, xtol=1e-12))
    )


def _table(study: Study, kind: str, sets: list[Units], chance: Callable[[Units], float]) -> pd.DataFrame:
    """`links` holds the links of each set, from which its geometry is made."""
    components, unit = study.components, study.components.link_unit

    def links(units: Units) -> tuple[int, ...]:
        return tuple(
            link
            for one in units
            for link in ([one] if one < components.link_count else np.flatnonzero(unit == one).tolist())
        )

    ranked = sorted(((len(units), chance(units), units) for units in sets), key=lambda row: (row[0], -row[1], row[2]))
    rows = [
        (kind, i + 1, size, value, ", ".join(map(components.name, units)), links(units))
        for i, (size, value, units) in enumerate(ranked)
    ]
    return pd.DataFrame(rows, columns=["kind", "number", "size", "chance", "members", "links"])


def _with_geometry(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    network, members = study.network, np.array([link for links in table["links"] for link in links], int)
    geometry = gathered(
        link_lines(network, members), np.repeat(np.arange(len(table)), table["links"].map(len).astype(int)), len(table)
    )
    return gpd.GeoDataFrame(table.drop(columns="links"), geometry=gpd.GeoSeries(geometry, crs=network.crs))


def _for_target(study: Study, system: System, progress: Progress) -> Array:
    settings, found, failure = study.settings, study.findings, study.failure
    target = int(study.network.junctions_named([settings.target.strip()], "TARGET")[0])
    if not system.reached()[system.vertex[target]]:
        raise InputError(
            f"TARGET: no source reaches the junction '{settings.target}', so it has no paths or cuts. Run 'Check the "
            "network'."
        )
    outcome = study.solver(system, np.array([target]), progress.part(0, 0.1)).solve(np.zeros(len(system.vertex)))
    chains = Chains(system, int(system.vertex[target]))
    small, asked = len(chains.units) <= SMALL, settings.max_order
    # No minimal cut is larger than the number of loops, plus one.
    largest = min(
        len(chains.units),
        len(chains.system.unit)
        if system.scattered
        else len(chains.units) + int((chains.system.unit < 0).sum()) - chains.system.size + 2,
    )
    cuts, whole = minimal_cuts(
        chains,
        largest if small else min(asked or DEFAULT_ORDER, largest),
        Deadline(settings.time_budget * 0.7, progress.part(0.1, 0.7)),
    )
    listed = [cut for cut in cuts if asked is None or len(cut) <= asked]
    all_cuts = whole >= largest and len(listed) == len(cuts)
    paths, all_paths = minimal_paths(
        chains, MOST_PATHS if small else 100, Deadline(settings.time_budget * 0.3, progress.part(0.7, 0.9))
    )
    if not all_cuts:
        progress.warn(
            f"The list of cuts is cut off: it is whole up to {min(whole, asked or whole)} components. A partial list "
            "gives no bound, so LOWER is NULL."
        )
    if not all_paths:
        progress.warn(f"The list of paths is cut off at {len(paths)}. A partial list gives no bound, so UPPER is NULL.")

    def uniform(bound: Callable[[list[Units], Array], float], sets: list[Units]) -> Callable[[float], float]:
        return lambda p: bound(sets, np.broadcast_to(1 - p, len(failure)))

    relevant = system.keeping(np.isin(system.unit, [-1, *(unit for units in chains.units for unit in units)]))
    coefficients = polynomial(relevant, target, progress.part(0.9, 0.95))
    if coefficients is None:
        sampler = Sampler(relevant, failure, np.array([target]), progress, settings.seed)
        exact = [sampler.connectivity(np.full(len(failure), 1 - p), _CURVE_SAMPLES) for p in _GRID]
        progress.note(
            "The network is too large for an exact polynomial or a borderline reliability. The chart's curve is "
            f"sampled, with a standard error of up to {0.5 / _CURVE_SAMPLES**0.5:.2g}."
        )
    else:
        exact = [_value(coefficients, p) for p in _GRID]
    lower, upper = uniform(lower_bound, listed), uniform(upper_bound, paths)
    found.tables["polynomial"] = pd.DataFrame(
        {
            "p": _GRID,
            "exact": exact,
            "lower": [lower(p) if all_cuts else np.nan for p in _GRID],
            "upper": [upper(p) if all_paths else np.nan for p in _GRID],
        }
    )
    tables = [
        _table(study, "cut", listed, lambda units: 1 - lower_bound([units], failure)),
        _table(study, "path", paths, lambda units: upper_bound([units], failure)),
    ]
    found.tables["sets"] = _with_geometry(
        study, pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)
    )
    found.numbers.update(
        EXACT=outcome.connectivity,
        LOWER=lower_bound(listed, failure) if all_cuts else None,
        UPPER=upper_bound(paths, failure) if all_paths else None,
        ERROR_BOUND=outcome.bound,
        PATHS=len(paths),
        CUTS=len(listed),
        COMPLETE=int(all_cuts and all_paths),
        POLYNOMIAL=None if coefficients is None else polynomial_text(coefficients),
        BORDERLINE=None if coefficients is None else borderline(lambda p: _value(coefficients, p)),
        BORDERLINE_UPPER=borderline(upper) if all_paths else None,
    )
    order = np.full(system.units, np.nan)
    for cut in sorted(listed, key=len, reverse=True):
        order[list(cut)] = len(cut)
    return order


def measure_cuts(study: Study, progress: Progress) -> None:
    settings, components = study.settings, study.components
    units = np.arange(components.count)
    system = study.system.with_perfect(
        (units >= components.link_count) & (units < components.first_segment) & (study.failure == 0)
    )
    with no_collection():
        if settings.target.strip():
            order = _for_target(study, system, progress)
        else:
            if study.network.valves is not None:
                progress.note(
                    "With isolation valves, a break cuts off its own segment, so nearly every pipe is a cut by "
                    "itself. Leave the valves out to see the layout's redundancy."
                )
            most = settings.max_order or (8 if components.link_count <= SMALL else DEFAULT_ORDER)
            order, whole = smallest_cuts(system, most, Deadline(settings.time_budget, progress))
            study.findings.numbers["COMPLETE"] = int(whole == most)
            progress.note(
                f"cut_order is NULL for a pipe in no cut of up to {whole} components."
                + " The search stopped at TIME_BUDGET." * (whole < most),
                warning=whole < most,
            )
    study.findings.components["cut_order"] = by_link = study.by_component(order)
    study.findings.numbers["SINGLE_POINTS"] = int((by_feature(study.network, "pipes", "min", by_link) == 1).sum())
