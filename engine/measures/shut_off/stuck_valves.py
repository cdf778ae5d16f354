"""The valves that the user says are stuck in one shut-off. In an asset register, several valves often share an id."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import count

import numpy as np

from ...arrays import Indices, Mask, Texts
from ...catalogue.messages.shut_off import NO_SUCH_VALVES, SEVERAL_VALVES
from ...errors import InputError
from ...network.model import IsolationValves, Network
from ...structure.components import Components
from .extent import bounds_segment


def _ids_in_layer(network: Network, valves: IsolationValves) -> Texts:
    """Return each valve's id as the user gave it. A control valve that is not in the layer keeps its own id."""
    ids = valves.id.copy()
    in_layer = valves.row >= 0
    if in_layer.any():
        ids[in_layer] = network.ids["isolation_valves"][valves.row[in_layer]]
    return ids


def _distinct_ids(valves: IsolationValves, given: Texts) -> Texts:
    """Return a unique id for each valve. Valves that share the id V7 become V7~1, V7~2 and so on, in layer order.

    The first is numbered too, unlike a node or a link. The plain V7 stays free to mean the valve at the shut-off.
    """
    rows_of_id: dict[str, set[int]] = defaultdict(set)
    for name, row in zip(given, valves.row.tolist()):
        rows_of_id[name].add(row)
    new_id: dict[tuple[str, int], str] = {}
    for name, rows in rows_of_id.items():
        if len(rows) > 1:
            numbered = (f"{name}~{number}" for number in count(1))
            free = (candidate for candidate in numbered if candidate not in rows_of_id)
            new_id.update({(name, row): next(free) for row in sorted(rows)})
    return np.array([new_id.get(valve, valve[0]) for valve in zip(given, valves.row.tolist())], object)


def _with_shared_ids(
    network: Network, valves: IsolationValves, is_stuck: Mask, bearers: dict[str, Mask], link: int | Indices
) -> Mask:
    """Return `is_stuck` with the valves added that the user has named by a shared id.

    `bearers` has a mask of the valves for each such id. Of these, the stuck one is the valve that the shut-off meets as
    it grows.
    """
    closing = dataclasses.replace(network, valves=valves.take(~is_stuck))
    bounding = bounds_segment(valves, Components(closing), link)
    for name, has_the_id in bearers.items():
        met = has_the_id & bounding
        choices = sorted(set(valves.id[met]))
        if len(choices) > 1:
            raise InputError(SEVERAL_VALVES(len(choices), id=name, choices=choices))
        if choices:
            others = {other: mask for other, mask in bearers.items() if other != name}
            return _with_shared_ids(network, valves, is_stuck | met, others, link)
    return is_stuck


def _refuse_unknown(names: list[str], known: Iterable[str]) -> None:
    unknown = sorted(set(names) - set(known))
    if unknown:
        raise InputError(NO_SUCH_VALVES(len(unknown), ids=unknown))


def without_stuck_valves(network: Network, names: list[str], broken_link: Callable[[], int | Indices]) -> Network:
    """Return the network without the named valves. Each remaining valve has a unique id.

    A valve that is closed or out of order already bounds no segment, so naming it changes nothing.
    """
    in_layer = network.ids.get("isolation_valves", ())
    if network.valves is None:
        _refuse_unknown(names, in_layer)
        return network
    given = _ids_in_layer(network, network.valves)
    valves = network.valves.changed(id=_distinct_ids(network.valves, given))
    _refuse_unknown(names, [*valves.id, *given, *in_layer])
    is_stuck = np.array([name in names for name in valves.id], bool)
    shared = set(given[given != valves.id])
    bearers = {name: given == name for name in names if name in shared}
    if bearers:
        is_stuck = _with_shared_ids(network, valves, is_stuck, bearers, broken_link())
    return dataclasses.replace(network, valves=valves.take(~is_stuck))
