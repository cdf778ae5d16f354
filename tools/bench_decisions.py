"""The benchmarks of the decisions: new valves, stuck valves, sites, a large plan and the outlook."""

from __future__ import annotations

import tempfile
from functools import partial

import geopandas as gpd
import numpy as np
import shapely
from bench_common import DATA, path_of, peak, qwat, qwat_layer, timed
from city import city, customers_of
from networks import apulian

from mainstay import engine
from mainstay.engine.outages.stuck_valves import wider_shut_offs
from mainstay.engine.planning.renewal.confidence import gamma_shapes
from mainstay.engine.structure import valve_failure as valve_failure


def valves_on_qwat() -> str:
    layers = qwat()
    parts = []
    for words, changes in (("risk", {}), ("the worst", {"aim": 1}), ("risk, a tenth stuck", {"valve_failure": 0.1})):
        result, seconds = timed(partial(engine.valve_plan, layers, new_valves=20, **changes))
        found = result.numbers
        risk, worst, renewed = (
            1 - found[after] / found[before]
            for before, after in (
                ("RISK_BEFORE", "RISK_AFTER"),
                ("WORST_BEFORE", "WORST_AFTER"),
                ("RISK_BEFORE", "RISK_RENEWED"),
            )
        )
        parts.append(
            f"for {words}: {seconds:.0f} s, cuts risk by {risk:.0%} (renewal {renewed:.0%}) and the worst by "
            f"{worst:.0%}, proved {found['PROVED']}"
        )
    return f"{'; '.join(parts)}; {peak()}"


def valves_on_apulian() -> str:
    network, candidates = apulian(DATA)
    runs = [
        timed(partial(engine.valve_plan, network, candidates=candidates, new_valves=n, aim=1)) for n in range(5, 14)
    ]
    worst = ", ".join(f"{result.numbers['WORST_AFTER']:.1f}" for result, _ in runs)
    return f"5 to 13 valves: {worst} l/s, in at most {max(seconds for _, seconds in runs):.0f} s"


def stuck_valves(name: str) -> str:
    """Time the risk with stuck valves, and check its approximation by pairs of segments.

    The check simulates every shut-off of a coarser sample.
    """
    network = engine.example() if name == "town" else engine.read_inp(path_of(name), model_valves=1)
    run = partial(engine.criticality, network, valve_failure=0.1)
    sure, alone = timed(partial(engine.criticality, network))
    stuck, seconds = timed(run)
    valve_failure._WORK = 15_000
    by_pairs = run().pipes["risk_m3y"]
    wider_shut_offs._FEW = 10**9
    whole = run().pipes["risk_m3y"]
    return (
        f"{seconds:.0f} s against {alone:.0f}; risk {stuck.numbers['RISK'] / sure.numbers['RISK'] - 1:+.0%}; pairs "
        f"against all: {by_pairs.sum() / whole.sum() - 1:+.1%}, the pipes' errors add up to "
        f"{np.nansum(np.abs(by_pairs - whole)) / whole.sum():.1%}"
    )


def sites() -> str:
    town = engine.example()
    parts = []
    for cost in (0, 5000, 15_000, 60_000):
        result, seconds = timed(partial(engine.renewal_plan, town, site_cost=cost))
        found = result.numbers
        parts.append(
            f"{cost}: {found['SITES']} sites, benefit {found['BENEFIT']:,.0f}, gap {found['GAP']:.1%}, {seconds:.0f} s"
        )
    return "; ".join(parts)


def outlook() -> str:
    return "; ".join(
        f"{name} {timed(partial(engine.budget_outlook, layers))[1]:.0f} s"
        for name, layers in (("town", engine.example()), ("qwat", qwat()))
    )


def large_plan() -> str:
    """Time the plan of a city with 20,000 mains, from the graph alone, and then 50 of its job sheets."""
    layers = city(20_000)
    random = np.random.default_rng(1)
    pipes = layers["pipes"].drop(columns="roughness")
    layers["pipes"] = pipes.assign(break_rate=random.gamma(0.7, 0.4, len(pipes)))
    layers["customers"] = customers_of(pipes, 100_000)
    left, bottom, right, top = pipes.total_bounds
    roads = [shapely.linestrings([(x, bottom), (x + 500, top)]) for x in np.linspace(left, right, 30)]
    surroundings = {"roads": gpd.GeoDataFrame(geometry=roads, crs=pipes.crs)}
    network = engine.from_frames(**layers)
    parts = []
    for budget, site_cost in ((1e6, 0), (1e7, 0), (1e7, 15_000)):
        given = {"budget": budget, "site_cost": site_cost, "surroundings": surroundings}
        result, seconds = timed(partial(engine.renewal_plan, network, **given))
        jobs = result.tables["jobs"]
        parts.append(
            f"{budget:,.0f} and {site_cost} a site: {len(jobs)} jobs, gap {result.numbers['GAP']:.1%}, {seconds:.0f} s"
        )
    with tempfile.TemporaryDirectory() as folder:
        _, seconds = timed(lambda: engine.write_job_sheets(engine.job_sheets(network, jobs[:50]), f"{folder}/jobs.pdf"))
    return f"{len(pipes):,} mains; {'; '.join(parts)}; 50 sheets {seconds:.0f} s; {peak()}"


def confidence_on_qwat(draws: int = 100) -> str:
    """Compare each job's confidence with how often most of it is planned when the whole plan is made again."""
    layers = qwat()
    fitted = engine.failure_rates(layers["pipes"], qwat_layer("leaks")).pipes
    given = {"preset": 1, "budget": 400_000}
    network = engine.from_frames(**{**layers, "pipes": fitted}, total_demand=30)
    plan = engine.renewal_plan(network, **given)
    job = np.nan_to_num(plan.values["pipes"]["plan_job"]).astype(int)
    length = np.nan_to_num(plan.as_read["pipes"]["length_m"])
    shapes = gamma_shapes(network, plan.values["pipes"]["rate_used"])
    random = np.random.default_rng(0)
    kept = np.zeros(job.max())
    for _ in range(draws):
        rate = fitted["break_rate"] * random.gamma(shapes, 1 / shapes)
        drawn = fitted.assign(break_rate=rate, ageing=fitted["ageing"] + random.normal() * fitted["ageing_se"])
        year = engine.renewal_plan({**layers, "pipes": drawn}, total_demand=30, **given).values["pipes"]["plan_year"]
        kept += (np.bincount(job, length * ~np.isnan(year)) > np.bincount(job, length) / 2)[1:]
    error = plan.tables["jobs"]["confidence"] - kept / draws
    return (
        f"{len(error)} jobs; too high by {error.mean():.2f} on average, and wrong by {error.abs().max():.2f} at worst"
    )
