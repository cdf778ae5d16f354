"""Build a Network from GeoDataFrames, an EPANET file or a WNTR model."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Union

import geopandas as gpd
import pandas as pd

from ..catalogue.messages.network import NOT_A_NETWORK, UNKNOWN_LAYERS
from ..errors import InputError
from ..files.room import needing_room
from ..progress import Progress
from ..settings import Settings, SettingValue, settle
from .epanet.reading import inp_frames
from .epanet.scratch import scratch_folder
from .geometry import crs_of
from .layers.assembly import build
from .model import LAYERS, LAYERS_BESIDE, Network, Use

if TYPE_CHECKING:
    import pyproj
    from wntr.network import WaterNetworkModel

NetworkLike = Union[Network, str, "os.PathLike[str]", Mapping[str, pd.DataFrame], "WaterNetworkModel"]


def from_frames(
    pipes: pd.DataFrame,
    junctions: pd.DataFrame | None = None,
    reservoirs: pd.DataFrame | None = None,
    tanks: pd.DataFrame | None = None,
    pumps: pd.DataFrame | None = None,
    valves: pd.DataFrame | None = None,
    operations: pd.DataFrame | None = None,
    isolation_valves: gpd.GeoDataFrame | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    customers: gpd.GeoDataFrame | None = None,
    register: pd.DataFrame | None = None,
    matches: pd.DataFrame | None = None,
    hydrants: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Network:
    """Build a network from GeoDataFrames.

    Pipes and one source are enough for the structural analyses. Links are joined by their fields `from_node` and
    `to_node` where they have them, and then need no geometry; otherwise by where they are drawn. The field names and
    units of other tools are recognised. If a field holds codes, give their labels in the frame's `attrs`, as in
    ``pipes.attrs["labels"] = {"status": {8: "In service", 32: "Abandoned"}}``.

    Parameters
    ----------
    pipes : DataFrame
        Lines. The other layers are brought into their CRS.
    junctions : DataFrame, optional
        Points. Without them, the pipe ends are the junctions.
    reservoirs, tanks : DataFrame, optional
        Points or polygons.
    pumps, valves : DataFrame, optional
        Lines or points. `valves` are control valves.
    operations : DataFrame, optional
        The table of patterns, curves, controls, rules and options.
    isolation_valves : GeoDataFrame, optional
        Points or short lines. With them, a break shuts every pipe up to the nearest working valves.
    settings : Settings, optional
        Those that concern reading count, such as `snap_m`, `diameter_unit` and `total_demand`.
    progress : Progress, optional
    customers : GeoDataFrame, optional
        Points, with the optional fields `customers`, `weight` and `pipe_id`. Without the last, each is served from the
        nearest distribution main or service.
    register : GeoDataFrame, optional
        The pipes of an asset register, if the other layers are a hydraulic model. They are matched as in `match_model`,
        and give the break rates. `assess`, `criticality`, `causes` and `renewal_plan` then have them as their `pipes`.
    matches : DataFrame, optional
        The table "matches" of `match_model`, perhaps corrected. It is used in place of a new match.
    hydrants : DataFrame, optional
        Points beside the mains, with the optional field `need_lps`. `fire_flow`, `what_if` and `job_sheets` read them.
    **changes
        Settings by name.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If a length, a pipe's diameter or a failure's rate cannot be used. The message names the layer, the feature and
        the field. Any other bad value stops only the analyses that need it.

    Examples
    --------
    >>> import geopandas as gpd
    >>> from shapely import LineString, Point
    >>> from mainstay.engine import from_frames, reachability
    >>> mains = [LineString([(0, 0), (100, 0)]), LineString([(100, 0), (200, 0)])]
    >>> pipes = gpd.GeoDataFrame({"p_up": [0.9, 0.5]}, geometry=mains, crs=32631)
    >>> works = gpd.GeoDataFrame(geometry=[Point(0, 0)], crs=32631)
    >>> network = from_frames(pipes, reservoirs=works)
    >>> reachability(network).junctions["reach"].round(2).tolist()
    [0.9, 0.45]
    """
    frames = {
        "pipes": pipes,
        "junctions": junctions,
        "reservoirs": reservoirs,
        "tanks": tanks,
        "pumps": pumps,
        "valves": valves,
        "operations": operations,
        "isolation_valves": isolation_valves,
        "customers": customers,
        "register": register,
        "matches": matches,
        "hydrants": hydrants,
    }
    network = build(frames, settle(settings, changes), (progress or Progress()).begin())
    network.need(Use.LENGTH, Use.DIAMETER, Use.RATES)
    return network


def read_inp(
    path: str | os.PathLike[str],
    crs: pyproj.CRS | str | int | None = None,
    isolation_valves: gpd.GeoDataFrame | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    customers: gpd.GeoDataFrame | None = None,
    register: pd.DataFrame | None = None,
    matches: pd.DataFrame | None = None,
    hydrants: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Network:
    """Build a network from an EPANET input file.

    The file goes through the same tables as an import, so a file and its layers give the same numbers.

    Parameters
    ----------
    path : str or path
        A file in any of EPANET's units. Its encoding is detected, unless the setting `encoding` names it.
    crs : pyproj.CRS, str or int, optional
        The CRS of the file's coordinates.
    isolation_valves : GeoDataFrame, optional
        Points on the file's pipes.
    settings : Settings, optional
        Those that concern reading count.
    progress : Progress, optional
    customers, register, matches, hydrants : DataFrame, optional
        As for `from_frames`. Without `crs`, the file is taken to be in the register's CRS.
    **changes
        Settings by name.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If the file cannot be read, or EPANET refuses it. The message quotes the line at fault.

    Examples
    --------
    >>> from pathlib import Path
    >>> from mainstay.engine import read_inp, supply_reliability
    >>> nodes = "[JUNCTIONS]\\n J 0 5\\n[RESERVOIRS]\\n R 50\\n"
    >>> _ = Path("main.inp").write_text(nodes + "[PIPES]\\n P R J 100 150 120\\n[OPTIONS]\\n UNITS LPS\\n")
    >>> supply_reliability(read_inp("main.inp")).pipes["lost_lps"].round(1).tolist()
    [5.0]
    """
    settings = settle(settings, changes)
    progress = (progress or Progress()).begin()
    frames = inp_frames(Path(path), crs_of(register) if crs is None else crs, settings.encoding, progress)
    more = {"isolation_valves": isolation_valves, "customers": customers, "register": register, "matches": matches}
    return build({**frames, **more, "hydrants": hydrants}, settings, progress)


def from_wntr(
    model: WaterNetworkModel,
    crs: pyproj.CRS | str | int | None = None,
    isolation_valves: gpd.GeoDataFrame | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    customers: gpd.GeoDataFrame | None = None,
    register: pd.DataFrame | None = None,
    matches: pd.DataFrame | None = None,
    hydrants: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Network:
    """Build a network from a WNTR model.

    WNTR writes the model to a temporary EPANET file, so what such a file cannot hold is left out.

    Parameters
    ----------
    model : wntr.network.WaterNetworkModel
    crs, isolation_valves, settings, progress, customers, register, matches, hydrants, **changes
        As for `read_inp`.

    Returns
    -------
    Network

    Examples
    --------
    >>> import wntr
    >>> from mainstay.engine import from_wntr, supply_reliability
    >>> model = wntr.network.WaterNetworkModel()
    >>> model.add_reservoir("R", base_head=50)
    >>> model.add_junction("J", base_demand=0.005, coordinates=(100, 0))
    >>> model.add_pipe("P", "R", "J")
    >>> supply_reliability(from_wntr(model)).pipes["lost_lps"].round(1).tolist()
    [5.0]
    """
    import wntr

    with scratch_folder() as folder, needing_room(Path(folder).parent):
        path = Path(folder, (Path(model.name or "").stem or "network") + ".inp")
        wntr.network.write_inpfile(model, str(path), units=model.options.hydraulic.inpfile_units)
        beside = customers, register, matches, hydrants
        return read_inp(path, crs, isolation_valves, settings, progress, *beside, **changes)


def network_of(source: NetworkLike, settings: Settings, tolerant: bool = False) -> Network:
    """Return the network for one analysis, from any kind of source.

    Bad values are left for the analysis, which refuses those that it needs.
    """
    if isinstance(source, Network):
        return source
    progress = Progress()
    if isinstance(source, (str, os.PathLike)):
        of_file = inp_frames(Path(source), None, settings.encoding, progress, tolerant)
        return build(of_file, settings, progress, tolerant)
    if isinstance(source, Mapping):
        frames = {layer: frame for layer, frame in source.items() if layer != "breaks"}
        if "pipes" not in frames or set(frames) - {*LAYERS, *LAYERS_BESIDE, "operations"}:
            raise InputError(UNKNOWN_LAYERS(layers=", ".join(LAYERS)))
        return build({name: frames.get(name) for name in ("pipes", *LAYERS, *frames)}, settings, progress, tolerant)
    if hasattr(source, "junction_name_list"):
        return from_wntr(source, settings=settings)
    raise InputError(NOT_A_NETWORK())
