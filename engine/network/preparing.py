"""Make clean layers in our own schema from a utility's layers."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping

import geopandas as gpd
import numpy as np
import pandas as pd

from ..catalogue.default_tables import HAZEN_WILLIAMS
from ..catalogue.messages.network import NO_SUCH_STATUS, OTHER_STATUS, ROUGHNESS_BY_MATERIAL, STATUS_HALF_SET
from ..catalogue.settings.values import check_table
from ..errors import InputError
from ..progress import Progress
from ..settings import Settings, SettingValue, settle
from .attributes import values
from .attributes.cells import mapped
from .attributes.materials import by_material
from .attributes.names import find_field, with_chosen_fields
from .attributes.reading import Reading
from .attributes.schemas import POSITION_FIELDS, SERVICE_FIELDS
from .attributes.table import Table
from .ground import Ground
from .layers.assembly import build
from .layers.clean import to_frames, valve_layer
from .layers.customers import with_customers
from .layers.elevations import Dem, with_elevations
from .model import PIPE, Network, Use, refuse_faults

_STATES = (*SERVICE_FIELDS, *POSITION_FIELDS, "operable", "broken")


def _in_service_only(pipes: pd.DataFrame, field: str, words: str, progress: Progress) -> pd.DataFrame:
    column = find_field(pipes, field)
    if column is None or not words.strip():
        raise InputError(STATUS_HALF_SET())
    wanted = {values.plain(word) for word in words.split(",")}
    found = mapped(pipes[column], values.plain)
    keep = np.array([word in wanted for word in found], bool)
    if not keep.any():
        raise InputError(NO_SUCH_STATUS(words=words, field=field, values=dict.fromkeys(found)))
    progress.tell(OTHER_STATUS((~keep).sum(), words=words))
    kept = pipes[keep].drop(columns=column)
    kept.attrs = pipes.attrs
    return kept


def _all_open(valves: Table) -> pd.DataFrame:
    """Return the valves without their state fields, so that each valve in service cuts its pipe and gets a place."""
    state_fields = {candidate.field for state in _STATES for candidate in valves.candidates(state)}
    frame = valves.frame.drop(columns=list(state_fields))
    frame = frame.assign(in_service=valves.live.astype(int))
    frame.attrs = valves.frame.attrs
    return frame


def _with_roughness(network: Network, by_name: Mapping[str, float], progress: Progress) -> Network:
    links = network.links
    lacking = (links.kind == PIPE) & np.isnan(links.roughness)
    if not lacking.any() or network.operations.option("headloss") != "H-W":
        return network
    roughness = by_material(links.material[lacking], by_name, "roughness", progress)
    progress.tell(ROUGHNESS_BY_MATERIAL(links.feature_count(lacking)))
    return dataclasses.replace(network, links=links.changed(lacking, roughness=roughness))


def prepare(
    frames: Mapping[str, pd.DataFrame | None],
    fields: Mapping[str, Mapping[str, str]] | None = None,
    status_field: str = "",
    in_service_values: str = "",
    customers: gpd.GeoDataFrame | None = None,
    dem: Dem | None = None,
    roughness: Mapping[str, float] = HAZEN_WILLIAMS,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: SettingValue,
) -> dict[str, pd.DataFrame]:
    """Make clean, connected layers from layers with any field names.

    Lines are joined and split, units converted, and elevations, demands and roughness filled in.

    Parameters
    ----------
    frames : mapping
        The layers, under the names of the arguments of `from_frames`.
    fields : mapping, optional
        ``fields[layer][ours]`` is the user's field to read as our field. The layer may also be "customers".
    status_field, in_service_values : str, optional
        A field of the pipes, and its values that mean in service, separated by commas. Other pipes are left out.
    customers : GeoDataFrame, optional
        Each draws at the nearer end of its pipe. Their demands and patterns replace those of the junctions.
    dem : callable, optional
        ``dem(x, y)`` gives the elevations at arrays of coordinates in the pipes' CRS. Without it, a junction that
        has no elevation takes the Z of the geometry.
    roughness : mapping, optional
        Hazen-Williams C by material, for the pipes that have no roughness.
    settings : Settings, optional
        Those that concern reading count.
    progress : Progress, optional
    **changes
        Settings by name.

    Returns
    -------
    dict
        A frame for each layer, with one feature for each link and node. A link's `asset_id` is the id of the feature
        that it was cut from.

    Raises
    ------
    InputError
        If a value cannot be used, or a unit cannot be told.

    Examples
    --------
    A branch ends on the middle of a main, which is split there.

    >>> import geopandas as gpd
    >>> from shapely import LineString
    >>> from mainstay.engine import prepare
    >>> lines = [LineString([(0, 0), (100, 0)]), LineString([(50, 0), (50, 40)])]
    >>> raw = gpd.GeoDataFrame({"id": ["main", "branch"], "bore": ['8"', "DN100"]}, geometry=lines, crs=32631)
    >>> pipes = prepare({"pipes": raw}, {"pipes": {"diam_mm": "bore"}})["pipes"]
    >>> pipes["asset_id"].tolist(), pipes["diam_mm"].round(1).tolist()
    (['main', 'main', 'branch'], [203.2, 203.2, 100.0])
    """
    settings = settle(settings, changes)
    progress = (progress or Progress()).begin()
    check_table("ROUGHNESS", roughness)
    given = {
        layer: with_chosen_fields(frame, (fields or {}).get(layer, {}))
        for layer, frame in {**frames, "customers": customers}.items()
        if frame is not None
    }
    customers = given.pop("customers", None)
    if status_field or in_service_values:
        given["pipes"] = _in_service_only(given["pipes"], status_field, in_service_values, progress)
    reading = Reading(settings, progress)
    reading.recognise(given["pipes"])
    valves = Table("isolation_valves", given["isolation_valves"], reading) if "isolation_valves" in given else None
    if valves is not None:
        given["isolation_valves"] = _all_open(valves)

    # With customers, TOTAL_DEMAND is shared among them, and not along the pipes.
    total_demand = settings.total_demand if customers is None else None
    building = dataclasses.replace(settings, total_demand=total_demand, model_valves=0)
    network = build(given, building, progress.part(0, 0.7))
    ground = Ground(network.crs, network.lines)
    network = with_elevations(network, ground, dem, reading)
    if customers is not None:
        network = with_customers(network, ground, customers, reading)
    # Refuse faults and doubts now, because the clean layers would no longer show them.
    refuse_faults({**reading.faults, **network.faults}, *Use)
    doubts = [*network.doubts, *reading.doubts]
    if doubts:
        raise InputError(doubts[0])
    network = _with_roughness(network, roughness, progress)

    clean = to_frames(network)
    if valves is not None and network.valves is not None:
        clean["isolation_valves"] = valve_layer(network, network.valves, valves)
    return clean
