"""Follow every outage: run the intact network, probe the closures, and simulate those that can do further harm."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from ...arrays import Floats, Indices, Mask, share
from ...errors import listed
from ...hydraulics.load_case import IntactUnsolved
from ...hydraulics.running import in_batches
from ...network.demand import demand_or_nominal
from ...network.model import JUNCTION, PUMP
from ...network.units import YEAR_HOURS
from ...progress import Progress
from ...results import Number
from ...settings import Settings, only
from ...settings_used import PRESSURES
from ...structure.isolation import Isolation
from ..study import Study
from .course import Course, intact_course
from .customers import Customers, count_customers, named_as_served
from .events import Events, with_longest_step
from .probes import probe, probe_times, safe_levels, spare_volumes
from .table import Cases, Listed, OutageTable, listed_together
from .timing import LONGEST_FOLLOWED, Timing, timing_of
from .tolls import KINDS, VOLUME, Yardstick, toll_of
from .zones import one_zone, pressure_zones

SIMULATED = "Outages simulated over time"  # begins the note that a result has if any were
_SHORTEST_REPAIR = 60  # seconds


@dataclass(frozen=True)
class Outages:
    table: OutageTable
    frequency: Floats  # over the components: failures a year
    is_pipe: Mask  # over the components
    demand: Floats  # over the nodes: the mean, or a nominal one
    customers: Customers | None  # None if they were not asked for
    course: Course | None  # None without hydraulics

    @cached_property
    def volume(self) -> Floats:
        """Over the cases: the m³ that one outage loses."""
        return self.table.by_case(VOLUME, np.ones(len(self.demand)))

    def a_break(self, by_case: Floats) -> Floats:
        """Over the components. NaN where the outage has no solution, and nothing is known to be lost."""
        unknown = self.table.unsolved & (self.volume == 0)
        return self.table.cases.of_components(np.where(unknown, np.nan, by_case))

    @property
    def numbers(self) -> dict[str, Number]:
        return {"UNSOLVED": int(self.table.unsolved.sum())}

    def caveat(self, components: Mask) -> str:
        """What must be said beside a total over these components."""
        count = int((self.table.unsolved & (self.table.cases.total(self.frequency * components) > 0)).sum())
        return f"omits part of {count} unsolved outages" if count else ""


def _cases(study: Study) -> tuple[Cases, Floats]:
    """Also the failures a year, over the components."""
    network = study.network
    rates = study.rates
    unit = study.components.unit
    can_fail = (unit >= 0) & np.append(network.present, network.nodes.kind != JUNCTION)
    shortest = _SHORTEST_REPAIR * (rates.unavailability > 0)
    repair = np.maximum(np.round(rates.repair_h * 3600), shortest).astype(int)
    distinct, number = np.unique(np.column_stack([unit, repair])[can_fail], axis=0, return_inverse=True)
    of_component = np.full(len(unit), -1)
    of_component[can_fail] = number.ravel()
    frequency = rates.unavailability * can_fail * YEAR_HOURS * 3600 / np.maximum(repair, 1)
    return Cases(distinct[:, 0], distinct[:, 1], of_component), frequency


def _toll_without_hydraulics(demand: Floats, settings: Settings, repair: int) -> Floats:
    seconds = np.full(len(demand), float(repair))
    return toll_of(np.array([demand * repair, seconds, seconds * (demand > 0)]), settings)


def _from_cut_offs(cases: Cases, cut_off: Isolation, demand: Floats, settings: Settings, unsolved: bool) -> OutageTable:
    count = len(cases.unit)
    of_cut_off = partial(_toll_without_hydraulics, demand, settings)
    return OutageTable(
        cases, cut_off, of_cut_off, listed_together([]), np.full(count, np.inf), np.full(count, unsolved)
    )


def _to_simulate(
    study: Study, cases: Cases, course: Course, yardstick: Yardstick, first: int, progress: Progress
) -> tuple[Mask, Mask]:
    """Over the cases: those to simulate, and the mild ones, which seem only to lower some pressures.

    A probe cannot tell what a pump's or a source's outage does once the controls act, so those are all run.
    """
    lasts = cases.repair > 0
    if not study.settings.shortcuts:
        return lasts, np.zeros(len(lasts), bool)
    network = study.network
    plant = np.append(network.links.kind == PUMP, network.nodes.kind != JUNCTION)
    is_plant = cases.total(plant.astype(float)) > 0
    probed = probe(study, course, yardstick, first, progress)
    is_suspect = probed.suspect(cases.unit, cases.repair)
    return lasts & (is_suspect | is_plant), ~(probed.is_grave(cases.unit, cases.repair) | is_plant)


def _events(study: Study, course: Course, timing: Timing, progress: Progress) -> Events:
    network = course.network
    settings = only(study.settings, (*PRESSURES, "off_pressure", "long_h", "demand_factor", "shortcuts"))
    has_zones = settings.shortcuts and len(course.tanks) and not network.operations.watches_total_demand()
    job = Events(
        course=course,
        yardstick=Yardstick(course, settings),
        components=study.components,
        cut_off=study.always_cut_off,
        timing=timing,
        settings=settings,
        zones=pressure_zones(course, spare_volumes(course)) if has_zones else one_zone(network),
        step=course.model.step,
        safe_level=safe_levels(course),
    )
    return with_longest_step(job, progress.check) if settings.shortcuts else job


def _batches(job: Events, cases: Cases, chosen: Indices) -> list[Indices]:
    """Zone by zone, so that a worker can keep its region open."""
    network = job.course.network
    first_zone = [min(job.zones.behind(network, job.components.closes(unit))) for unit in cases.unit[chosen].tolist()]
    work = len(job.course.steps.start) * len(network.links)
    return in_batches(chosen[np.argsort(first_zone, kind="stable")], int(np.clip(2e5 // work, 1, 16)))


def _simulated(
    study: Study, cases: Cases, course: Course, timing: Timing, has_customers: Mask, progress: Progress
) -> OutageTable:
    job = _events(study, course, timing, progress)
    yardstick = job.yardstick
    is_chosen, is_mild = _to_simulate(study, cases, course, yardstick, timing.starts[0], progress.part(0, 0.15))
    progress.note(
        f"{SIMULATED}: {is_chosen.sum()} of {len(cases.unit)}."
        + " Steady probes found that the others take only what they cut off." * (not is_chosen.all())
    )
    batches = _batches(job, cases, np.flatnonzero(is_chosen))
    rows = np.column_stack([cases.unit, cases.repair, is_mild])
    results = study.runner.map("outages", job, [rows[batch] for batch in batches], progress.part(0.15, 1))
    grace = np.full(len(cases.unit), np.inf)
    unsolved = np.zeros(len(cases.unit), bool)
    parts = []
    for number, result in enumerate(results):
        batch = batches[number]
        unsolved[batch] = ~result["solved"]
        parts.append(Listed(batch[result["which"]], result["node"], result["toll"]))
        np.minimum.at(grace, parts[-1].case, np.where(has_customers[result["node"]], result["grace"], np.inf))

    @lru_cache(8)
    def of_cut_off(repair: int) -> Floats:
        toll = np.zeros((len(KINDS), len(has_customers)))
        toll[:, course.observed] = np.mean([yardstick.of_cut_off(window) for window in timing.windows(repair)], axis=0)
        return toll

    return OutageTable(cases, study.always_cut_off, of_cut_off, listed_together(parts), grace, unsolved)


def _note_overlap(down: Floats, progress: Progress) -> None:
    at_most_one = np.prod(1 - down) * (1 + share(down, 1 - down, 0).sum())
    overlap = float(1 - at_most_one)
    progress.note(
        f"Outages are followed one at a time. Two or more overlap {overlap:.2%} of the time, and what they do "
        "together is left out.",
        warning=overlap > 0.01,
    )


def _describe(study: Study, table: OutageTable, progress: Progress) -> None:
    cases = table.cases
    if table.unsolved.any():
        progress.warn(
            f"EPANET could not solve {table.unsolved.sum()} outages to their end "
            f"({listed(map(study.components.name, cases.unit[table.unsolved]))}). Each loses what it cuts off, and "
            "stays as it last was until its repair; it is NULL if it so loses nothing. The true risk and minutes may "
            "be higher."
        )
    too_long = cases.repair > LONGEST_FOLLOWED
    if too_long.any():
        progress.warn(
            f"{too_long.sum()} repairs take over {LONGEST_FOLLOWED // 3600} h. They are followed that far, and the "
            "rest is taken to go on as the last day did. A tank that lasts longer still is taken never to run out."
        )


def follow_outages(study: Study, progress: Progress, with_customers: bool = True) -> Outages:
    network = study.network
    settings = study.settings
    timing = timing_of(settings)
    cases, frequency = _cases(study)
    is_pipe = study.components.is_pipe
    demand = demand_or_nominal(network, progress)
    cut_off = study.cut_off
    customers = count_customers(study.components, cut_off, demand, progress) if with_customers else None
    _note_overlap(study.rates.unavailability, progress)
    outages = partial(Outages, frequency=frequency, is_pipe=is_pipe, demand=demand, customers=customers)
    if not study.is_hydraulic:
        progress.note(
            "Without hydraulics, an outage takes what it cuts off, at mean demand. No pressure falls, and no tank "
            "drains."
        )
        return outages(_from_cut_offs(cases, cut_off, demand, settings, unsolved=False), course=None)
    has_customers = customers.at_node > 0 if customers else np.zeros(len(demand), bool)
    horizon = timing.horizon(int(cases.repair.max()))
    stops = {*timing.starts, *probe_times(timing.starts[0], horizon)}
    try:
        course = intact_course(
            study.hydraulic, settings, horizon, progress.part(0, 0.02), stops, named_as_served(network)
        )
    except IntactUnsolved as halt:
        progress.warn(f"{halt} Until then, an outage counts only what it cuts off, at mean demand.")
        return outages(_from_cut_offs(cases, cut_off, demand, settings, unsolved=True), course=None)
    table = _simulated(study, cases, course, timing, has_customers, progress.part(0.02, 1))
    _describe(study, table, progress)
    return outages(table, course=course)
