"""The evidence for each job: what its pipes are, how they have broken, and who depends on them."""

from __future__ import annotations

import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Texts, mean_of
from ...catalogue.settings.planning import RenewalSettings
from ...measures.features import pipe_attributes
from ...measures.shut_off.works import Works
from ...network.geometry import link_lines, within
from ...network.ground import Ground
from ...progress import Progress
from ...results import Result
from ...structure.supply_graph import SupplyGraph
from .candidates import Candidates, recorded

_LEAST_PART = 0.1  # of the length of the commonest material
_SITE_REACH_M = 200  # a hospital is served from the nearest main within this distance


class Evidence(NamedTuple):
    """What is known of one job. A number is NaN where the data do not give it."""

    materials: list[str]  # the longest first
    diam_mm: float  # of most of its length
    age: float  # the mean over its length, in the first year of the plan
    n_breaks: float
    break_dates: list[str]
    customers: float  # who have no water while all of it is shut off
    on_tanks: float  # who then depend on the water in tanks that have lost their feed
    critical: list[str]  # the important ones among both
    surroundings: list[str]  # the layers that reach it


def _longest_first(values: Texts | Floats, length: Floats) -> list:
    """Return the known values, by the length that has each. Those of short pieces, such as repairs, are left out."""
    lengths = pd.Series(length).groupby(values).sum().round(6).drop("", errors="ignore")
    lengths = lengths[lengths >= _LEAST_PART * lengths.max()]
    return lengths.sort_values(ascending=False, kind="stable").index.tolist()


class EvidenceSources:
    """The sources of the evidence: the pipes' own data, the break records, and the network around the pipes."""

    def __init__(
        self,
        graph: SupplyGraph,
        candidates: Candidates,
        fit: Result | None,
        settings: RenewalSettings,
        progress: Progress,
    ) -> None:
        network = graph.network
        assets = network.assets
        self._length = candidates.pipes.length
        self._pipes = pipe_attributes(assets)
        is_calendar_year = settings.first_year > 1000
        self._age = (settings.first_year if is_calendar_year else datetime.date.today().year) - self._pipes["year"]
        self._n_breaks = recorded(assets, "n_breaks")
        self._records = None if fit is None else fit.tables["matched"].sort_values("date", kind="stable")
        self._near = {name: assets.links.row[links] for name, links in candidates.surroundings.near.items()}
        self._works = Works(graph, progress.quiet())
        self._sites: list[tuple[str, int]] = []  # each with the link that serves it
        if sites := candidates.surroundings.sites:
            mains = np.flatnonzero(network.links.is_main & network.present)
            lines = Ground(assets.crs, assets.lines).stretched(link_lines(network, mains))
            site, main, _ = within(shapely.STRtree(lines), np.array([at for _, at in sites], object), _SITE_REACH_M)
            nearest = np.unique(site, return_index=True)[1]
            self._sites = [(sites[own][0], link) for own, link in zip(site[nearest], mains[main[nearest]])]

    def _breaks(self, members: Indices) -> tuple[float, list[str]]:
        """Return the number of recorded breaks, and their dates. A record that names a longer pipe counts whole."""
        if self._records is None:
            return pd.Series(self._n_breaks[members]).sum(min_count=1), []
        dates = self._records[self._records["row"].isin(members)].drop_duplicates("record")["date"].tolist()
        return len(dates), dates

    def _put_off(self, members: Indices) -> tuple[float, float, list[str]]:
        """Return the customers that the job's shut-off puts off at once, those on tanks, and the critical ones."""
        works = self._works
        links = works.links_of(members)
        extent = works.extent(links)
        if extent is None:
            return np.nan, np.nan, []
        sites = {name for name, link in self._sites if extent.dry_links[link]}
        if not works.can_count:
            return np.nan, np.nan, sorted(sites)
        customers = works.customers
        is_off, is_on_tanks, _ = works.effects(links, extent)
        critical = customers["id"][(is_off | is_on_tanks) & (customers["weight"] > 1)]
        counts = customers["customers"]
        return counts[is_off].sum(), counts[is_on_tanks].sum(), sorted(sites | set(map(str, critical)))

    def of(self, members: Indices) -> Evidence:
        """Return the evidence for the job of these pipe features."""
        length = self._length[members]
        sizes = _longest_first(self._pipes["diam_mm"][members], length)
        age = mean_of(self._age[members].clip(0), length)
        n_breaks, break_dates = self._breaks(members)
        customers, on_tanks, critical = self._put_off(members)
        return Evidence(
            materials=_longest_first(self._pipes["material"][members], length),
            diam_mm=sizes[0] if sizes else np.nan,
            age=np.nan if age is None else round(age),
            n_breaks=n_breaks,
            break_dates=break_dates,
            customers=customers,
            on_tanks=on_tanks,
            critical=critical,
            surroundings=[name for name, rows in self._near.items() if np.isin(members, rows).any()],
        )
