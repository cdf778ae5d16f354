"""The table of matches as the user sees it and corrects it, with ids in place of rows."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, Texts, filled, share, sums
from ...catalogue.messages.attributes import NO_SUCH_FIELD
from ...catalogue.messages.matching import MATCHES_NAME_NO_PIPE, MATCHES_UNUSABLE, NO_MATCH_FITS
from ...errors import InputError
from ...progress import Progress
from ..attributes import values
from ..attributes.cells import mapped
from ..attributes.names import find_field
from ..model import PIPE, Network


def pipe_lengths(network: Network) -> Floats:
    """Return the length of each pipe feature. It is 0 for one that is not in service."""
    pipes = network.links.take(network.links.kind == PIPE)
    return sums(pipes.row, pipes.length, len(network.frames["pipes"]))


def pipe_names(network: Network) -> Texts:
    """Return an id for each pipe feature that no other has. The second pipe with the id P1 is P1~2."""
    order = np.argsort(pipe_lengths(network) == 0, kind="stable")
    ids = pd.Series(network.ids["pipes"])[order]
    number = ids.groupby(ids).cumcount() + 1
    return ids.where(number == 1, ids + "~" + number.astype(str)).sort_index().to_numpy(object)


def with_ids(matches: pd.DataFrame, model: Network, register: Network) -> pd.DataFrame:
    ids = {"model_id": pipe_names(model)[matches["model"]], "asset_id": pipe_names(register)[matches["asset"]]}
    return pd.DataFrame({**ids, "length_m": matches["length_m"].round(2), "score": matches["score"].round(2)})


def _rows(frame: pd.DataFrame, name: str, network: Network) -> tuple[Texts, Indices]:
    """Return the ids in a field, and the row of the pipe in service that each names, or -1."""
    field = find_field(frame, name)
    if field is None:
        raise InputError(NO_SUCH_FIELD(layer=frame.attrs.get("name", "matches"), field=name, fields=frame.columns))
    ids = pipe_names(network)
    typed = values.as_spelt(np.array(mapped(frame[field], values.text), object), ids)
    row_of = {ids[row]: row for row in np.flatnonzero(pipe_lengths(network)).tolist()}
    return typed, np.array([row_of.get(name, -1) for name in typed], int)


def _numbers(frame: pd.DataFrame, name: str) -> Floats:
    field = find_field(frame, name)
    if field is None:
        return np.full(len(frame), np.nan)
    mark = values.decimal_mark(frame[field].dropna().tolist())

    def number(value: object) -> float:
        try:
            found, factor = values.number(value, "length", mark)
        except ValueError:
            found, factor = -1, np.nan
        if found < 0:
            raise InputError(MATCHES_UNUSABLE(field=field, value=value))
        return found if np.isnan(factor) else found * factor

    return np.array(mapped(frame[field], number), float)


def read_matches(frame: pd.DataFrame, model: Network, register: Network, progress: Progress) -> pd.DataFrame:
    """Read the user's table into the form that the matcher gives.

    The rows without a length share what is left of their asset, by the lengths of the model's pipes. An asset is never
    counted for more than its length.
    """
    model_ids, model_row = _rows(frame, "model_id", model)
    asset_ids, asset_row = _rows(frame, "asset_id", register)
    is_sound = (model_row >= 0) & (asset_row >= 0)
    if not is_sound.any():
        raise InputError(NO_MATCH_FITS())
    unknown = np.flatnonzero(~is_sound & (model_ids != "") & (asset_ids != ""))
    if len(unknown):
        names = np.where(model_row < 0, model_ids, asset_ids)[unknown]
        progress.tell(MATCHES_NAME_NO_PIPE(len(unknown), features={"matches": unknown}, ids=dict.fromkeys(names)))
    model_row, asset_row = model_row[is_sound], asset_row[is_sound]
    given = _numbers(frame, "length_m")[is_sound]
    whole = pipe_lengths(register)[asset_row]

    def of_its_asset(amounts: Floats) -> Floats:
        return sums(asset_row, amounts)[asset_row]

    weight = pipe_lengths(model)[model_row] * np.isnan(given)
    left = (whole - of_its_asset(np.nan_to_num(given))).clip(0)
    length = filled(given, np.where(left > 0, left, whole) * share(weight, of_its_asset(weight), 0))
    length = length * np.minimum(share(whole, of_its_asset(length), 1), 1)
    score = filled(_numbers(frame, "score")[is_sound], 1.0).clip(0, 1)
    rows = pd.DataFrame({"model": model_row, "asset": asset_row, "length_m": length, "score": score})
    return rows[length > 0].groupby(["model", "asset"], as_index=False).agg({"length_m": "sum", "score": "max"})
