"""Every result field. The outputs, styles, help and reference are all made from these."""

from __future__ import annotations

from typing import NamedTuple


class Field(NamedTuple):
    """A result field, with the words and the map scale that show it."""

    alias: str  # a field with a scale also gives this name to its style
    unit: str
    meaning: str
    scale: str = ""  # the name of its map scale in scales.py
    combine: str = "max"  # for a feature that was split: max, min, sum, mean, product, longest, or known (the largest)
    type: str = "real"  # real, integer or text
    null: str = "no value"  # what NULL means on its map


_P = "probability"
PRESSURE = "m of water"

FIELDS: dict[str, Field] = {
    "reach": Field(
        "Reachability", _P, "The probability that the junction is connected to a source at a given moment.", "nines"
    ),
    "reach_err": Field(
        "Reachability error",
        _P,
        "The largest possible error in the reachability. If the reachability was found by sampling, this is a 95% "
        "limit.",
    ),
    "avail": Field(
        "Availability",
        _P,
        "The share of the time in which the pipe or the equipment is in service.",
        "nines",
        "product",
    ),
    "imp_birn": Field(
        "Share cut off",
        "0 to 1",
        "The share of the demand that loses its connection to a source while this pipe or equipment is out of service. "
        "It is also known as Birnbaum importance.",
        "importance",
    ),
    "imp_conn": Field(
        "Importance for connectivity",
        "0 to 1",
        "How much less likely it is that every demand junction is connected while this pipe or equipment is out of "
        "service.",
        "importance",
    ),
    "nsr": Field(
        "Nodal supply reliability (NSR)",
        "0 to 1",
        "The probability that the junction is connected to a source, times the share of its demand that it gets, by "
        "default at the peak hour.",
        "nines",
    ),
    "nsr_m1": Field(
        "NSR with one link out",
        "0 to 1",
        "The junction's supply reliability with one pipe, pump or valve closed, averaged over all of them.",
        "nines",
    ),
    "hours_out": Field(
        "NSR shortfall as hours",
        "h a year",
        "What the supply reliability lacks, as hours of a year: 0.999 gives 8.8 hours. It includes low pressure, and "
        "assumes that the analysed hour lasts all year. It is not the time without water.",
        "hours",
    ),
    "imp_hyd": Field(
        "Hydraulic importance",
        "0 to 1",
        "The share of the network's delivery that is lost while this pipe or equipment is out of service. It is "
        "negative if closing it helps.",
        "importance",
    ),
    "lost_lps": Field(
        "Flow lost during an outage",
        "l/s",
        "The flow that is not delivered while this pipe or equipment is out of service, by default at the peak hour.",
        "amount",
    ),
    "risk_m3y": Field(
        "Risk",
        "m³ a year",
        "The water that customers are expected to miss in a year because this pipe or equipment fails: failures a "
        "year times the loss from each.",
        "amount",
        "sum",
    ),
    "risk_rank": Field(
        "Risk rank",
        "rank",
        "The pipe with the highest risk has rank 1. Equal risks share a rank. Equipment has a ranking of its own.",
        "",
        "min",
        "integer",
    ),
    "lost_m3": Field(
        "Volume lost per break",
        "m³",
        "The water that customers miss through one failure, during the repair and while the tanks refill.",
        "amount",
        "mean",
    ),
    "cust_off": Field(
        "Customers off",
        "a break",
        "The average number of customers who are without water after one failure.",
        "amount",
        "mean",
    ),
    "cust_min": Field(
        "Customer minutes",
        "a year",
        "The minutes without water that this pipe or equipment causes in a year, added up over all customers.",
        "amount",
        "sum",
    ),
    "grace_h": Field(
        "Time until others lose water",
        "h",
        "The hours from the break until a customer who is not cut off loses water, for example because a tank runs "
        "empty. It is for the worst time of day, and is empty if this does not happen within the repair time.",
        "grace",
        "min",
        null="nobody else loses water",
    ),
    "off_min": Field(
        "Minutes without water",
        "a year",
        "The minutes in a year for which the junction is expected to have no water because of pipe breaks.",
        "amount",
    ),
    "off_n": Field(
        "Interruptions",
        "a year",
        "How many times in a year the junction is expected to lose its water because of pipe breaks.",
        "amount",
    ),
    "off_eq_min": Field(
        "Minutes caused by equipment",
        "a year",
        "The minutes in a year for which the junction is expected to have no water because a pump, a control valve or "
        "a source fails.",
        "amount",
    ),
    "short_m3y": Field(
        "Volume that a junction misses",
        "m³ a year",
        "The water that the junction is expected to miss in a year, through pipe breaks and equipment failures "
        "together.",
        "amount",
    ),
    "low_m3y": Field(
        "Shortfall without any failure",
        "m³ a year",
        "The water that the junction misses in a year although nothing has failed, usually because of low pressure. "
        "It is scaled up from the model's first day, and is not part of any risk.",
        "amount",
    ),
    "main_cause": Field(
        "Main cause",
        "id",
        "The pipe whose breaks cause most of the junction's minutes without water. If no pipe causes any, it is the "
        "pipe or equipment that costs the junction the most water.",
        type="text",
    ),
    "fdv": Field(
        "Fraction of delivered volume (FDV)",
        "0 to 1",
        "The volume of water that the junction gets, as a share of the volume that it asks for.",
        "nines",
    ),
    "fdd": Field(
        "Fraction of delivered demand (FDD)",
        "0 to 1",
        "The share of the time in which the junction gets enough water. By default, enough is 90% of its demand.",
        "nines",
    ),
    "fdq": Field(
        "Fraction of delivered quality (FDQ)",
        "0 to 1",
        "The share of the time in which the water at the junction meets the quality limit, which by default is a "
        "limit on its age.",
        "share",
    ),
    "fdv_se": Field(
        "FDV standard error",
        "0 to 1",
        "The uncertainty of the fraction of delivered volume that comes from simulating a limited number of days.",
    ),
    "fdd_se": Field(
        "FDD standard error",
        "0 to 1",
        "The uncertainty of the fraction of delivered demand that comes from simulating a limited number of days.",
    ),
    "fdq_se": Field(
        "FDQ standard error",
        "0 to 1",
        "The uncertainty of the fraction of delivered quality that comes from simulating a limited number of days.",
    ),
    "hpi": Field(
        "Hydraulic performance (HPI)",
        "0 to 1",
        "The share of its daily demand that the junction gets on average, when nothing has failed.",
        "nines",
    ),
    "hri": Field(
        "Hydraulic reliability (HRI)",
        _P,
        "The share of days on which the junction gets enough water under random demand, when nothing has failed.",
        "share",
    ),
    "ori": Field(
        "Overall reliability (ORI)",
        _P,
        "The share of days on which the junction gets enough water, with random demand and failures. This is the "
        "lower end of its range.",
        "share",
    ),
    "ori_hi": Field(
        "ORI, upper end",
        _P,
        "The overall reliability if the junction had enough water in all the cases of several failures that were not "
        "simulated.",
        "share",
    ),
    "ori_se": Field(
        "ORI standard error",
        _P,
        "The uncertainty of the overall reliability that comes from simulating a limited number of days and failures.",
    ),
    "hri_net": Field(
        "Network HRI during its outage",
        _P,
        "The share of days on which the network delivers enough water while this pipe or equipment is out of service.",
        "share",
        "min",
    ),
    "hri_days": Field(
        "Days simulated for its outage",
        "days",
        "The number of random days that were simulated with this pipe or equipment out of service.",
        "",
        "min",
        "integer",
    ),
    "role": Field(
        "Role in the graph",
        "",
        "A pipe is in a tree (a dead-end branch), a bridge (the only link to a looped part), a block (a looped part) "
        "or an island (no source). A junction in a block is a connection (to another part), a path node (at a "
        "branching) or an inner node.",
        "role",
        "longest",
        "text",
    ),
    "block_id": Field(
        "Block",
        "id",
        "The number of the looped part of the network that the pipe belongs to.",
        "groups",
        "longest",
        "integer",
    ),
    "path_id": Field(
        "Path element",
        "id",
        "The number of the run of pipes that the pipe belongs to. A run goes from one branching to the next, within a "
        "looped part.",
        "groups",
        "longest",
        "integer",
    ),
    "hang_lps": Field(
        "Demand that depends on it",
        "l/s",
        "The mean demand that can be reached only through this pipe. It is given for bridges and for pipes in "
        "dead-end branches.",
        "amount",
        "known",
    ),
    "cut_order": Field(
        "Smallest cut",
        "components",
        "The smallest number of pipes or equipment, this one included, that must fail together to cut off a junction. "
        "A value of 1 is a single point of failure.",
        "order",
        "min",
        "integer",
        "in no small cut",
    ),
    "p_supply": Field(
        "Probability of sufficient supply",
        _P,
        "The probability that the pipes in service can carry all the junction's demand. If the search ran out of "
        "time, the true value is at least this high.",
        "nines",
    ),
    "p_sup_hi": Field(
        "Sufficient supply, upper bound", _P, "The true probability of sufficient supply is at most this high.", "nines"
    ),
    "capacity": Field(
        "Capacity",
        "l/s",
        "The largest flow that the pipe, pump or valve can carry. It is empty if there is no limit.",
        "",
        "min",
    ),
    "essential": Field(
        "Essential",
        "0 or 1",
        "It is 1 if the demands cannot all be met without this pipe, pump or valve, and otherwise 0.",
        "flag",
        "max",
        "integer",
    ),
    "segment": Field(
        "Shut-off segment",
        "id",
        "The number of the segment that the feature lies in. A segment is the part of the network between isolation "
        "valves. A divided pipe takes the segment of its longest section.",
        "groups",
        "longest",
        "integer",
    ),
    "n_valves": Field(
        "Valves to close", "valves", "The number of isolation valves around the segment.", "amount", "max", "integer"
    ),
    "shut_lps": Field(
        "Demand shut off",
        "l/s",
        "The mean demand that is cut off when the segment is shut off, both inside it and downstream.",
        "amount",
    ),
    "inside_lps": Field("Demand inside", "l/s", "The mean demand inside the segment.", "amount"),
    "below_lps": Field(
        "Demand downstream",
        "l/s",
        "The mean demand outside the segment that also loses its supply when the segment is shut off.",
        "amount",
    ),
    "fail_lps": Field(
        "Extra demand lost if it sticks",
        "l/s",
        "The largest extra demand that a shut-off cuts off if this valve cannot be closed.",
        "amount",
    ),
    "shut_state": Field(
        "State in the shut-off",
        "",
        "The state is inside (between the closed valves), downstream (cut off beyond them), drained (loses its water "
        "later) or low pressure.",
        "shut",
        "longest",
        "text",
        "not affected",
    ),
    "from_h": Field(
        "Affected after",
        "h",
        "The hours from the start of the shut-off until the junction or the customer reaches its state.",
    ),
    "low_from_h": Field(
        "Low pressure after",
        "h",
        "The hours from the start of the shut-off until the pressure is too low. It is empty if the water is off at "
        "once.",
    ),
    "dry_min": Field(
        "Time without water",
        "min",
        "The minutes for which this shut-off or event leaves the junction or the customer without water.",
    ),
    "last_h": Field(
        "Hours until the water is lost",
        "h",
        "The hours from the start of the event until the junction or the customer has no water. It is 0 if the water "
        "is off at once, and empty if it lasts.",
        "lasting",
        "min",
        null="not lost in this event",
    ),
    "least_m": Field(
        "Lowest pressure",
        PRESSURE,
        "The lowest pressure at the junction during the event. It needs a hydraulic model.",
    ),
    "fire_ok": Field(
        "Passes the fire flow test",
        "0 or 1",
        "A hydrant passes if it can give the needed flow while it and every customer keep the required pressure.",
        "pass",
        "min",
        "integer",
        "not tested",
    ),
    "fire_lps": Field(
        "Available fire flow",
        "l/s",
        "The most that can be drawn at the hydrant while it and every customer keep the required pressure. The search "
        "stops at 10,000 l/s.",
        "fire",
        "min",
        null="not tested",
    ),
    "fire_need": Field("Needed fire flow", "l/s", "The flow against which the hydrant was tested."),
    "fire_limit": Field(
        "Limited by",
        "id",
        "The junction that first falls to the required pressure as the flow grows. If that is the hydrant itself, it "
        "is the id of the hydrant or of its junction.",
        "",
        "longest",
        "text",
    ),
    "fire_neck": Field(
        "Bottleneck",
        "id",
        "The pipe, valve or pump in which the needed flow loses the most pressure on its way to the hydrant.",
        "",
        "longest",
        "text",
    ),
    "static_m": Field("Pressure without a fire", PRESSURE, "The pressure at the tested hour, with no fire."),
    "resid_m": Field("Residual pressure", PRESSURE, "The pressure at the hydrant while it gives its available flow."),
    "fire_hours": Field(
        "Time without fire flow",
        "h a year",
        "The hours in an average year in which a pipe break keeps the hydrant from giving the needed flow. It is "
        "empty for a hydrant that fails even without a break.",
        "hours",
        null="fails anyway, or not tested",
    ),
    "fire_off": Field(
        "Hydrants that depend on it",
        "",
        "The number of hydrants that pass the test, but fail while this pipe is shut off.",
        "count",
        "max",
        "integer",
    ),
    "must_close": Field(
        "Must be closed",
        "0 or 1",
        "It is 1 if the valve must be closed, because water can come from its other side. It is 0 if the other side "
        "loses its supply anyway.",
        "close",
        "max",
        "integer",
    ),
    "cause_min": Field(
        "Minutes caused",
        "a year",
        "The minutes in a year for which breaks of this pipe leave the junction without water.",
        "amount",
        "sum",
        null="none",
    ),
    "cause_n": Field(
        "Interruptions caused",
        "a year",
        "How many times in a year a break of this pipe leaves the junction without water.",
        "",
        "sum",
    ),
    "cause_part": Field(
        "Share of the minutes",
        "0 to 1",
        "The share of the junction's minutes without water that this pipe causes.",
        "importance",
        "sum",
    ),
    "break_rate": Field(
        "Break rate",
        "per km and year",
        "The expected number of breaks per km of pipe in a year. The other analyses read this field.",
        "amount",
    ),
    "rate_lo": Field(
        "Break rate, low",
        "per km and year",
        "The lower end of the range that holds the true break rate with 90% probability. It is empty without break "
        "records.",
    ),
    "rate_hi": Field(
        "Break rate, high",
        "per km and year",
        "The upper end of the range that holds the true break rate with 90% probability. It is empty without break "
        "records.",
    ),
    "ageing": Field(
        "Ageing",
        "% a year",
        "How fast the break rate of this material grows, according to the break records. It is empty without them. "
        "The renewal plan reads this field.",
    ),
    "ageing_se": Field("Ageing standard error", "% a year", "The uncertainty of the ageing, as a standard error."),
    "n_breaks": Field(
        "Breaks on record",
        "breaks",
        "The number of recorded breaks on this pipe, in the years that were used.",
        "amount",
        "sum",
        "integer",
    ),
    "plan_year": Field(
        "Year of renewal",
        "year",
        "The year in which the plan renews the pipe. It is empty if the pipe is not in the plan.",
        "years",
        "min",
        "integer",
        "not renewed",
    ),
    "plan_job": Field(
        "Job",
        "id",
        "The number of the job, which is a group of neighbouring pipes that are renewed together. If sites have a "
        "cost, each site is one job.",
        "groups",
        "longest",
        "integer",
    ),
    "plan_cost": Field(
        "Cost of renewal",
        "money",
        "The cost of renewing the pipe, including its share of the cost of the site.",
        "amount",
        "sum",
    ),
    "benefit": Field(
        "Benefit of renewal",
        "money",
        "What the renewal saves in repairs and undelivered water over the years, discounted to the start of the plan.",
        "amount",
        "sum",
    ),
    "rate_after": Field(
        "Break rate after the plan",
        "per km and year",
        "The break rate of a new pipe if the plan renews this one, and otherwise today's rate.",
        "amount",
    ),
    "due_year": Field(
        "Year due",
        "year",
        "The first year in which keeping the main costs more than a new one. A main that is overdue has the first "
        "year of the plan. It is empty if the main is not due within 200 years.",
        "due",
        "min",
        "integer",
        "not due, or no main",
    ),
    "risk_score": Field(
        "Risk score",
        "rank",
        "The likelihood class times the consequence class, from 1 to 25. It has the colours of the risk matrix.",
        "score",
        type="integer",
        null="no main",
    ),
    "lof": Field(
        "Likelihood class",
        "rank",
        "The class of the main's break rate, from 1 for the lowest to 5 for the highest.",
        "five",
        type="integer",
        null="no main",
    ),
    "cof": Field(
        "Consequence class",
        "rank",
        "The class of the cost of one break, from 1 for the lowest to 5 for the highest.",
        "five",
        type="integer",
        null="no main",
    ),
    "cost_break": Field(
        "Cost of one break",
        "money",
        "All that one break costs: the repair, the undelivered water, and the harm to the surroundings.",
        "amount",
    ),
    "rate_used": Field(
        "Break rate in the plan", "per km and year", "The break rate in the first year of the plan.", "amount"
    ),
    "price_new": Field(
        "Price of a new pipe",
        "money",
        "What it would cost to renew the main, whether the plan does so or not. The cost of a site is not included.",
        combine="sum",
    ),
    "confidence": Field(
        "Confidence",
        "0 to 1",
        "How often the job stays in the plan when the break rates vary within their uncertainty.",
        "confidence",
    ),
    "wait_cost": Field(
        "Cost of waiting five years",
        "money",
        "What it costs to do the job five years later, in today's money. It is negative where waiting is cheaper.",
        combine="sum",
    ),
    "early_cost": Field(
        "Cost of being early",
        "money",
        "What it costs to do the job in its year of the plan and not in the year when it is due, in today's money.",
        combine="sum",
    ),
    "leak_saved": Field(
        "Leakage saved",
        "money",
        "The worth of the leakage that the job saves over the years, discounted to the start of the plan.",
        combine="sum",
    ),
    "save_m3y": Field(
        "Risk saved by exercising",
        "m³ a year",
        "How much the risk would fall if this valve were certain to close. It is empty unless you give the "
        "probability that valves stick.",
        "amount",
    ),
    "stuck_m3y": Field(
        "Risk added while stuck",
        "m³ a year",
        "How much the risk rises while this valve cannot be closed, and all the others can.",
        "amount",
    ),
    "save_rank": Field(
        "Rank for exercising",
        "rank",
        "The valve to exercise first has rank 1. Valves are ranked by the risk that exercising saves, and then by the "
        "risk that they add while stuck.",
        "",
        "min",
        "integer",
    ),
    "save_min": Field(
        "Customer minutes saved",
        "a year",
        "The minutes without water that the job saves in a year at today's break rates, added up over all customers.",
        "amount",
        "sum",
    ),
    "change": Field(
        "Change", "", "Whether the job was added, dropped or moved to another year.", "change", "longest", "text"
    ),
    "problem": Field("Problem", "", "The kind of problem that was found.", "problem", "longest", "text"),
}

# `compare` writes after minus before for each of these, under a name that fits a shapefile.
HIGHER_IS_BETTER = ("reach", "nsr", "nsr_m1", "fdv", "fdd", "fdq", "hpi", "hri", "ori", "p_supply", "avail", "hri_net")
LOWER_IS_BETTER = (
    *("hours_out", "risk_m3y", "imp_hyd", "imp_birn", "imp_conn", "lost_lps", "shut_lps", "break_rate"),
    *("off_min", "off_n", "short_m3y", "lost_m3", "cust_off", "cust_min"),
)
DIFFERENCES = {name: f"d_{name}"[:10] for name in (*HIGHER_IS_BETTER, *LOWER_IS_BETTER)}
CHANGED = {change: name for name, change in DIFFERENCES.items()}  # the field that each is the change of
# The fields whose lowest value is the worst, or the most urgent. Lists and labels begin with that.
LOWEST_FIRST = (
    *HIGHER_IS_BETTER,
    *("grace_h", "last_h", "cut_order", "plan_year", "due_year", "fire_ok", "fire_lps"),
)
FIELDS.update(
    {
        change: Field(
            f"Change in {FIELDS[name].alias}",
            FIELDS[name].unit,
            f"The value of the field {name} after the change, minus its value before.",
            "gain" if name in HIGHER_IS_BETTER else "loss",
        )
        for name, change in DIFFERENCES.items()
    }
)
