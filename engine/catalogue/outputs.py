"""The layers and tables that the algorithms give. The parameter of each is OUTPUT_ and its name in upper case."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple


class Shape(Enum):
    NONE = auto()
    POINT = auto()
    LINE = auto()
    SEVERAL_LINES = auto()
    ANY = auto()  # that of the user's own features


class Output(NamedTuple):
    label: str
    help: str
    shape: Shape
    columns: str = ""  # of a table that holds none of the user's features. They tell a later run that it is ours
    by_default: bool = True  # False: it is written only if the user asks for it


OUTPUTS = {
    "junctions": Output(
        "Junction results", "The junctions, with their own attributes and the result fields.", Shape.POINT
    ),
    "pipes": Output("Pipe results", "The pipes, with their own attributes and the result fields.", Shape.LINE),
    "equipment": Output(
        "Equipment results", "Pumps, control valves and sources as points, with the result fields.", Shape.POINT
    ),
    "valves": Output(
        "Valve results", "The isolation valves, with what each one's failure to close would add (l/s).", Shape.ANY
    ),
    "segments": Output(
        "Shut-off segments",
        "One line feature for each segment, with its valves and the demand that it cuts off (l/s).",
        Shape.SEVERAL_LINES,
        "segment n_valves length_m inside_lps below_lps shut_lps",
    ),
    "customers": Output(
        "Customer results", "The customer points, with their own attributes and the result fields.", Shape.ANY
    ),
    "problems": Output(
        "Problems",
        "One point for each problem, with a sentence that says what is wrong.",
        Shape.POINT,
        "problem layer id gap_m message",
    ),
    "sets": Output(
        "Minimal cuts and paths",
        "One row for each, drawn as its pipes. Its action 'Select these pipes' selects them.",
        Shape.SEVERAL_LINES,
        "kind number size chance members",
    ),
    "outages": Output(
        "Simulated outages",
        "Each simulated failure: its component, start and length (h), weight, and the means over its days.",
        Shape.NONE,
        "run kind id start_h hours weight day_fdv day_fdd day_fdq",
        by_default=False,
    ),
    "impacts": Output(
        "Impacts by outage and junction",
        "What one outage of each pipe, segment or device takes from each junction, in minutes and m³. It can be large.",
        Shape.NONE,
        by_default=False,
    ),
    "tradeoff": Output(
        "Repair trade-off",
        "Mean FDV, FDD and FDQ on a day with a failure, for each longest repair time (h).",
        Shape.NONE,
        "repair_h fdv fdv_se fdd fdd_se fdq fdq_se",
    ),
    "conditions": Output(
        "HRI by condition",
        "The HRI of each junction and of the network under each failure condition.",
        Shape.NONE,
        "condition chance days junction hri",
    ),
    "configurations": Output(
        "Minimal feasible configurations",
        "On a small network, each smallest set of links that meets all demands.",
        Shape.NONE,
        "number needed may_be_out",
        by_default=False,
    ),
    "jobs": Output(
        "Jobs",
        "One line feature for each job, with its year, pipes, length (m), cost, customer minutes saved and reason.",
        Shape.SEVERAL_LINES,
        "plan_job plan_year pipes length_m plan_cost benefit save_min returns reason",
    ),
    "outlook": Output(
        "Outlook by budget and year",
        "Breaks, minutes a customer, risk (m³), length renewed (m), mean age and costs, with their 90% bands.",
        Shape.NONE,
        "budget year breaks breaks_lo breaks_hi minutes minutes_lo minutes_hi risk_m3y risk_lo risk_hi renewed_m "
        "mean_age spent repairs water cost cost_lo cost_hi cost_pv",
    ),
    "new_valves": Output(
        "New valves",
        "One point for each, with its pipe and the risk that it saves. They can be added to the isolation valves.",
        Shape.POINT,
        "id pipe_id near_node candidate diam_mm saved_m3y",
    ),
    "steps": Output(
        "What each further valve buys",
        "For each number of valves: the worst shut-off (l/s), and the risk saved (m³ a year) as the search puts it, by "
        "the full analysis where that was run, and by renewal.",
        Shape.NONE,
        "valves cost worst_lps saved_m3y added_m3y full_m3y renew_m3y",
    ),
    "duplicates": Output(
        "Single feeds to duplicate",
        "The mains that are the only feed of some demand or tank, where a second main would buy more than renewal.",
        Shape.NONE,
        "id length_m cost duplicate renewal",
    ),
    "unmatched": Output(
        "Break records left out", "Each record that was not used, and why.", Shape.NONE, "record pipe date reason"
    ),
    "contours": Output("Contours", "Lines of equal value, in the unit of the field.", Shape.LINE),
}
