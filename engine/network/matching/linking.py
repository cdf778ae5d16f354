"""Link a model to its register, and say what was left unmatched."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, groups, share, sums
from ...catalogue.messages.matching import (
    MAINS_NOT_IN_MODEL,
    MATCHES_DOUBTFUL,
    MATCHES_FOUND,
    NOTHING_MATCHES,
    PIPES_NOT_IN_REGISTER,
    SERVICES_NOT_IN_MODEL,
)
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...progress import Note, Progress
from ..geometry import link_lines, shapes
from ..ground import Ground
from ..model import PIPE, Network, Register
from .matcher import match
from .sides import model_side, register_side
from .steps import steps_of
from .table import pipe_lengths, read_matches

DOUBTFUL = 0.5  # a match with a lower score needs a look
_MOSTLY = 0.5  # of a pipe's length
_LEAST_LACKING_M = 30  # a shorter part of a pipe that is mostly matched is not reported
_LEAST_MATCHED = 0.1  # of either side


class Lacking(NamedTuple):
    """The metres of each pipe feature that have no match, or 0 where they are too few to report."""

    of_model: Floats
    of_register: Floats


def _lacking(network: Network, rows: pd.Series, matched: pd.Series, drawn: Floats | None = None) -> Floats:
    whole = pipe_lengths(network)
    found = sums(rows.to_numpy(int), matched.to_numpy(float), len(whole))
    if drawn is None:
        left = whole - found
        return np.where((left > _MOSTLY * whole) | (left > _LEAST_LACKING_M), left, 0)
    # A model's stated lengths are often rounded, or belong to an equivalent pipe.
    return np.where(found < _MOSTLY * np.minimum(whole, drawn), whole - found, 0)


def lacking(model: Network, register: Register) -> Lacking:
    matches = register.matches
    ground = Ground(model.crs, model.lines)
    drawn = np.nan_to_num(shapely.length(ground.stretched(shapes(model.frames["pipes"], model.crs))), nan=np.inf)
    return Lacking(
        _lacking(model, matches["model"], matches["length_m"], drawn),
        _lacking(register.network, matches["asset"], matches["length_m"]),
    )


def are_mains(network: Network) -> Mask:
    """Return a mask of the pipe features that are mains in service."""
    links = network.links
    rows = links.row[links.is_main]
    return np.isin(np.arange(len(network.frames["pipes"])), rows)


def matched_shares(model: Network, register: Register) -> tuple[float, float]:
    """Return the matched share of the length of the model's pipes, and that of the register's mains."""
    left = lacking(model, register)
    mains = are_mains(register.network)
    of_model = share(left.of_model.sum(), pipe_lengths(model).sum(), 1)
    of_register = share(left.of_register[mains].sum(), pipe_lengths(register.network)[mains].sum(), 1)
    return 1 - float(of_model), 1 - float(of_register)


def _describe(model: Network, register: Register, progress: Progress) -> None:
    of_model, of_register = matched_shares(model, register)
    if max(of_model, of_register) < _LEAST_MATCHED:
        raise InputError(NOTHING_MATCHES(part=max(of_model, of_register)))
    progress.tell(MATCHES_FOUND(model=of_model, register=of_register))
    left = lacking(model, register)
    mains = are_mains(register.network)
    for message, layer, network, metres, part in (
        (MAINS_NOT_IN_MODEL, "register", register.network, left.of_register * mains, 1 - of_register),
        (SERVICES_NOT_IN_MODEL, "register", register.network, left.of_register * ~mains, 0),
        (PIPES_NOT_IN_REGISTER, "pipes", model, left.of_model, 1 - of_model),
    ):
        if len(rows := np.flatnonzero(metres)):
            about = {"km": metres.sum() / 1000, "ids": network.ids["pipes"][rows]}
            progress.tell(message(len(rows), share=part, features={layer: rows}, **about))
    matches = register.matches
    doubtful = matches[matches["score"] < DOUBTFUL]
    if len(doubtful):
        part = doubtful["length_m"].sum() / matches["length_m"].sum()
        progress.tell(MATCHES_DOUBTFUL(len(doubtful), share=part, features={"register": doubtful["asset"]}))


def _shares_of_links(asset: shapely.Geometry, lines: Shapes, rivals: Shapes) -> Floats:
    """Return the share of an asset that lies along each of some `lines`, of the part that is not nearer to a rival."""
    steps = steps_of(shapely.get_parts(asset), 2)
    gaps = shapely.distance(shapely.points(steps.middle)[:, None], np.append(lines, rivals))
    nearest = np.nan_to_num(gaps, nan=np.inf).argmin(axis=1) if len(gaps) else np.zeros(0, int)
    along = sums(nearest, steps.length, len(lines))[: len(lines)]
    return share(along, along.sum())


def _on_links(
    model: Network, assets: Network, matches: pd.DataFrame, ground: Ground
) -> tuple[Indices, Indices, Floats]:
    """Return the pairs of an asset and a link, with the asset's metres in each.

    Valves may have cut a model's pipe into several links. An asset then counts for those that it lies along.
    """
    links = model.links
    links_of = groups(np.where(links.kind == PIPE, links.row, -1))
    pipes_of = matches.groupby("asset")["model"].agg(list).to_dict()
    lines = ground.stretched(link_lines(model, np.arange(len(links))))
    geometry = ground.stretched(shapes(assets.frames["pipes"], assets.crs))
    is_drawn = model.operations.about.get("layout") != "schematic"
    parts = []
    for pipe, asset, metres in zip(matches["model"].tolist(), matches["asset"].tolist(), matches["length_m"].tolist()):
        own = links_of[pipe]
        shares = links.share[own]
        if len(own) > 1 and is_drawn and geometry[asset] is not None:
            rivals = [link for other in pipes_of[asset] if other != pipe for link in links_of[other]]
            along = _shares_of_links(geometry[asset], lines[own], lines[rivals])
            shares = shares if np.isnan(along).any() else along
        parts.append(np.column_stack([np.full(len(own), asset), own, metres * shares]))
    asset_row, link, length = np.concatenate(parts).T
    return asset_row[length > 0].astype(int), link[length > 0].astype(int), length[length > 0]


def _with_kinds(model: Network, register: Register) -> Network:
    """Give each of the model's pipes that has no kind that of its longest asset."""
    assets = register.network.links
    kind_of = np.full(len(register.network.frames["pipes"]), "", object)
    kind_of[assets.row[assets.kind == PIPE]] = assets.pipe_kind[assets.kind == PIPE]
    longest = register.matches.sort_values("length_m", kind="stable")
    kinds = np.full(len(model.frames["pipes"]), "", object)
    kinds[longest["model"]] = kind_of[longest["asset"]]
    own = np.flatnonzero((model.links.kind == PIPE) & (model.links.pipe_kind == ""))
    return dataclasses.replace(model, links=model.links.changed(own, pipe_kind=kinds[model.links.row[own]]))


def pass_on(notes: Iterable[Note], progress: Progress) -> None:
    """Give the messages of the register's own network. Its layer "pipes" is the layer "register" of the run."""
    for note in notes:
        progress.tell(note.about({"register": note.features["pipes"]} if "pipes" in note.features else {}))


def with_register(
    model: Network, assets: Network, table: pd.DataFrame | None, settings: ReadingSettings, progress: Progress
) -> Network:
    """Return the model linked to a register, by the user's table of matches or else by the matcher."""
    ground = Ground(assets.crs, assets.lines)
    if table is None:
        is_drawn = model.operations.about.get("layout") != "schematic"
        matches = match(model_side(model, ground), register_side(assets, ground), is_drawn, settings.match_m, progress)
    else:
        matches = read_matches(table, model, assets, progress)
    if matches.empty:
        raise InputError(NOTHING_MATCHES(part=0.0))
    asset, link, metres = _on_links(model, assets, matches, ground)
    register = Register(assets, matches, asset, link, metres, share(metres, sums(link, metres)[link]))
    _describe(model, register, progress)
    return dataclasses.replace(_with_kinds(model, register), register=register)
