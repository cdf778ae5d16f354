"""The manual: its links lead somewhere, and the engine agrees with its worked examples."""

import re

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from conftest import ROOT

from mainstay import engine

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
VILLAGE = {"break_rate": 0.1, "repair_h": 10}


def points(xs, **fields):
    return gpd.GeoDataFrame(fields, geometry=[shapely.Point(x, 0) for x in xs])


def village(b_elevation=None):
    """Return the village of questions/minutes-without-water.md. With an elevation for B, it has hydraulic data."""
    lines = [shapely.LineString([(0, 0), (2000, 0)]), shapely.LineString([(2000, 0), (3000, 0)])]
    layers = {
        "pipes": gpd.GeoDataFrame({"id": ["Main", "Lane"], "diam_mm": [200, 100]}, geometry=lines),
        "junctions": points([2000, 3000], id=["A", "B"], demand_lps=[3, 1], customers=[300, 100]),
        "reservoirs": points([0], id=["Source"]),
    }
    if b_elevation is not None:
        layers["pipes"]["roughness"] = 130
        layers["junctions"]["elev_m"] = [0, b_elevation]
        layers["reservoirs"]["head_m"] = 50
    return layers


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def links_of(page):
    """Return the file and the anchor of each link and picture on a page, except for links to the web."""
    targets = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors_of(page):
    """Return the anchors that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def assert_says(page, *phrases):
    text = prose_of(DOCS / f"{page}.md")
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_every_link_and_picture_resolves():
    broken = [
        f"{page.relative_to(ROOT)}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links_of(page)
        if not target.is_file() or (anchor and anchor not in anchors_of(target))
    ]
    assert broken == []


def test_the_index_leads_to_every_page_and_picture():
    reached = [DOCS / "index.md"]
    for page in reached:
        if page.suffix == ".md" and page.is_file():
            reached.extend({target for target, _ in links_of(page)} - set(reached))
    assert {*DOCS.rglob("*.md"), *DOCS.rglob("*.png")} - set(reached) == set()


def test_minutes_and_risk_in_the_village():
    result = engine.criticality(village(), **VILLAGE)
    minutes = [*result.junctions["off_min"], result.numbers["MINUTES_LOST"]]
    assert_says("questions/minutes-without-water", *(f"**{value:.0f} minutes**" for value in minutes))
    assert_says("questions/risk", *(f"**{risk:.1f} m³ a year**" for risk in result.pipes["risk_m3y"]))


def test_backfeed_in_the_village():
    layers = village()
    link = gpd.GeoDataFrame({"id": ["Link"], "status": "closed"}, geometry=[shapely.LineString([(3000, 0), (3100, 0)])])
    layers.update(pipes=pd.concat([layers["pipes"], link], ignore_index=True), reservoirs=points([0, 3100]))
    numbers = engine.criticality(layers, backfeed_h=3, **VILLAGE).numbers
    minutes = numbers["MINUTES_LOST"], numbers["MINUTES_SAVED_BACKFEED"]
    assert_says("questions/backfeed", *(f"**{value:.1f} minutes**" for value in minutes))


def test_delivery_in_the_village():
    a, b = engine.simulate(village(0), failures=1, runs=20, quality_limit=5, **VILLAGE).junctions.itertuples()
    quality = f"**{round(a.fdq, 2):g}** at A and **{round(b.fdq, 2):g}** at B"
    assert_says("questions/delivery", f"**{b.fdv:.5f}**", f"**{b.fdd:.5f}**", quality)


def test_supply_reliability_in_the_village():
    level, hilly = (engine.supply_reliability(village(b), required_pressure=25, **VILLAGE) for b in (0, 33.6))
    assert_says(
        "questions/supply-reliability",
        f"{level.junctions['nsr'][1]:.5f} × 0.8 = **{hilly.junctions['nsr'][1]:.2f}**",
        f"about {round(hilly.junctions['hours_out'][1], -1):,.0f} hours",
        f"importance is **{level.pipes['imp_hyd'][1]:.2f}**",
    )


def test_random_demand_in_the_village():
    b = engine.overall_reliability(village(28), required_pressure=25, **VILLAGE).junctions.iloc[1]
    assert_says("questions/random-demand", f"HRI is **{b['hri']:.3f}**", f"**{b['ori']:.4f}**")


def test_renewal_in_the_village():
    def plan(budget):
        settings = {"break_rate": 0.52, "repair_h": 10, "years": 1, "ageing": 0, "discount": 0}
        return engine.renewal_plan(village(), budget=budget, **settings).pipes.dropna(subset="plan_year")

    (chosen,) = plan(1_000_000)["id"]
    both = plan(2_000_000)
    rows = ["| {:,.0f} | {:,.0f} |".format(*both[field]) for field in ("benefit", "plan_cost")]
    assert_says("questions/renewal", f"renews **{chosen}**", *rows)


def test_a_new_valve_in_the_village():
    network = {**village(), "isolation_valves": points([0], id=["V1"])}
    numbers = engine.valve_plan(network, candidates=points([2000], pipe_id=["Lane"]), new_valves=1, **VILLAGE).numbers
    saved = numbers["RISK_BEFORE"] - numbers["RISK_AFTER"]
    assert_says("questions/valves", f"**{numbers['RISK_BEFORE']:.1f} m³ a year**", f"**{saved:.1f} m³ a year**")


def test_the_remedies_of_the_village():
    layers = village()
    third = gpd.GeoDataFrame({"diam_mm": [100]}, geometry=[shapely.LineString([(0, 0), (0, 100), (3000, 100)])])
    layers["pipes"] = pd.concat([layers["pipes"], third], ignore_index=True)
    result = engine.reinforce(layers, budget=5e6, **VILLAGE)
    table = result.tables["remedies"]
    of_main = table[(table["remedy"] == "link") | (table["length_m"] == 2000)]
    row = "| {0.cost:,.0f} | {0.cost_year:,.0f} | {0.min_saved:.0f} | {0.cost_min:.2g} |"
    assert_says("questions/remedies", *map(row.format, of_main.itertuples()))
    assert of_main["chosen"].tolist() == [1, 0, 0] and result.numbers["WORKS"] == 1


def test_the_two_paths():
    numbers = engine.cut_sets(engine.example("deuerlein_rhombus"), target="d").numbers
    assert_says("questions/connection", f"**{numbers['EXACT']:.4f}**", f"**{numbers['CUTS']} minimal cuts**")


@pytest.mark.parametrize(("demand", "formula"), [(20, "1 − 0.01 × 0.01"), (40, "0.99 × 0.99")])
def test_the_parallel_mains(demand, formula):
    mains = {"from_node": "S", "to_node": "Town", "length_m": 1000, "cap_lps": 30, "p_up": 0.99}
    network = {
        "pipes": pd.DataFrame([mains, mains]),
        "junctions": pd.DataFrame({"id": ["Town"], "demand_lps": demand}),
        "reservoirs": pd.DataFrame({"id": ["S"]}),
    }
    probability = engine.sufficient_supply(network).numbers["PROBABILITY"]
    assert_says("questions/capacity", f"{formula} = **{probability:.4f}**")


def test_the_budget_for_identical_pipes():
    ends = [f"J{number}" for number in range(1000)]
    pipes = pd.DataFrame({"from_node": "S", "to_node": ends, "length_m": 100, "diam_mm": 100})
    network = {"pipes": pipes, "reservoirs": pd.DataFrame({"id": ["S"]})}
    result = engine.budget_outlook(network, break_rate=0.1, new_rate=0, budgets=[60_000], years=1)
    untouched = result.tables["outlook"].query("budget == 0")["breaks"].iloc[-1]
    assert_says("questions/budget", f"**{untouched:.1f} breaks**", "about **450,000 a year**")
    assert result.numbers["STEADY_BUDGET"] == pytest.approx(450_000, rel=0.01)


def test_break_rates_in_the_town(town):
    result = engine.failure_rates(town["pipes"], town["breaks"])
    pipes = result.pipes.set_index("id").loc[["P31", "P49"]]
    assert_says(
        "questions/break-rates",
        *(f"**{rate:.2f}**" for rate in pipes["break_rate"]),
        *(f"from {pipe.rate_lo:.2f} to {pipe.rate_hi:.2f}" for pipe in pipes.itertuples()),
        *(f"**{result.numbers[name]:.0%}**" for name in ("CAUGHT_10", "CAUGHT_10_PAST")),
    )


def test_the_figures_of_the_tutorial(town, shared_cache):
    result = engine.assess(town, preset=1, breaks=town["breaks"], cache=shared_cache)
    numbers = result.numbers
    worst = result.pipes.nsmallest(1, "risk_rank").iloc[0]
    assert_says(
        "tutorial",
        f"about {numbers['MINUTES_LOST']:.0f} minutes",
        f"about {round(numbers['RISK'], -1):.0f} m³",
        f"The worst pipe is {worst['id']}",
        f"its risk is {worst['risk_m3y']:.0f} m³",
        f"{numbers['FDV']:.2%} means",
        f"{numbers['FDQ']:.1%} is a mean",
        f"mean is {numbers['R_HS']:.2%}",
    )


def test_the_shut_off_in_the_town(town):
    day, shift = (engine.shut_off(town, pipe="P229", preset=1, repair_h=hours).numbers for hours in (24, 8))
    drained = f"{day['CUSTOMERS_DRAINED']:,.0f} more customers"
    assert_says("tutorial", f"{day['CUSTOMERS_INSIDE'] + day['CUSTOMERS_DOWNSTREAM']:.0f} customers", drained)
    assert_says(
        "questions/shut-off",
        f"**{day['VALVES_TO_CLOSE']} valves**",
        f"**{day['GRACE_H']:.1f} hours**",
        drained,
        *(f"**{numbers['LOST_M3']:.0f} m³**" for numbers in (day, shift)),
    )


def test_the_events_and_the_hydrants_of_the_town(town):
    cut = engine.what_if(town, power_cut=True, preset=1).numbers
    figures = (
        f"**{cut['GRACE_H']:.1f} hours**",
        f"**{cut['CUSTOMERS_OFF']:,.0f} customers**",
        f"**{cut['LOST_M3']:.0f} m³**",
    )
    assert_says("how-to/what-if", *figures)
    result = engine.fire_flow(town)
    weakest = result.frame("hydrants").nsmallest(1, "fire_lps").iloc[0]
    assert_says(
        "how-to/fire-flow",
        f"**{result.numbers['FAILING']} of its {result.numbers['TESTED']} hydrants**",
        f"{weakest['id']}, gives **{weakest['fire_lps']:.1f} l/s** and needs {weakest['fire_need']:g}",
    )
