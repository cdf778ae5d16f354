"""Messages about the values that are filled in where the data have none."""

from .declaring import ALL, LITTLE, MUCH, Text, assumed, check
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
RISK_ONLY_RANKS = Text("the risk is not a real volume. The customers share that demand, so the ranking is not affected")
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
    "(Gargano and Pianese, 2000). To use your own, set BREAK_RATE or give your break records."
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
RATES_BY_MATERIAL = assumed(
    "{count} [pipe has|pipes have] no break rate of [its|their] own, and [takes|take] that of [its|their] material "
    "from RATE_BY_MATERIAL. For your own rates, give your break records."
)
TABLE_HAS_PRIORITY = check(
    "{parameter} is set to {value:g}, but {table} has priority. So that value counts only for the pipes that the table "
    "does not cover. To use it for all pipes, clear {table}."
)
PAPERS_ASSUMPTIONS = assumed(
    "The assumptions that you did not set are those of the papers, which give far more minutes without water than "
    "utilities record. For realistic figures, set PRESET to 'Typical utility'."
)
FILE_OVERRIDDEN = check(
    "The assumptions file gives {names}, but this run sets [it|them] back to the preset's [value|values]. A saved "
    "model or batch does that if only its file was changed. To use the file, give [it|them] the file's [value|values].",
    MUCH,
)
PRESET_OVERRIDDEN = check(
    "PRESET is 'Typical utility', but the run also sets {names:9} to the papers' values, which override it. "
    "The minutes without water may be too high. In a model or a batch, change those inputs too.",
    ALL,
)
SET_IN_THE_RUN = Text("Entered for this run")
DROPPED_FOR = Text("Not used, because '{label}' is set")
FROM_THE_FILE = Text("The file '{file}'")
ASSUMPTIONS_UNREADABLE = Text("ASSUMPTIONS: the file '{file}' cannot be read ({reason}). Choose another, or clear it.")
ASSUMPTIONS_ARE_NO_CSV = Text("ASSUMPTIONS: the file '{file}' is a workbook. Save it as CSV, and choose that file.")
ASSUMPTIONS_LACK_COLUMNS = Text(
    "ASSUMPTIONS: the file '{file}' has no header with the columns 'parameter' and 'value'. Add that header."
)
NO_ASSUMPTIONS = Text("ASSUMPTIONS: the file '{file}' has no row with an assumption. Add one, or choose no file.")
ASSUMPTIONS_ARE_NEWER = Text(
    "ASSUMPTIONS: the row 'format' says that the file '{file}' was written by a newer Mainstay. Update the plugin."
)
ASSUMPTION_REFUSED = Text("ASSUMPTIONS: row {row} of '{file}' ('{name}') cannot be used. {complaint}")
NO_SUCH_ASSUMPTION = Text("No assumption has that name. {advice}")
DID_YOU_MEAN = Text("The most similar name is '{name}'.")
THESE_ARE_KNOWN = Text("The names are '{names}'.")
ASSUMPTION_IS_EMPTY = Text("It has no value. Enter a number.")
ASSUMPTION_REPEATED = Text("An earlier row gives it another value. Remove one of the two rows.")
TOO_MANY_CELLS = Text("A comma seems to split its value into several cells. Put the value in double quotes.")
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
