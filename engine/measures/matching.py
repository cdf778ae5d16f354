"""The match of a hydraulic model to an asset register, as an analysis."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import geopandas as gpd
import numpy as np
import pandas as pd

from ..arrays import Floats, Shapes, share, sums
from ..catalogue.messages.matching import ASSET_LACKS, MATCH_IS_DOUBTFUL, MODEL_PIPE_LACKS
from ..network.attributes.names import find_field
from ..network.attributes.schemas import INPUTS
from ..network.epanet.reading import inp_frames
from ..network.geometry import crs_of, gathered, shapes, single_lines
from ..network.layers.assembly import build
from ..network.matching.linking import DOUBTFUL, are_mains, lacking, matched_shares
from ..network.matching.table import pipe_names, with_ids
from ..network.model import PIPE, Network, Register
from ..progress import Progress
from ..results import Result
from ..settings import Settings, SettingValue, settle
from .features import as_result
from .findings import Findings

if TYPE_CHECKING:
    import pyproj

_OF_THE_LONGEST = ("material", "year", "pipe_kind", "renew")
_MEANS = ("break_rate", "ageing", "break_cost", "repair_h")


def _lines(network: Network) -> Shapes:
    frame = network.frames["pipes"]
    return gathered(*single_lines(shapes(frame, network.crs)), len(frame))


def _to_review(model: Network, register: Register) -> gpd.GeoDataFrame:
    """Return the doubtful matches, the mains that the model lacks, and the model's pipes that the register lacks."""
    assets = register.network
    left = lacking(model, register)
    asset_ids, model_ids = pipe_names(assets), pipe_names(model)
    asset_lines = _lines(assets)
    rows = []
    doubtful = register.matches[register.matches["score"] < DOUBTFUL].sort_values("length_m", ascending=False)
    for pipe, asset, metres, score in doubtful[["model", "asset", "length_m", "score"]].itertuples(index=False):
        message = MATCH_IS_DOUBTFUL(id=asset_ids[asset], other=model_ids[pipe], metres=metres, score=score)
        rows.append(("doubtful match", "register", asset_ids[asset], metres, message, asset_lines[asset]))
    for problem, layer, ids, lines, lengths, text in (
        ("not in the model", "register", asset_ids, asset_lines, left.of_register * are_mains(assets), ASSET_LACKS),
        ("not in the register", "model", model_ids, _lines(model), left.of_model, MODEL_PIPE_LACKS),
    ):
        for row in np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)].tolist():
            rows.append((problem, layer, ids[row], lengths[row], text(id=ids[row], metres=lengths[row]), lines[row]))
    table = pd.DataFrame(rows, columns=["problem", "layer", "id", "length_m", "message", "geometry"])
    geometry = gpd.GeoSeries(table.pop("geometry").tolist(), crs=assets.crs)
    return gpd.GeoDataFrame(table.astype({"length_m": float}), geometry=geometry)


def _model_pipes(model: Network, register: Register) -> pd.DataFrame:
    """Return the model's pipes with the register's attributes. A pipe keeps its own value where it gets none.

    A name or a year is that of its longest asset. A rate or a cost is the mean over its assets, by length.
    """
    links = register.network.links
    link_of_asset = np.zeros(len(register.network.frames["pipes"]), int)
    link_of_asset[links.row[links.kind == PIPE]] = np.flatnonzero(links.kind == PIPE)
    matches = register.matches.sort_values("length_m", kind="stable")
    pipe, metres = matches["model"].to_numpy(int), matches["length_m"].to_numpy(float)
    assets = links.take(link_of_asset[matches["asset"]])
    pipes = model.frames["pipes"].copy()

    def mean(values: Floats) -> Floats:
        return share(
            sums(pipe, np.nan_to_num(values) * metres, len(pipes)), sums(pipe, ~np.isnan(values) * metres, len(pipes))
        )

    def of_longest(values: pd.Series) -> pd.Series:
        return values.where(values != "").groupby(pipe).last().reindex(range(len(pipes)))

    columns = {
        "asset_id": of_longest(pd.Series(pipe_names(register.network)[matches["asset"]])),
        **{name: of_longest(pd.Series(getattr(assets, INPUTS["pipes"][name].column))) for name in _OF_THE_LONGEST},
        **{name: pd.Series(mean(getattr(assets, INPUTS["pipes"][name].column))) for name in _MEANS},
    }
    for name, values in columns.items():
        if values.notna().any():
            field = find_field(pipes, name) or name
            own = pipes[field].to_numpy() if field in pipes else None
            pipes[field] = values.where(values.notna(), own).to_numpy()
    return pipes


def measure_match(model: Network, register: Register) -> Findings:
    of_model, of_register = matched_shares(model, register)
    lengths = register.matches["length_m"]
    return Findings(
        numbers={
            "MATCHED_SHARE": of_model,
            "REGISTER_SHARE": of_register,
            "DOUBTFUL_SHARE": lengths[register.matches["score"] < DOUBTFUL].sum() / lengths.sum(),
        },
        tables={
            "matches": with_ids(register.matches, model, register.network),
            "to_review": _to_review(model, register),
            "model_pipes": _model_pipes(model, register),
        },
    )


def match_model(
    model: str | os.PathLike[str] | Mapping[str, pd.DataFrame] | pd.DataFrame,
    register: pd.DataFrame,
    settings: Settings | None = None,
    progress: Progress | None = None,
    crs: pyproj.CRS | str | int | None = None,
    matches: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Match the pipes of a hydraulic model to those of an asset register, many to many.

    Pipes are matched by id where the ids agree, and otherwise by position, direction, diameter and connection.

    Parameters
    ----------
    model : path, mapping or GeoDataFrame
        An EPANET file, the model's layers under the names of the arguments of `from_frames`, or only its pipes.
    register : GeoDataFrame
        The register's pipes, as lines.
    settings : Settings, optional
        `match_m`, and those that concern reading.
    progress : Progress, optional
    crs : pyproj.CRS, str or int, optional
        The CRS of an EPANET file. Without it, the file is taken to be in the register's CRS.
    matches : DataFrame, optional
        A corrected table "matches", which is used in place of a new match.
    **changes
        Settings by name.

    Returns
    -------
    Result
        The tables "matches" (`model_id`, `asset_id`, `length_m` and `score`), "to_review" (the doubtful and unmatched
        pipes, as lines) and "model_pipes" (the model's pipes with the register's attributes). The numbers
        "MATCHED_SHARE", "REGISTER_SHARE" and "DOUBTFUL_SHARE".

    Raises
    ------
    InputError
        If the model and the register are not in the same place, or hardly anything matches.

    Examples
    --------
    The register has two pipes where the model has one, and is drawn 3 m to the north.

    >>> import geopandas as gpd
    >>> from shapely import LineString
    >>> from mainstay.engine import match_model
    >>> model = gpd.GeoDataFrame({"id": ["P1"]}, geometry=[LineString([(0, 0), (100, 0)])])
    >>> lines = [LineString([(0, 3), (60, 3)]), LineString([(60, 3), (100, 3)])]
    >>> register = gpd.GeoDataFrame({"id": ["A", "B"]}, geometry=lines)
    >>> match_model(model, register).tables["matches"][["model_id", "asset_id", "length_m"]].values.tolist()
    [['P1', 'A', 60.0], ['P1', 'B', 40.0]]
    """
    settings = settle(settings, changes)
    progress = (progress or Progress()).begin()
    if isinstance(model, (str, os.PathLike)):
        model = inp_frames(Path(model), crs_of(register) if crs is None else crs, settings.encoding, progress)
    frames = {"pipes": model} if isinstance(model, pd.DataFrame) else model
    network = build({**frames, "register": register, "matches": matches}, settings, progress)
    if network.register is None:
        raise TypeError("The register must be a GeoDataFrame.")
    result = as_result(measure_match(network, network.register), "match_model", network, settings, progress.notes)
    # Which valves isolate a break makes no difference to a match.
    return dataclasses.replace(result, notes=tuple(note for note in result.notes if note.name != "MANY_TCVS"))
