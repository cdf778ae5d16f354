"""Every result field and returned number, declared once. Sinks, write-back, styles, help and docs draw on this."""

from __future__ import annotations

from typing import NamedTuple


class Field(NamedTuple):
    alias: str
    unit: str
    meaning: str
    scale: str = ""  # the name of its map scale in scales.py
    combine: str = "max"  # for a feature that was split: max, min, sum, mean, product, longest, or known (the largest)
    type: str = "real"  # real, integer or text
    null: str = "no value"  # what NULL means on its map


_P = "probability"

FIELDS: dict[str, Field] = {
    "reach": Field("Reachability", _P, "The junction is connected to a source.", "nines"),
    "reach_err": Field(
        "Reachability error", _P, "The most by which reach can be off; a 95% limit where it was sampled."
    ),
    "avail": Field("Availability", _P, "The component is in service.", "nines", "product"),
    "imp_birn": Field(
        "Birnbaum importance",
        "0 to 1",
        "The derivative of demand-weighted mean reachability by the component's availability.",
        "importance",
    ),
    "imp_conn": Field(
        "Importance for connectivity",
        "0 to 1",
        "The derivative of connectivity by the component's availability.",
        "importance",
    ),
    "nsr": Field(
        "Nodal supply reliability (NSR)",
        "0 to 1",
        "Reachability times the share of demand delivered (Deuerlein et al. 2009, eq. 7a).",
        "nines",
    ),
    "nsr_m1": Field(
        "NSR with one link out", "0 to 1", "The mean of NSR over the removal of each link in turn (eq. 7b).", "nines"
    ),
    "hours_out": Field(
        "NSR shortfall as hours",
        "h a year",
        "(1 − nsr) × 8760, as if the load case lasted all year. Low pressure counts in it, so it is not time without "
        "water: see off_min.",
        "hours",
    ),
    "imp_hyd": Field(
        "Hydraulic importance",
        "0 to 1",
        "The share of the intact delivery lost with this component out (eq. 9). Negative where its closure helps.",
        "importance",
    ),
    "lost_lps": Field(
        "Delivery lost", "l/s", "The flow not delivered with this component out, at the load case.", "amount"
    ),
    "risk_m3y": Field(
        "Risk",
        "m³ a year",
        "The expected volume that this component's failures leave undelivered.",
        "amount",
        "sum",
    ),
    "risk_rank": Field(
        "Risk rank",
        "rank",
        "1 for the pipe with the highest risk; equal risks share a rank. The equipment is ranked apart.",
        "",
        "min",
        "integer",
    ),
    "lost_m3": Field(
        "Volume lost by a break",
        "m³",
        "What one failure leaves undelivered, through its repair and the recovery.",
        "amount",
        "mean",
    ),
    "cust_off": Field(
        "Customers off",
        "a break",
        "The customers whom one failure leaves without water.",
        "amount",
        "mean",
    ),
    "cust_min": Field(
        "Customer minutes",
        "a year",
        "The minutes without water that this component's failures cause, summed over the customers.",
        "amount",
        "sum",
    ),
    "grace_h": Field(
        "Grace before others go dry",
        "h",
        "The hours until a customer who is not cut off loses water, from the worst start. NULL if none does within "
        "the repair time.",
        "grace",
        "min",
        null="nobody else goes dry",
    ),
    "off_min": Field(
        "Minutes without water", "a year", "The expected time without water through pipe breaks.", "amount"
    ),
    "off_n": Field("Interruptions", "a year", "The expected interruptions through pipe breaks.", "amount"),
    "off_eq_min": Field(
        "Minutes off by equipment",
        "a year",
        "The expected time without water through failures of pumps, control valves and sources.",
        "amount",
    ),
    "short_m3y": Field(
        "Volume lost to failures",
        "m³ a year",
        "The expected volume not delivered here, through pipes and equipment together.",
        "amount",
    ),
    "low_m3y": Field(
        "Volume short when intact",
        "m³ a year",
        "The volume not delivered here with nothing out, at the rate of the model's first day. It is in no risk.",
        "amount",
    ),
    "main_cause": Field(
        "Main cause",
        "id",
        "The pipe that takes the most minutes from the junction; if none takes any, whatever takes the most water.",
        type="text",
    ),
    "fdv": Field(
        "Fraction of delivered volume (FDV)",
        "0 to 1",
        "Volume delivered over volume asked for (Ostfeld et al. 2002, eq. 2).",
        "nines",
    ),
    "fdd": Field(
        "Fraction of delivered demand (FDD)",
        "0 to 1",
        "The share of time with at least DEMAND_FACTOR of the demand delivered (eq. 3).",
        "nines",
    ),
    "fdq": Field(
        "Fraction of delivered quality (FDQ)",
        "0 to 1",
        "The share of time that the water meets the quality criterion (eq. 4).",
        "share",
    ),
    "fdv_se": Field("FDV standard error", "0 to 1", "The standard error of fdv."),
    "fdd_se": Field("FDD standard error", "0 to 1", "The standard error of fdd."),
    "fdq_se": Field("FDQ standard error", "0 to 1", "The standard error of fdq."),
    "hpi": Field(
        "Hydraulic performance (HPI)",
        "0 to 1",
        "The mean share of a day's demand delivered by the intact network (Gargano and Pianese 2000, eq. 1).",
        "nines",
    ),
    "hri": Field(
        "Hydraulic reliability (HRI)",
        _P,
        "The share of days with HPI above the threshold, network intact (eq. 4).",
        "share",
    ),
    "ori": Field(
        "Overall reliability (ORI)",
        _P,
        "HRI weighted over the failure conditions (eq. 10). The true value lies up to ORI_GAP higher.",
        "share",
    ),
    "ori_hi": Field("ORI, upper end", _P, "ori plus ORI_GAP.", "share"),
    "ori_se": Field("ORI standard error", _P, "The sampling error of ori, from the days and the conditions."),
    "hri_net": Field(
        "Network HRI with this out",
        _P,
        "The share of days with network HPI above the threshold while this component is out.",
        "share",
        "min",
    ),
    "hri_days": Field(
        "Days behind hri_net",
        "days",
        "The number of random days simulated with this component out.",
        "",
        "min",
        "integer",
    ),
    "role": Field(
        "Role in the graph",
        "",
        "For a pipe: tree, bridge, block or island. For a junction: tree, bridge, connection, path, inner or island.",
        "role",
        "longest",
        "text",
    ),
    "block_id": Field("Block", "id", "The looped block that holds the pipe.", "groups", "longest", "integer"),
    "path_id": Field(
        "Path element",
        "id",
        "The unbranched run of pipes within a block that holds the pipe.",
        "groups",
        "longest",
        "integer",
    ),
    "hang_lps": Field(
        "Demand that hangs on it", "l/s", "The mean demand beyond a bridge or a tree pipe.", "amount", "known"
    ),
    "cut_order": Field(
        "Smallest cut",
        "components",
        "The size of the smallest minimal cut that holds the pipe: 1 is a single point of failure.",
        "order",
        "min",
        "integer",
        "in no small cut",
    ),
    "p_supply": Field(
        "Probability of sufficient supply",
        _P,
        "The junction is connected and not behind a bottleneck; the certified lower bound where the search was cut "
        "short.",
        "nines",
    ),
    "p_sup_hi": Field("Sufficient supply, upper bound", _P, "The certified upper bound of p_supply.", "nines"),
    "capacity": Field("Capacity", "l/s", "The flow that the link may carry; NULL is unlimited.", "", "min"),
    "essential": Field(
        "Essential", "0 or 1", "1 if the demands cannot all be met without this link.", "flag", "max", "integer"
    ),
    "segment": Field(
        "Shut-off segment",
        "id",
        "The segment that holds the feature, or its longest part.",
        "groups",
        "longest",
        "integer",
    ),
    "n_valves": Field("Valves to close", "valves", "The valves that bound the segment.", "amount", "max", "integer"),
    "shut_lps": Field(
        "Demand shut off",
        "l/s",
        "The mean demand cut off when the segment is shut, inside it and downstream.",
        "amount",
    ),
    "inside_lps": Field("Demand inside", "l/s", "The mean demand within the segment.", "amount"),
    "below_lps": Field(
        "Demand downstream", "l/s", "The mean demand outside the segment that its shut-off cuts off.", "amount"
    ),
    "fail_lps": Field(
        "Added if it fails to close",
        "l/s",
        "The most demand that this valve's failure to close adds to a shut-off.",
        "amount",
    ),
    "shut_state": Field(
        "State in the shut-off",
        "",
        "inside or downstream, if it is off at once; drained, if it goes dry later; or low pressure.",
        "shut",
        "longest",
        "text",
        "not affected",
    ),
    "from_h": Field("From", "h", "The hours from the shut-off until it is in that state."),
    "low_from_h": Field("Low pressure from", "h", "The hours until it loses pressure, if it is not off at once."),
    "dry_min": Field("Without water", "min", "Its time without water through this break."),
    "must_close": Field(
        "Must be closed",
        "0 or 1",
        "1 for a valve with water behind it; 0 for one that leads only to what goes dry anyway.",
        "close",
        "max",
        "integer",
    ),
    "cause_min": Field(
        "Minutes caused",
        "a year",
        "The minutes without water that this pipe's breaks bring the junction.",
        "amount",
        "sum",
        null="none",
    ),
    "cause_n": Field(
        "Interruptions caused", "a year", "The interruptions that this pipe's breaks bring the junction.", "", "sum"
    ),
    "cause_part": Field(
        "Share of the minutes", "0 to 1", "This pipe's share of the junction's minutes.", "importance", "sum"
    ),
    "break_rate": Field(
        "Break rate", "per km and year", "The expected breaks; every analysis reads this field.", "amount"
    ),
    "rate_lo": Field(
        "Break rate, low", "per km and year", "The lower end of the rate's 90% interval; NULL without records."
    ),
    "rate_hi": Field(
        "Break rate, high", "per km and year", "The upper end of the rate's 90% interval; NULL without records."
    ),
    "ageing": Field(
        "Ageing", "% a year", "The fitted growth of the rate, by material; NULL without records. The plan reads it."
    ),
    "ageing_se": Field("Ageing standard error", "% a year", "The standard error of ageing."),
    "n_breaks": Field(
        "Breaks on record", "breaks", "The matched breaks in the years used.", "amount", "sum", "integer"
    ),
    "plan_year": Field(
        "Year of renewal",
        "year",
        "The year of the plan in which the pipe is renewed, if any.",
        "years",
        "min",
        "integer",
        "not renewed",
    ),
    "plan_job": Field(
        "Job",
        "id",
        "The group of neighbouring pipes renewed together; with SITE_COST, the whole site.",
        "groups",
        "longest",
        "integer",
    ),
    "plan_cost": Field(
        "Cost of renewal",
        "money",
        "What renewing it costs, with its share of the site.",
        "amount",
        "sum",
    ),
    "benefit": Field(
        "Benefit of renewal",
        "money",
        "The present value of the undelivered water and the repairs that the planned renewal avoids.",
        "amount",
        "sum",
    ),
    "rate_after": Field(
        "Break rate after the plan", "per km and year", "A new pipe's rate where renewed, else today's.", "amount"
    ),
    "save_m3y": Field(
        "Risk saved if sure",
        "m³ a year",
        "What making the valve sure to close would save. NULL without VALVE_FAILURE or p_close.",
        "amount",
    ),
    "stuck_m3y": Field(
        "Risk added while stuck", "m³ a year", "What the valve adds while it alone cannot be closed.", "amount"
    ),
    "save_rank": Field(
        "Rank", "rank", "1 for the valve to exercise first: by save_m3y, then by stuck_m3y.", "", "min", "integer"
    ),
    "save_min": Field(
        "Customer minutes saved", "a year", "By a job, at today's rates and summed over the customers.", "amount", "sum"
    ),
    "problem": Field("Problem", "", "The kind of problem.", "problem", "longest", "text"),
}

# `compare` writes after minus before for each of these, under a name that fits a shapefile.
HIGHER_IS_BETTER = ("reach", "nsr", "nsr_m1", "fdv", "fdd", "fdq", "hpi", "hri", "ori", "p_supply", "avail", "hri_net")
LOWER_IS_BETTER = (
    *("hours_out", "risk_m3y", "imp_hyd", "imp_birn", "imp_conn", "lost_lps", "shut_lps", "break_rate"),
    *("off_min", "off_n", "short_m3y", "lost_m3", "cust_off", "cust_min"),
)
DIFFERENCES = {name: f"d_{name}"[:10] for name in (*HIGHER_IS_BETTER, *LOWER_IS_BETTER)}
CHANGED = {change: name for name, change in DIFFERENCES.items()}  # the field that each is the change of
FIELDS.update(
    {
        change: Field(
            f"Change in {FIELDS[name].alias}",
            FIELDS[name].unit,
            f"{name} after, minus before.",
            "gain" if name in HIGHER_IS_BETTER else "loss",
        )
        for name, change in DIFFERENCES.items()
    }
)

NUMBERS: dict[str, str] = {
    "CONNECTIVITY": "Probability that every demand junction is connected to a source",
    "MEAN_REACH": "Mean reachability, weighted by demand",
    "ERROR_BOUND": "The most by which a probability can be off",
    "CONNECTIVITY_FED": "Connectivity without the islands",
    "MEAN_REACH_FED": "Mean reachability without the islands",
    "ALL_TERMINAL": "Probability that all nodes, sources too, are connected to each other",
    "K_TERMINAL": "Probability that all the chosen junctions are supplied together",
    "R_HS": "Network reliability: the mean NSR",
    "R_HS_M1": "Network reliability with one link out",
    "R_HS_FED": "Network reliability without the islands",
    "LOAD_HOUR": "The load case, in hours from the start of the model",
    "SHORT_NODES": "Demand junctions short of pressure in the intact network",
    "UNSOLVED": "Cases that EPANET could not solve",
    "RISK": "Expected volume undelivered through pipe breaks (m³ a year)",
    "RISK_EQUIPMENT": "Expected volume undelivered through equipment (m³ a year)",
    "MINUTES_LOST": "Minutes without water through pipe breaks, a customer and year",
    "MINUTES_LOST_LONG": "The part of those minutes that is in long interruptions",
    "MINUTES_LOST_EQUIPMENT": "Minutes without water through equipment, a customer and year",
    "INTERRUPTIONS": "Interruptions through pipe breaks, a customer and year",
    "CUSTOMER_COUNT": "Customers whom a source reaches",
    "FDV": "Fraction of delivered volume, mean over demand junctions",
    "FDD": "Fraction of delivered demand, mean over demand junctions",
    "FDQ": "Fraction of delivered quality, mean over demand junctions",
    "FDV_SE": "Standard error of FDV",
    "FDD_SE": "Standard error of FDD",
    "FDQ_SE": "Standard error of FDQ",
    "FDV_FED": "FDV without the islands",
    "FDD_FED": "FDD without the islands",
    "HRI_NET": "Share of good days for the intact network",
    "ORI_NET": "Overall reliability of the network, lower end",
    "ORI_SE": "Standard error of ORI_NET",
    "A_TOTAL": "Probability that every component is in service",
    "ORI_GAP": "Probability of the failure conditions left out",
    "TREE_PIPES": "Pipes in the forest",
    "BRIDGES": "Pipes that are bridges",
    "BLOCKS": "Looped blocks",
    "PATH_ELEMENTS": "Path elements",
    "CONNECTION_NODES": "Connection nodes",
    "EXACT": "Probability that the target is connected to a source",
    "LOWER": "Esary-Proschan lower bound, if every cut is listed",
    "UPPER": "Esary-Proschan upper bound, if every path is listed",
    "PATHS": "Minimal paths listed",
    "CUTS": "Minimal cuts listed",
    "COMPLETE": "1 if no list or search was cut off, else 0",
    "BORDERLINE": "The component reliability p at which R(p) = p",
    "BORDERLINE_UPPER": "The same for the upper bound",
    "POLYNOMIAL": "The reliability polynomial R(p)",
    "SINGLE_POINTS": "Pipes that are single points of failure",
    "PROBABILITY": "Probability that all demands are met",
    "PROBABILITY_FED": "The same without the islands",
    "PROBABILITY_LOWER": "Certified lower bound of PROBABILITY",
    "PROBABILITY_UPPER": "Certified upper bound of PROBABILITY",
    "CONFIGURATIONS": "Minimal feasible configurations, on a small network",
    "SEGMENTS": "Shut-off segments",
    "VALVES_TO_CLOSE": "Valves that must be closed",
    "CUSTOMERS_INSIDE": "Customers off inside the shut-off",
    "CUSTOMERS_DOWNSTREAM": "Customers cut off downstream",
    "CUSTOMERS_DRAINED": "Customers who go dry later",
    "CUSTOMERS_LOW": "Customers who only lose pressure",
    "LENGTH_OFF": "Length of pipe that is off (m)",
    "DEMAND_OFF": "Mean demand that is cut off (l/s)",
    "LOST_M3": "Volume undelivered through this break (m³)",
    "GRACE_H": "Hours until a customer who is not cut off goes dry",
    "OFF_MIN": "The junction's minutes without water through pipe breaks, a year",
    "OFF_N": "The junction's interruptions through pipe breaks, a year",
    "OFF_EQ_MIN": "The junction's minutes without water through equipment, a year",
    "PROBLEMS": "Problems found",
    "MATCHED": "Break records used",
    "UNMATCHED": "Break records that match no pipe or have no date",
    "PREDATING": "Break records older than their pipe, or from when it was laid",
    "CAUGHT_10": "Back-test: share of later breaks in the worst tenth of the length",
    "CAUGHT_10_PAST": "Back-test: the same for the tenth with the most past breaks per km",
    "CAUGHT_10_OLDEST": "Back-test: the same for the oldest tenth",
    "PREDICTED_BREAKS": "Back-test: breaks predicted for the held-back years",
    "OBSERVED_BREAKS": "Back-test: breaks recorded in the held-back years",
    "FITTED_AGEING": "Fitted growth of break rates (% a year)",
    "FITTED_NEW_RATE": "Break rate of pipes under 20 years old (per km and year)",
    "RISK_BEFORE": "Risk today (m³ a year)",
    "RISK_AFTER": "Risk with the planned pipes new, or the new valves in place (m³ a year)",
    "MINUTES_BEFORE": "Minutes without water through pipe breaks today, a customer and year",
    "MINUTES_AFTER": "The same after the plan",
    "SITES": "Sites: connected stretches that are renewed in one year",
    "COST": "Cost of the plan",
    "BENEFIT": "Present value of what the plan avoids",
    "BENEFIT_OLDEST": "The same for oldest-first at the same budget; with ONLY_PAYING, at the same spending",
    "BENEFIT_MOST_BREAKS": "The same for most-breaks-first",
    "GAP": "The fraction by which the best possible plan could be better",
    "BREAKS_TODAY": "Expected breaks a year at today's rates",
    "STEADY_BUDGET": "The yearly budget at which the last year has no more breaks than today",
    "STEADY_BUDGET_LO": "The same with the fitted ageing at the low end of its 90% interval",
    "STEADY_BUDGET_HI": "The same at the high end",
    "VALVES_ADDED": "New valves in the layout",
    "WORST_BEFORE": "Mean demand that the worst shut-off cuts off today (l/s)",
    "WORST_AFTER": "The same with the new valves (l/s)",
    "RISK_RENEWED": "Risk if the new valves' money went to renewal instead (m³ a year)",
    "RISK_ALL_SURE": "Risk today if every valve were sure to close (m³ a year)",
    "PROVED": "1 if the layout is proved best on the graph, 0 if it is the best found",
    "COMPARED": "Features found in both result sets",
    "UNPAIRED": "Features found in only one",
}
