"""The fire flow of each hydrant, and the junction that limits it."""

from __future__ import annotations

import dataclasses
from contextlib import closing

import geopandas as gpd
import numpy as np
import pandas as pd
from scipy import sparse

from ...arrays import Column, Floats, Indices, Mask, Texts, on_rows, with_blank
from ...batches.jobs import Batch
from ...batches.runner import Runner, in_batches
from ...catalogue.messages.declaring import Message
from ...catalogue.messages.events import (
    CUSTOMERS_LOW_ALREADY,
    EVERY_JUNCTION_TESTED,
    FIRE_EMPTIES_TANKS,
    FIRE_TEST,
    FIRE_UNSOLVED,
    HYDRANTS_UNSUPPLIED,
    NARROW_BOTTLENECKS,
    PRESSURE_CONTROLS_IDLE,
)
from ...catalogue.messages.shut_off import OMITS_UNSOLVED
from ...hydraulics.fire import FIRE_HOURS, FireCase, FireFlows, FireTest, Unsolved
from ...hydraulics.load_case import IntactUnsolved
from ...network.geometry import points_at
from ...network.layers.hydrants import NARROWEST_MAIN, Hydrants, placed_hydrants
from ...network.model import JUNCTION, LINK_LAYERS, PIPE, TIE, Network, Use
from ...network.units import LITRE
from ...progress import Progress
from ...settings import Settings
from ..findings import Findings, empty_table, merged
from ..study import Study
from .case import Tested, tested_case
from .outages import FireOutages, Paths, dependence_on_pipes

_BATCH = 32  # hydrants


def with_junctions_as_hydrants(network: Network, progress: Progress) -> Network:
    """Return the network with a layer of hydrants. If it has none, there is one at each junction."""
    if "hydrants" in network.frames:
        return network
    progress.tell(EVERY_JUNCTION_TESTED())
    nodes = network.nodes.take(network.junction)
    layer = gpd.GeoDataFrame({"id": nodes.id}, geometry=gpd.GeoSeries(points_at(nodes.x, nodes.y), crs=network.crs))
    layer.attrs["role"] = "junctions"
    frames, ids = {**network.frames, "hydrants": layer}, {**network.ids, "hydrants": nodes.id}
    return dataclasses.replace(network, frames=frames, ids=ids)


def _are_junctions(network: Network) -> bool:
    return network.frames["hydrants"].attrs.get("role") == "junctions"


def _hydrants(network: Network, settings: Settings, progress: Progress) -> Hydrants:
    if not _are_junctions(network):
        return placed_hydrants(network, settings, progress, Use.FIRE)
    node = np.flatnonzero(network.junction)
    count = len(node)
    return Hydrants(np.arange(count), node, np.full(count, -1), np.zeros(count), np.full(count, np.nan))


def _static_pressures(fires: FireCase) -> Floats:
    """Return each node's pressure without a fire, which is minus infinity if no source reaches it."""
    with closing(FireTest(fires)) as test:
        try:
            test.shut(np.zeros(0, int))
        except Unsolved:
            raise IntactUnsolved from None
        return test.static


def _fire_flows(fires: FireCase, lists_carriers: bool, runner: Runner, progress: Progress) -> Batch:
    """Return the results of `FireFlows` for all the hydrants."""
    batches = in_batches(np.arange(len(fires.node)), _BATCH)
    results = list(runner.map(FireFlows(fires, lists_carriers), batches, progress))
    return {name: np.concatenate([result[name] for result in results]) for name in results[0]}


def _names_of_nodes(network: Network, hydrants: Hydrants, fires: FireCase) -> Texts:
    """Return an id for each node of the test. A node that was added for a hydrant has the id of that hydrant."""
    names = fires.case.network.nodes.id.copy()
    beside = hydrants.link >= 0
    names[fires.node[beside]] = network.ids["hydrants"][hydrants.row[beside]]
    return names


def _low_already(network: Network, fires: FireCase, static: Floats, progress: Progress) -> gpd.GeoDataFrame:
    """Return a table of the junctions whose customers lack the pressure even without a fire, the lowest first."""
    low = np.flatnonzero(fires.has_customers & np.isfinite(static) & (static < fires.pressure))
    low = low[np.argsort(static[low], kind="stable")]
    nodes = network.nodes.take(low)
    if len(low):
        part = len(low) / fires.has_customers.sum()
        progress.tell(CUSTOMERS_LOW_ALREADY(len(low), share=part, features=network.rows_of_nodes(low), ids=nodes.id))
    places = gpd.GeoSeries(points_at(nodes.x, nodes.y), crs=network.crs)
    return gpd.GeoDataFrame({"id": nodes.id, "static_m": static[low]}, geometry=places)


def _tell_of_hydrants(
    network: Network, rows: Indices, found: Batch, is_supplied: Mask, bottleneck: Indices, progress: Progress
) -> None:
    def tell(message: Message, which: Mask, **values: object) -> None:
        if which.any():
            own = rows[which]
            ids = network.ids["hydrants"][own]
            progress.tell(message(len(own), share=which.mean(), features={"hydrants": own}, ids=ids, **values))

    empties = found["tank"] >= 0
    tell(HYDRANTS_UNSUPPLIED, ~is_supplied)
    if not _are_junctions(network):
        is_narrow = (network.links.kind == PIPE) & (network.links.diameter < NARROWEST_MAIN)
        fails_behind_one = with_blank(is_narrow, False)[bottleneck] & ~found["passes"]
        tell(NARROW_BOTTLENECKS, fails_behind_one, limit=NARROWEST_MAIN * 1000)
    tell(FIRE_UNSOLVED, np.isnan(found["flow"]))
    tell(FIRE_EMPTIES_TANKS, empties, hours=FIRE_HOURS, tanks=network.nodes.id[np.unique(found["tank"][empties])])


def _tell_of_controls(network: Network, progress: Progress) -> None:
    nodes = network.nodes
    is_watched = np.isin(nodes.id.astype(str), list(network.operations.watched())) & (nodes.kind == JUNCTION)
    if is_watched.any():
        progress.tell(PRESSURE_CONTROLS_IDLE(features=network.rows_of_nodes(is_watched), ids=nodes.id[is_watched]))


def _on_hydrants(network: Network, hydrants: Hydrants, fields: dict[str, Column]) -> Findings:
    """Return findings with these fields on the hydrants, and on the junctions too if those stand for hydrants."""
    count = len(network.frames["hydrants"])
    of_junctions = fields if _are_junctions(network) else {}
    return Findings(
        junctions={name: on_rows(hydrants.node, own, len(network.nodes)) for name, own in of_junctions.items()},
        features={"hydrants": {name: on_rows(hydrants.row, own, count) for name, own in fields.items()}},
    )


def _with_outages(study: Study, hydrants: Hydrants, tested: Tested, found: Batch, progress: Progress) -> Findings:
    network = study.network
    shape = len(tested.origin), len(hydrants.row)
    carries = sparse.csr_matrix((np.ones(len(found["carrier"])), (found["carrier"], found["carried_to"])), shape)
    paths = Paths(carries, found["reserve"]) if study.settings.shortcuts else None
    job = FireOutages(tested, study.graph.components, found["passes"], paths)
    dependence = dependence_on_pipes(study.graph, study.failures.rates, job, study.hydraulics.runner, progress)
    known = dependence.hours[~np.isnan(dependence.hours)]
    return merged(
        _on_hydrants(network, hydrants, {"fire_hours": dependence.hours}),
        Findings(
            components={"fire_off": dependence.failing},
            numbers={"FIRE_HOURS": known.mean() if len(known) else None, "UNSOLVED": dependence.unsolved},
            tables={"dependence": lambda: dependence.table(network, network.ids["hydrants"][hydrants.row])},
            caveats={"FIRE_HOURS": OMITS_UNSOLVED() if dependence.unsolved else ""},
        ),
    )


def _without_outages(network: Network, hydrants: Hydrants) -> Findings:
    """Return the same names as `_with_outages`, with NULL. So no result of an earlier run stays in a layer."""
    return merged(
        _on_hydrants(network, hydrants, {"fire_hours": np.full(len(hydrants.row), np.nan)}),
        Findings(
            components={"fire_off": np.full(len(network.links) + len(network.nodes), np.nan)},
            numbers={"FIRE_HOURS": None},
            tables={"dependence": empty_table("dependence")},
        ),
    )


def _limits(network: Network, limiting: Indices, static: Floats) -> pd.DataFrame:
    """Return a table of the junctions whose customers make hydrants fail, with the most hydrants first."""
    node, count = np.unique(limiting, return_counts=True)
    table = pd.DataFrame({"id": network.nodes.id[node], "hydrants": count, "static_m": static[node]})
    return table.sort_values("hydrants", ascending=False, kind="stable", ignore_index=True)


def _bottlenecks(network: Network, links: Indices) -> pd.DataFrame:
    """Return a table of the features that these links belong to, with the most frequent first."""
    links = links[(links >= 0) & (network.links.kind[links] != TIE)]
    columns = {
        "kind": [LINK_LAYERS[kind].removesuffix("s") for kind in network.links.kind[links].tolist()],
        "id": list(map(network.feature_id, links.tolist())),
        "diam_mm": network.links.diameter[links] * 1000,
    }
    by_feature = pd.DataFrame(columns).groupby(["kind", "id"], as_index=False)
    table = by_feature.agg(diam_mm=("diam_mm", "first"), hydrants=("diam_mm", "size"))
    return table.sort_values("hydrants", ascending=False, kind="stable", ignore_index=True)


def measure_fire_flow(study: Study, progress: Progress) -> Findings:
    """Return the findings of the fire flow test. The network must have been through `with_junctions_as_hydrants`."""
    network, settings, runner = study.network, study.settings, study.hydraulics.runner
    hydrants = _hydrants(network, settings, progress)
    if settings.with_outages:
        _ = study.failures.rates  # so that a bad rate stops the run before its work, and not after
    tested = tested_case(network, hydrants, settings, runner, progress)
    fires = tested.fires
    progress.tell(FIRE_TEST(hour=fires.case.hour))
    static = _static_pressures(fires)
    low_already = _low_already(network, fires, static, progress)
    found = _fire_flows(fires, settings.with_outages, runner, progress.part(0, 0.2 if settings.with_outages else 1))
    is_supplied = np.isfinite(static[fires.node])
    bottleneck = with_blank(tested.origin, -1)[found["bottleneck"]]
    _tell_of_hydrants(network, hydrants.row, found, is_supplied, bottleneck, progress)
    _tell_of_controls(network, progress)

    is_solved = ~np.isnan(found["flow"])
    at_rest = np.where(is_supplied, static[fires.node], np.nan)
    fields = {
        "fire_ok": np.where(is_solved, found["passes"], np.nan),
        "fire_lps": found["flow"] / LITRE,
        "fire_need": fires.need / LITRE,
        "fire_limit": with_blank(_names_of_nodes(network, hydrants, fires), None)[found["limit"]],
        "fire_neck": np.array(
            [network.feature_id(link) if link >= 0 else None for link in bottleneck.tolist()], object
        ),
        "static_m": at_rest,
        "resid_m": np.where(found["flow"] == 0, at_rest, found["residual"]),
    }
    is_limited_elsewhere = (found["limit"] >= 0) & (found["limit"] != fires.node)
    of_the_test = Findings(
        numbers={
            "TESTED": len(hydrants.row),
            "FAILING": int((is_solved & ~found["passes"]).sum()),
            "FAILING_ELSEWHERE": int((is_limited_elsewhere & ~found["passes"]).sum()),
            "LOW_ALREADY": len(low_already),
            "LOAD_HOUR": fires.case.hour,
            "UNSOLVED": int((~is_solved).sum()),
        },
        tables={
            "low_already": low_already,
            "bottlenecks": _bottlenecks(network, bottleneck[~found["passes"]]),
            "limits": _limits(network, found["limit"][is_limited_elsewhere & ~found["passes"]], static),
        },
        caveats={"FAILING": "" if is_solved.all() else OMITS_UNSOLVED()},
    )
    of_outages = (
        _with_outages(study, hydrants, tested, found, progress.part(0.2, 1))
        if settings.with_outages
        else _without_outages(network, hydrants)
    )
    return merged(_on_hydrants(network, hydrants, fields), of_the_test, of_outages)
