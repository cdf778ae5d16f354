"""Messages about the values that are filled in where the data have none."""

from .declaring import ALL, LITTLE, Text, assumed, check
from .note import Rank

FILLED_BY_MATERIAL = check(
    "{count} [pipe has|pipes have] no value in the field '{field}' ({ids!r:3}). The hydraulics use the median of the "
    "pipes of the same material, so pressures may be wrong. Fill in the missing [value|values]."
)
ELEVATIONS_BORROWED = check(
    "{count} [junction has|junctions have] no elevation ({ids!r:3}). [It takes|Each takes] that of the nearest "
    "junction, so its pressure may be wrong. Fill in the field 'elev_m'.",
    if_minor=Rank.ASSUMED,
)
NO_DEMANDS = check(
    "The data give no demands, so Mainstay assumes {per_km:g} l/s per km of pipe, or {total} l/s in all. So {effect}. "
    "Set TOTAL_DEMAND, or give a layer of junctions with a field 'demand_lps'.",
    ALL,
)
VOLUMES_NOT_REAL = Text("the flows and volumes in the results are not real")
RISK_NOT_REAL = Text("the risk is not a real volume, and a long pipe with few customers can rank too high")
RANK_BY_MINUTES = Text("Also rank the pipes by customer minutes, which do not depend on the demand.")
CUSTOMERS_FROM_DEMAND = check(
    "The data give no customers, so Mainstay assumes one customer for every {litres} litres a day of demand. All "
    "numbers of customers are therefore estimates. For real numbers, give CUSTOMERS, or give the junctions a field "
    "'customers' or 'population'.",
    LITTLE,
)
PEOPLE_AS_CUSTOMERS = assumed(
    "{count} [junction gives its|junctions give their] population. Each person counts as one customer."
)
SOME_CUSTOMERS_FROM_DEMAND = check(
    "{count} [junction has|junctions have] a demand, but no customers or population. Mainstay assumes one customer "
    "there for every {litres:,.0f} litres a day. For real numbers, fill in the field 'customers'.",
    if_minor=Rank.ASSUMED,
)
DAILY_CURVE = assumed("The model has no demand patterns, so a typical daily curve is assumed.")
POPULATION_FROM_DEMAND = Text(
    "{count} [junction has|junctions have] no population, so one person is assumed there for every 450 litres a day."
)
RATES_BY_DIAMETER = assumed(
    "{count} [pipe has|pipes have] no break rate. [It takes|They take] a default rate that depends on the diameter "
    "(Gargano and Pianese, 2000). To use your own, set BREAK_RATE or run “Fit break rates”."
)
NO_DIAMETER_FOR_RATE = check(
    "{count} [pipe has|pipes have] no diameter. [It takes|They take] the break rate of the median diameter, which is "
    "{typical:.0f} mm. Fill in the missing [diameter|diameters].",
    if_minor=Rank.ASSUMED,
)
NARROW_PIPES = check(
    "{count} [pipe is|pipes are] narrower than {limit:.0f} mm. The default break rate is probably too high for "
    "[it|them], and gives [it|them] {share:%} of the expected breaks. So the risk and the minutes are probably too "
    "high. Set BREAK_RATE, or run “Fit break rates” on your break records.",
    if_minor=Rank.ASSUMED,
)
RATES_FROM_SETTING = assumed(
    "{count} [pipe has|pipes have] no break rate of [its|their] own. [It takes|They take] BREAK_RATE, which is "
    "{rate:g} per km and year."
)
NO_RATE_OR_DIAMETER = Text(
    "Layer '{layer}', feature '{id}' has no 'diam_mm', 'break_rate' or 'p_up', so its break rate is not known. Add "
    "one of these fields, or set BREAK_RATE."
)
VALVE_FAILURE_UNUSED = check(
    "There are no isolation valves, so VALVE_FAILURE has no effect. Give ISOLATION_VALVES, or set MODEL_VALVES."
)
LOW_CLOSING_PROBABILITIES = check(
    "No valve has more than {largest:g} in the field 'p_close'. That field is the probability that a valve does "
    "close, so most valves are assumed to stick. If your values are the probability of sticking, subtract them from "
    "1.",
    ALL,
)
ASSUMED_CUSTOMERS = Text("depends on an assumed number of customers")
ASSUMED_DEMAND = Text("depends on an assumed demand")
