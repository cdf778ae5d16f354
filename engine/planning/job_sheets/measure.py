"""For each job of a plan: its quantities, the valves to close for the works, and the customers to notify."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Column, with_blank
from ...catalogue.messages.planning.renewal import (
    CUSTOMERS_UNCOUNTED,
    JOBS_NOT_IN_MODEL,
    ONLY_THE_GRAPH,
    WORKS_WITHOUT_VALVES,
)
from ...measures.features import pipe_attributes
from ...measures.findings import Findings
from ...measures.shut_off.extent import Extent
from ...measures.shut_off.tables import closed_already, pieces_off, sources_inside, valves_around
from ...measures.shut_off.works import Works
from ...measures.study import Study, analyse
from ...network.attributes.names import find_field
from ...network.build import NetworkLike
from ...network.geometry import gathered, link_lines, middles, shapes
from ...network.layers.hydrants import Hydrants, placed_hydrants
from ...network.model import PIPE, Network
from ...outages.customers import use_of_counts
from ...progress import Progress
from ...results import Result
from ...settings import Settings, SettingValue
from ..plan_layers import texts_in
from .reading import Job, read_jobs

CLOSE, SHUT, CHECK = "close", "shut", "check that it is closed"
AT_ONCE, WHEN_TANKS_ARE_DRY = "at once", "when the tanks run dry"
_CONTACTS = {"name": ("name", "nom"), "address": ("address", "adresse", "addr", "street")}
_COLUMNS = {
    "valves": ("plan_job", "id", "kind", "action", "pipe", "diam_mm", "geometry"),
    "customers": ("plan_job", "id", "customers", "is_critical", "loses_water", "geometry"),
    "hydrants": ("plan_job", "id", "geometry"),
    "pieces": ("plan_job", "id", "shut_state", "geometry"),
}


def _pipes(assets: Network, jobs: list[Job]) -> pd.DataFrame:
    columns = {"id": assets.ids["pipes"], **pipe_attributes(assets)}
    every = pd.DataFrame(columns).rename(columns={"year": "laid"}).astype({"laid": "Int64"})
    parts = [every.iloc[job.rows].sort_values("id").assign(plan_job=job.number) for job in jobs]
    return pd.concat(parts, ignore_index=True)[["plan_job", *every]]


def _quantities(pipes: pd.DataFrame) -> pd.DataFrame:
    """Return the length of each diameter in each job, with the materials that it replaces."""

    def materials(names: pd.Series) -> str:
        return ", ".join(sorted(set(names) - {""}))

    by_size = pipes.assign(diam_mm=pipes["diam_mm"].fillna(0)).groupby(["plan_job", "diam_mm"], sort=False)
    table = by_size.agg(length_m=("length_m", "sum"), material=("material", materials), pipes=("id", "size"))
    table = table.reset_index().sort_values(["plan_job", "length_m"], ascending=[True, False], ignore_index=True)
    return table.assign(diam_mm=table["diam_mm"].where(table["diam_mm"] > 0))


def _valves(network: Network, extent: Extent) -> pd.DataFrame:
    """Return what a crew must close, shut or check."""
    parts = [
        valves_around(network, extent)[0].query("must_close == 1").assign(kind="valve", action=CLOSE),
        sources_inside(network, extent).assign(action=SHUT),
        closed_already(network, extent).assign(action=CHECK),
    ]
    return _joined([pd.DataFrame(part).sort_values("id") for part in parts], "valves")


def _contacts(network: Network, rows: Column) -> dict[str, Column]:
    """Return the names and the addresses of these customers, if their layer has such fields."""
    frame = network.frames.get("customers", pd.DataFrame())
    fields = {column: next(filter(partial(find_field, frame), names), "") for column, names in _CONTACTS.items()}
    return {column: with_blank(texts_in(frame, field), "")[rows] for column, field in fields.items() if field}


def _customers(network: Network, works: Works) -> pd.DataFrame:
    table = works.customers
    return table.assign(is_critical=table["weight"] > 1, **_contacts(network, table["row"].to_numpy()))


def _to_notify(customers: pd.DataFrame) -> pd.DataFrame:
    """Return these customers with the critical ones first. Those that are known by their junction are added up."""
    alike = customers.groupby(["row", "id"], as_index=False, sort=False)
    others = {name: "first" for name in customers if name not in ("row", "id", "weight")}
    table = alike.agg({**others, "customers": "sum", "is_critical": "max"}).drop(columns="row")
    return table.sort_values(["is_critical", "id"], ascending=[False, True])


def _joined(parts: list[pd.DataFrame], name: str) -> pd.DataFrame:
    """Return the parts as one table, which has at least the usual columns of its name."""
    filled = [part for part in parts if len(part)]
    table = pd.concat(filled, ignore_index=True) if filled else pd.DataFrame()
    return table.reindex(columns=[*_COLUMNS[name], *(column for column in _CONTACTS if column in table)])


def _describe(network: Network, works: Works, unknown: list[int], progress: Progress) -> None:
    progress.tell(ONLY_THE_GRAPH())
    if network.valves is None:
        progress.tell(WORKS_WITHOUT_VALVES())
    if not works.can_count:
        progress.tell(CUSTOMERS_UNCOUNTED(reason=network.faults[use_of_counts(network)]))
    if unknown:
        progress.tell(JOBS_NOT_IN_MODEL(len(unknown), jobs=unknown))


def _schedule(network: Network, jobs: list[Job], pipes: pd.DataFrame) -> gpd.GeoDataFrame:
    assets = network.assets
    links = assets.links
    is_pipe = (links.kind == PIPE) & assets.present
    of_jobs = [np.flatnonzero(is_pipe & np.isin(links.row, job.rows)) for job in jobs]
    place = np.repeat(np.arange(len(jobs)), list(map(len, of_jobs)))
    geometry = gathered(link_lines(assets, np.concatenate(of_jobs)), place, len(jobs))
    table = pd.DataFrame(jobs, columns=Job._fields).drop(columns="rows")
    table = table.rename(columns={"number": "plan_job", "year": "plan_year", "cost": "plan_cost"})
    table["length_m"] = table["plan_job"].map(pipes.groupby("plan_job")["length_m"].sum())
    table = table.astype({"plan_year": "Int64"})
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(geometry, crs=assets.crs))


class _ShutOffs(NamedTuple):
    tables: dict[str, pd.DataFrame]  # the valves, customers, hydrants and pieces of pipe, each row with its job
    unfed_tanks: dict[int, str]  # by job
    unknown: list[int]  # the jobs whose pipes the model lacks


def _out_of_use(network: Network, hydrants: Hydrants, extent: Extent) -> pd.DataFrame:
    """Return the hydrants that a shut-off leaves without water."""
    is_off = hydrants.lie_in(extent.dry_nodes | extent.inside_nodes, extent.dry_links | extent.inside_links)
    rows = hydrants.row[is_off]
    places = middles(shapes(network.frames["hydrants"].iloc[rows], network.crs))
    return pd.DataFrame({"id": network.ids["hydrants"][rows], "geometry": places})


def _shut_offs(
    network: Network, works: Works, hydrants: Hydrants | None, jobs: list[Job], progress: Progress
) -> _ShutOffs:
    customers = _customers(network, works) if works.can_count else None
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in _COLUMNS}
    unknown = []
    unfed_tanks = {}
    for done, job in enumerate(jobs):
        progress.advance(done / len(jobs))
        links = works.links_of(job.rows)
        extent = works.extent(links)
        if extent is None:
            unknown.append(job.number)
            continue
        parts["valves"].append(_valves(network, extent).assign(plan_job=job.number))
        parts["pieces"].append(pd.DataFrame(pieces_off(network, extent)[0]).assign(plan_job=job.number))
        if hydrants is not None:
            parts["hydrants"].append(_out_of_use(network, hydrants, extent).assign(plan_job=job.number))
        if customers is not None:
            is_off, is_on_tanks, tanks = works.effects(links, extent)
            unfed_tanks[job.number] = ", ".join(sorted(network.nodes.id[tanks]))
            for when, which in ((AT_ONCE, is_off), (WHEN_TANKS_ARE_DRY, is_on_tanks)):
                parts["customers"].append(_to_notify(customers[which]).assign(plan_job=job.number, loses_water=when))
    tables = {
        name: gpd.GeoDataFrame(_joined(own, name), geometry="geometry", crs=network.crs) for name, own in parts.items()
    }
    return _ShutOffs(tables, unfed_tanks, unknown)


def _counts(network: Network, works: Works, shut_offs: _ShutOffs, job: pd.Series) -> dict[str, pd.Series]:
    """Return the schedule's columns about the shut-offs. `job` has the jobs' numbers. What is not known is NULL."""
    is_known = ~job.isin(shut_offs.unknown)
    to_close = shut_offs.tables["valves"].query("action == @CLOSE").groupby("plan_job").size()
    out_of_use = shut_offs.tables["hydrants"].groupby("plan_job").size()
    customers = shut_offs.tables["customers"]

    def losing_water(when: str) -> pd.Series:
        by_job = customers[customers["loses_water"] == when].groupby("plan_job")["customers"].sum()
        return job.map(by_job).astype(float).fillna(0).where(is_known & works.can_count)

    return {
        "n_valves": job.map(to_close).fillna(0).where(is_known & (network.valves is not None)).astype("Int64"),
        "n_hydrants": job.map(out_of_use).fillna(0).where(is_known & ("hydrants" in network.frames)).astype("Int64"),
        "customers": losing_water(AT_ONCE),
        "on_tanks": losing_water(WHEN_TANKS_ARE_DRY),
        "tanks": job.map(lambda number: shut_offs.unfed_tanks.get(number, "")),
    }


def _measure(study: Study, progress: Progress, layer: pd.DataFrame) -> Findings:
    network = study.network
    jobs = read_jobs(layer, network.assets, study.settings.year, progress)
    works = Works(study.graph, progress)
    hydrants = placed_hydrants(network, study.settings, progress) if "hydrants" in network.frames else None
    shut_offs = _shut_offs(network, works, hydrants, jobs, progress)
    _describe(network, works, shut_offs.unknown, progress)
    pipes = _pipes(network.assets, jobs)
    schedule = _schedule(network, jobs, pipes)
    schedule = schedule.assign(**_counts(network, works, shut_offs, schedule["plan_job"]))
    return Findings(
        numbers={"SHEETS": len(jobs)},
        tables={"schedule": schedule, "quantities": _quantities(pipes), "job_pipes": pipes, **shut_offs.tables},
    )


def job_sheets(
    network: NetworkLike,
    jobs: pd.DataFrame,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: SettingValue,
) -> Result:
    """Find the quantities of each job of a plan, the valves to close for it, and the customers to notify.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    jobs : DataFrame
        The table "jobs" of `renewal_plan`, or its pipes. In any other table, each row is a job. Its pipes are those in
        a field `pipes`, or those along its line.
    **changes
        Settings by name, such as `year`.

    Returns
    -------
    Result
        The tables "schedule", "quantities", "job_pipes", "valves", "customers" and "hydrants". Each row has its
        `plan_job`. `write_job_sheets` prints them.

    Raises
    ------
    InputError
        If the year has no job, or no job lies in the network.

    Notes
    -----
    A job is shut off all at once. Only the graph is used, so the hour at which a tank runs dry is not known.

    Examples
    --------
    >>> from mainstay.engine import example, job_sheets, renewal_plan
    >>> ring = example("guzynin")
    >>> jobs = renewal_plan(ring, budget=300_000, years=1).tables["jobs"]
    >>> job_sheets(ring, jobs).tables["quantities"][["diam_mm", "length_m"]].values.tolist()
    [[300.0, 450.0]]
    """
    return analyse("job_sheets", partial(_measure, layer=jobs), network, settings, progress, changes)
