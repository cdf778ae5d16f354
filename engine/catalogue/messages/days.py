"""Messages of the measures that simulate many days: FDV, FDD and FDQ, and reliability under random demand."""

from .declaring import MUCH, Text, assumed, check, detail, news
from .note import Rank

BAD_STEPS = Text(
    "STEPS is {steps:d}, which does not divide a day into whole seconds. Use a number such as 24, 48 or 96."
)
NO_DEMAND_ON_FIRST_DAY = Text(
    "No junction has a demand on the model's first day. Check the demands and their patterns."
)
DAYS_TO_SIMULATE = news("About {count} [day|days] will be simulated.")
CONDITIONS_SAMPLED = detail(
    "A sample of {count} of the {total} failure conditions was simulated, with a preference for the likely ones. The "
    "other components have NULL as their HRI. For a larger sample, raise EFFORT."
)
DAYS_SHARED_OUT = detail(
    "Each failure condition was simulated for {fewest} to {most} of the {asked} days. A condition got more days if it "
    "is likely, or if it did harm on a trial day."
)
CONDITIONS_SHORTENED = detail(
    "The table of conditions lists a junction only where its HRI differs from that without a failure."
)
CONDITIONS_CUT = Text("It lists no more junctions after {count} rows.")
ORI_RANGE = detail(
    "The ORI of the network lies between {low:.4f} and {high:.4f}. The difference comes from failure conditions that "
    "were left out, which occur {share:%} of the time."
)
ORI_RANGE_WIDE = check(
    "The ORI of the network lies between {low:.4f} and {high:.4f}. The difference comes from failure conditions that "
    "were left out, which occur {share:%} of the time. To add the most likely ones, use DOUBLE_FAILURES."
)
DAYS_UNSOLVED = check(
    "EPANET could not solve {count} [day|days]. [It is|They are] left out, so the results may be too good. Check the "
    "model in EPANET."
)
FIRST_DAY_ONLY = assumed(
    "The model's days differ, but every simulated run starts with the first day. So {measures} [describes|describe] "
    "that day."
)
UNUSUAL_FIRST_DAY = check(
    "At some junctions, the demand of the model's first day is far from the mean. Every simulated run starts with "
    "that day, so {measures} [describes|describe] an unusual day. To see another day, start the model's patterns on "
    "it."
)
IDLE_ON_FIRST_DAY = Text("A junction that draws no water on the first day has no FDV, FDD or FDQ.")
INTACT_DAYS = Text("{count} [day|days] without a failure")
OUTAGES_OF_KIND = Text("{count} {kind} [outage|outages]")
RUNS_UNSOLVED = check(
    "EPANET could not solve {count} of the {total} simulated runs. Such a run counts only the demand that it "
    "disconnects, so the results may be too good. Check the model in EPANET."
)
OMITS_UNSOLVED_RUNS = Text("omits part of {count} unsolved [run|runs]")
PAPER_DAYS_SIMULATED = detail("These runs were simulated, and each was weighted by its true probability: {runs}.")
SOME_PIPES_SIMULATED = detail(
    "Outages of {count} of the {total} pipes were simulated. The demand that an outage disconnects is counted exactly "
    "for all pipes. The standard errors allow for a loss of pressure from the others. To cover more pipes, raise "
    "RUNS."
)
FDQ_IMPRECISE = check(
    "At {count} [junction|junctions], the standard error of FDQ is above {limit:g}, and reaches {largest}. Do not "
    "rely on smaller differences in FDQ there. To narrow the error, raise RUNS.",
    if_minor=Rank.DETAILS,
)
DAYS_SIMULATED = detail(
    "FDV and FDD count every outage by its own rate. For FDQ and for the random changes in demand, {count} "
    "[day was|days were] simulated: {runs}."
)
STOPPED_EARLY = Text(
    "The simulation then stopped, because more days should change FDQ by less than {precision:g} at 95% of the "
    "junctions."
)
NO_CONCENTRATION = Text(
    "QUALITY asks for a concentration, but no source has one. Set SOURCE_QUALITY, or fill in the reservoirs' field "
    "'quality'."
)
NOTHING_CAN_FAIL = Text(
    "With these values of SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE, nothing in this network can fail. Raise one of "
    "them, or set P_FAILURE to 0."
)
SHARES_SCALED = check(
    "SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE do not add up to 1. They were scaled so that they do. Check the three "
    "values."
)
TANKS_AS_SOURCES = check(
    "Nothing fills {count} [tank|tanks], which would run dry: {tanks:10}. For FDV, FDD and FDQ, [it is|each is] "
    "treated as a source of fresh water that never empties. If that is wrong, add its supply to the model.",
    cause="tank without supply",
)
NO_WARM_UP = assumed(
    "Each day starts with the model's own initial water quality, as in Ostfeld et al. (2002). To start from the "
    "long-term state instead, set WARM_UP_DAYS."
)
WARM_UP_UNSOLVED = check(
    "EPANET could not solve the days in which the water quality settles. So FDQ is NULL. Lower WARM_UP_DAYS.",
    MUCH,
)
TANKS_REFILLED = check(
    "{count} [tank has|tanks have] no level control, and would run dry while the water quality settles: {tanks:10}. "
    "[It was|They were] refilled, so FDQ around [it|them] is doubtful. Add the level controls to the model."
)
WARMED_UP = detail("The water quality was first left to settle for {count} simulated [day|days].")
GIVE_REPAIR_HOURS = Text("Give whole hours up to {longest}, separated by commas, such as 2, 8, 24.")
