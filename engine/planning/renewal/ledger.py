"""The spending of each year. Work that touches other work of the same year shares one site, and one site cost."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence

from ...arrays import Floats

NEVER = -1


class Ledger:
    """The year of each item, and what each year spends.

    An item is a job or a pipe. The searches use it in their inner loops, so it holds plain lists.
    """

    def __init__(self, cost: Floats, beside: list[list[int]], site_cost: float, budgets: Sequence[float]) -> None:
        self.cost: list[float] = cost.tolist()  # over the items
        self.beside = beside
        self.site_cost = site_cost
        self.budgets = budgets
        self.year = [NEVER] * len(cost)
        self.spent = [0.0] * len(budgets)

    def site(self, item: int, without: int = -1) -> list[int]:
        """Return the items of the same year that are joined to this one, starting with itself."""
        year = self.year[item]
        members = [item]
        seen = {item, without}
        for member in members:
            for other in self.beside[member]:
                if self.year[other] == year and other not in seen:
                    seen.add(other)
                    members.append(other)
        return members

    def sites(self) -> Iterator[list[int]]:
        seen: set[int] = set()
        for item, year in enumerate(self.year):
            if year != NEVER and item not in seen:
                members = self.site(item)
                seen.update(members)
                yield members

    def price(self, item: int, year: int) -> float:
        """Return what the item adds to that year's spending. An item that joins two sites saves the cost of one."""
        if not self.site_cost:
            return self.cost[item]
        touched = [other for other in self.beside[item] if self.year[other] == year]
        joined = 0
        while touched:
            joined += 1
            members = self.site(touched[0], item) if len(touched) > 1 else touched
            touched = [other for other in touched if other not in members]
        return self.cost[item] + self.site_cost * (1 - joined)

    def move(self, item: int, year: int) -> None:
        if self.year[item] != NEVER:
            self.spent[self.year[item]] -= self.price(item, self.year[item])
        if year != NEVER:
            self.spent[year] += self.price(item, year)
        self.year[item] = year

    def overspent(self, year: int, more: float = 0) -> bool:
        return self.spent[year] + more > self.budgets[year] * (1 + 1e-12) + 1e-6

    def book(self, item: int, years: Iterable[int]) -> bool:
        """Put the item into the first of these years that can afford it, and return whether one could."""
        year = next((year for year in years if not self.overspent(year, self.price(item, year))), NEVER)
        self.move(item, year)
        return year != NEVER

    def fill(self, year: int, items: Iterable[int], benefit: Sequence[float], least_merit: float) -> None:
        """Spend the rest of the year's budget on these items, always taking the most benefit for the current price."""

        def entry(item: int) -> tuple[float, int]:
            return -benefit[item] / max(self.price(item, year), 1e-9), item

        waiting = {item for item in items if self.year[item] == NEVER and benefit[item] > 0}
        queue = sorted(map(entry, waiting))
        while queue and -queue[0][0] >= least_merit:
            queued = heapq.heappop(queue)
            item = queued[1]
            if self.year[item] != NEVER:
                continue
            if entry(item) > queued:  # its price has risen, as the sites that it would have joined are now one
                heapq.heappush(queue, entry(item))
            elif self.book(item, [year]) and self.site_cost:
                for other in waiting.intersection(self.beside[item]):
                    heapq.heappush(queue, entry(other))
