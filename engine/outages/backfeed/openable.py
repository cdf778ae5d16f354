"""The closed valves and pipes that a crew may open."""

from __future__ import annotations

from dataclasses import dataclass

import geopandas as gpd
import numpy as np

from ...arrays import Indices, Mask, groups, pair_keys
from ...network.editing import with_closed_valves_as_links
from ...network.geometry import link_lines, middles, shapes
from ...network.model import JUNCTION, PIPE, PUMP, TIE, VALVE, Network, Use, bare

Opened = tuple[int, ...]  # places in `Openable.links`


@dataclass(frozen=True)
class Openable:
    """The closed valves and pipes that may be opened, from the widest to the narrowest."""

    network: Network  # with a closed link across each closed isolation valve, after its own links
    links: tuple[tuple[int, ...], ...]  # of each. A pipe can be several links

    def __len__(self) -> int:
        return len(self.links)

    def links_of(self, opened: Opened) -> tuple[int, ...]:
        return tuple(link for place in opened for link in self.links[place])

    @property
    def at_an_end(self) -> Mask:
        """A mask of the nodes that lie at an end of any of them."""
        links = self.network.links.take(np.array(self.links_of(tuple(range(len(self)))), int))
        return np.isin(np.arange(len(self.network.nodes)), [links.start, links.end])


def _on_a_main(network: Network) -> Mask:
    """Return a mask of the nodes that do not lie only on services, hydrant leads and drains."""
    links = network.links
    size = len(network.nodes)
    ends = np.column_stack([links.start, links.end])
    is_lead = (links.kind == PIPE) & ~links.is_main
    on_a_lead, on_another = (np.bincount(ends[which].ravel(), minlength=size) > 0 for which in (is_lead, ~is_lead))
    return on_another | ~on_a_lead | (network.nodes.kind != JUNCTION)


def openable_in(network: Network) -> Openable:
    """Return the closed mains, control valves and line valves that may be opened.

    A drain is never opened, and neither is a link that a control or a pattern acts on.
    """
    network.need(Use.OPENING)
    with_ties, tie = with_closed_valves_as_links(network)
    links = with_ties.links
    is_steered = links.named(network.operations.controlled()) | (links.pattern != "")
    may_open = ~with_ties.present & (links.may_open != 0) & ~is_steered & (links.start != links.end)
    on_a_main = _on_a_main(network)
    may_open &= np.where(links.kind == TIE, on_a_main[links.start] & on_a_main[links.end], links.kind != PUMP)
    may_open &= links.is_main | (links.kind != PIPE)
    may_open[tie[~network.closed_valves.may_open]] = False

    row = np.where(links.row >= 0, links.row, len(links) + np.arange(len(links)))
    _, feature = np.unique(pair_keys(links.kind, row, 2 * len(links)), return_inverse=True)
    widest_at = np.zeros(len(network.nodes))
    for end in (links.start, links.end):
        np.fmax.at(widest_at, end, links.diameter)
    diameter = np.fmin(links.diameter, np.minimum(widest_at[links.start], widest_at[links.end]))
    ids = links.id.copy()
    ids[tie] = network.closed_valves.id
    of_features = sorted(
        groups(np.where(may_open, feature, -1)).values(), key=lambda own: (-diameter[own].min(), ids[own[0]])
    )
    return Openable(bare(with_ties), tuple(tuple(own.tolist()) for own in of_features))


def as_features(network: Network, openable: Openable | None, places: Indices) -> gpd.GeoDataFrame:
    """Return these of the openable valves and pipes as points, with the columns id and kind."""
    _, tie = with_closed_valves_as_links(network)
    closed = network.closed_valves
    ids, kinds, geometry = [], [], []
    for link in [openable.links[place][0] for place in places.tolist()] if openable else ():
        if link < len(network.links):
            ids.append(network.feature_id(link))
            kinds.append("valve" if network.links.kind[link] == VALVE else "pipe")
            geometry.append(link_lines(network, np.array([link]))[0])
        else:
            rows = closed.row[tie == link]
            ids.append(" and ".join(network.ids["isolation_valves"][rows]))
            kinds.append("valve")
            geometry.append(shapes(network.frames["isolation_valves"].iloc[rows[:1]], network.crs)[0])
    columns = {"id": np.array(ids, object), "kind": np.array(kinds, object)}
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(middles(np.array(geometry, object)), crs=network.crs))
