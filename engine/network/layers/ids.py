"""Give an id to every feature, node and link, even if the layers' ids are missing or repeated."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from ...arrays import Texts
from ...catalogue.messages.declaring import Message
from ...catalogue.messages.network import HAS_REPEATED_ID, REPEATED_IDS
from ..attributes.table import Table
from ..model import LINK_LAYERS, NODE_LAYERS, TIE, Links, Nodes


def _unique(given: list[str], fallback: Callable[[int], str]) -> list[str]:
    """Return a unique id for each element. The first element with a name keeps it."""
    taken = set(given)
    seen = set()
    counts: dict[str, int] = {}
    names = []
    for index, name in enumerate(given):
        if not name or name in seen:
            base = name = name or fallback(index)
            while name in taken:
                counts[base] = counts.get(base, 1) + 1
                name = f"{base}~{counts[base]}"
            taken.add(name)
        seen.add(name)
        names.append(name)
    return names


def given_ids(table: Table) -> Texts:
    """Return each feature's id. A feature without one is named by its position in the layer, such as pipe_7."""
    return np.array([name or f"{table.layer[:-1]}_{row + 1}" for row, name in enumerate(table["id"])], object)


def feature_ids(tables: Mapping[str, Table], message: Message = REPEATED_IDS) -> dict[str, Texts]:
    ids = {}
    for layer, table in tables.items():
        given = table["id"]
        seen = set()
        repeats = []
        for row, name in zip(np.flatnonzero(table.live).tolist(), given[table.live]):
            if name and name in seen:
                repeats.append(row)
                table.report("duplicate id", row, HAS_REPEATED_ID)
            seen.add(name)
        if repeats:
            table.tell(message, repeats, ids=dict.fromkeys(given[repeats]))
        ids[layer] = given_ids(table)
    return ids


def with_node_ids(nodes: Nodes, ids: Mapping[str, Texts]) -> Nodes:
    def fallback(node: int) -> str:
        row = nodes.row[node]
        return ids[NODE_LAYERS[nodes.kind[node]]][row] if row >= 0 else f"node_{node + 1}"

    return nodes.changed(id=_unique(nodes.id.tolist(), fallback))


def with_link_ids(links: Links, ids: Mapping[str, Texts]) -> Links:
    def fallback(link: int) -> str:
        kind = links.kind[link]
        return "tie" if kind == TIE else ids[LINK_LAYERS[kind]][links.row[link]]

    return links.changed(id=_unique(links.id.tolist(), fallback))
