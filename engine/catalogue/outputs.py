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
    parameter: str = ""  # if it is not the usual one


OUTPUTS = {
    "junctions": Output("Junction results", "A copy of the junctions, with the result fields added.", Shape.POINT),
    "pipes": Output("Pipe results", "A copy of the pipes, with the result fields added.", Shape.LINE),
    "equipment": Output(
        "Equipment results",
        "The pumps, control valves, reservoirs and tanks as points, with the result fields. The field in_service is 0 "
        "for those that were left out.",
        Shape.POINT,
    ),
    "valves": Output(
        "Valve results",
        "The isolation valves, each with the extra demand that is cut off if it cannot be closed.",
        Shape.ANY,
    ),
    "segments": Output(
        "Shut-off segments",
        "One line feature for each segment, with the number of its valves and the demand that is cut off when it is "
        "shut.",
        Shape.SEVERAL_LINES,
        "segment n_valves length_m inside_lps below_lps shut_lps",
    ),
    "customers": Output("Customer results", "A copy of the customer points, with the result fields added.", Shape.ANY),
    "hydrants": Output(
        "Hydrant results",
        "A copy of the hydrants, with the result fields added. Without a layer of hydrants, it has the junctions.",
        Shape.POINT,
    ),
    "low_already": Output(
        "Low pressure without a fire",
        "One point for each junction whose customers lack the required pressure even without a fire.",
        Shape.POINT,
        "id static_m",
    ),
    "dependence": Output(
        "Hydrants by the pipes that they depend on",
        "A table with a row for each pipe and each hydrant that fails while it is shut off. It gives the hours a year "
        "for which that pipe's breaks last. It is filled only if the hydrants are tested during pipe breaks.",
        Shape.NONE,
        "pipe_id hydrant hours",
        by_default=False,
    ),
    "stations": Output(
        "Pumping stations",
        "For a power cut: one point for each station, with the most useful generator first. It has the volume "
        "(gen_m3) and the customers (gen_cust) that a generator there alone would save, and the volume that is lost if "
        "only this station has none (only_m3).",
        Shape.POINT,
        "gen_rank pumps gen_m3 gen_cust only_m3",
    ),
    "replay": Output(
        "Replay",
        "One point for each period in which a customer has no water or low pressure. You can play it with the "
        "Temporal Controller of QGIS, in which the event starts at midnight on 1 January 2000.",
        Shape.POINT,
        "id customers shut_state from_h until_h",
        by_default=False,
    ),
    "events": Output(
        "Events",
        "A table with a row for each event, in the order in which you gave them. It has the start and the length that "
        "were used, the customers who lose water (n_off), those who lose it at once "
        "(n_at_once), those who only lose pressure (n_low), the hours until the others lose it (others_h), the volume "
        "that is not delivered (missed_m3), and the least flow that a fire gets (drawn_lps).",
        Shape.NONE,
        "event start_hour duration_h n_off n_at_once n_low others_h missed_m3 drawn_lps problem",
    ),
    "problems": Output(
        "Problems",
        "One point for each problem, with a sentence that says what is wrong.",
        Shape.POINT,
        "problem layer id gap_m message",
    ),
    "values": Output(
        "How values were read",
        "A table of each distinct kind and status in your layers, with its number of features and what it was taken "
        "for. Correct a row under “Meanings of values”.",
        Shape.NONE,
        "layer field value features read_as",
        by_default=False,
    ),
    "sets": Output(
        "Minimal cuts and paths",
        "One line feature for each cut or path. Use the layer action “Select these pipes” to select its pipes.",
        Shape.SEVERAL_LINES,
        "kind number size chance members",
    ),
    "outages": Output(
        "Simulated outages",
        "A table with a row for each simulated failure: what failed, when, for how many hours, and how much was still "
        "delivered.",
        Shape.NONE,
        "run kind id start_h hours weight day_fdv day_fdd day_fdq",
        by_default=False,
    ),
    "impacts": Output(
        "Impacts by outage and junction",
        "A table of the minutes and the water that each junction loses in each outage. It can be very large.",
        Shape.NONE,
        by_default=False,
    ),
    "tradeoff": Output(
        "Repair trade-off",
        "A table with a row for each repair time that was tried. It gives the volume, the demand and the quality that "
        "are delivered on a day with a failure.",
        Shape.NONE,
        "repair_h fdv fdv_se fdd fdd_se fdq fdq_se",
    ),
    "conditions": Output(
        "Reliability under each failure",
        "A table with the share of days with enough water, for each junction and for the network, under each "
        "simulated failure.",
        Shape.NONE,
        "condition chance days junction hri",
    ),
    "configurations": Output(
        "Smallest sets of pipes that meet all demands",
        "A table of the sets of pipes and pumps that can meet all demands, and from which none can be removed. It is "
        "filled only for a small network.",
        Shape.NONE,
        "number needed may_be_out",
        by_default=False,
    ),
    "jobs": Output(
        "Jobs",
        "One line feature for each renewal job. It has the year, the pipes, the cost and the reason. Its evidence is "
        "the material, the diameter, the age, the recorded breaks, the customers, the due year and the confidence.",
        Shape.SEVERAL_LINES,
        "plan_job plan_year pipes length_m plan_cost benefit save_min returns reason due_year confidence wait_cost "
        "early_cost leak_saved material diam_mm age n_breaks broke_on customers critical rate_used cost_break lof cof",
    ),
    "changes": Output(
        "Jobs that changed",
        "For two renewal plans: one line feature for each job that was added, dropped or moved, with the reason.",
        Shape.SEVERAL_LINES,
        "change plan_job year_from year_to length_m pipes reason",
        by_default=False,
    ),
    "outlook": Output(
        "Outlook by budget and year",
        "A table with a row for each budget and year. It has the breaks, the minutes without water per customer, the "
        "risk, the length renewed, the mean age and the costs. With fitted rates it also has 90% ranges.",
        Shape.NONE,
        "budget year breaks breaks_lo breaks_hi minutes minutes_lo minutes_hi risk_m3y risk_lo risk_hi renewed_m "
        "mean_age spent repairs water cost cost_lo cost_hi cost_pv",
    ),
    "new_valves": Output(
        "New valves",
        "One point for each new valve, with its pipe and the risk that it saves. You can merge this layer into your "
        "isolation valves.",
        Shape.POINT,
        "id pipe_id near_node candidate diam_mm saved_m3y",
    ),
    "steps": Output(
        "Benefit by number of valves",
        "A table with a row for each number of new valves. It has the worst shut-off, the risk that the valves save, "
        "and the risk that renewal would save for the same money.",
        Shape.NONE,
        "valves cost worst_lps saved_m3y added_m3y full_m3y renew_m3y",
    ),
    "remedies": Output(
        "Remedies",
        "One line feature for each work, with the chosen ones first. It has the price, the yearly cost, the minutes "
        "and the volume that the work saves, the cost of a customer minute, the side effects and the reason.",
        Shape.SEVERAL_LINES,
        "id remedy chosen step own cost life_y cost_year min_saved saved_m3y cost_min min_in_set length_m diam_mm "
        "closed volume_m3 fall_m rise_m fdq_change harm reason",
    ),
    "curve": Output(
        "Minutes against money",
        "A table with a row for each further work. It has the money spent so far, the estimated minutes that are "
        "left, and the minutes that renewal alone would leave for that money.",
        Shape.NONE,
        "cost minutes renew_min works chosen",
        by_default=False,
    ),
    "backfeed": Output(
        "Closed valves that save minutes",
        "One point for each closed valve or pipe that a crew may open, with the most useful first. It has the minutes "
        "a customer and year that the opening saves in pipe breaks (min_saved) and in equipment failures (eq_saved), "
        "and how often it is opened in a year (opened_n).",
        Shape.POINT,
        "id kind min_saved eq_saved opened_n",
        by_default=False,
    ),
    "to_open": Output(
        "Valves to open",
        "One point for each closed valve or pipe that the crew opens to supply customers from another side.",
        Shape.POINT,
        "id kind",
        by_default=False,
    ),
    "duplicates": Output(
        "Single feeds to duplicate",
        "A table of the mains that are the only supply to some customers or to a tank, and where laying a second main "
        "would save more than renewing the first.",
        Shape.NONE,
        "id length_m cost duplicate renewal",
    ),
    "unmatched": Output(
        "Break records left out",
        "A table of the break records that were not used, each with the reason.",
        Shape.NONE,
        "record pipe date reason",
    ),
    "matches": Output(
        "Matches",
        "A table with a row for each pipe of the model and each pipe of the register that it stands for. It gives the "
        "metres of the register's pipe, and a score from 0 to 1. You can correct it, and use it in later runs.",
        Shape.NONE,
        "model_id asset_id length_m score",
    ),
    "to_review": Output(
        "Pipes to review",
        "One line feature for each doubtful match, each main that the model lacks, and each pipe of the model that the "
        "register lacks.",
        Shape.SEVERAL_LINES,
        "problem layer id length_m message",
        parameter="OUTPUT_UNMATCHED",
    ),
    "contours": Output("Contours", "Lines that join places with the same value.", Shape.LINE),
}


def parameter_of(name: str) -> str:
    """Return the id of the Processing parameter of an output."""
    return OUTPUTS[name].parameter or f"OUTPUT_{name.upper()}"
