"""Messages of the renewal plan's business case, of the surroundings, and of the job sheets."""

from .declaring import ALL, MUCH, Text, assumed, check, detail
from .note import Rank

JOBS_ARE_EARLY = check(
    "{early} of the plan's {whole} goes to jobs before they are due. Repairing those mains for longer would be "
    "cheaper. To leave that money unspent, turn on ONLY_DUE. To see what it buys in the long run, run “Compare "
    "budgets”.",
    if_minor=Rank.DETAILS,
)
KEPT_TOGETHER = detail(
    "Neighbouring jobs on one main were put into the same year. Without that rule, the plan would have {part:%} more "
    "benefit."
)
NO_INTEREST = check(
    "The discount rate is 0, so the price of a new pipe has no yearly cost. Every main that breaks more often than a "
    "new one is then due at once. Enter your cost of capital as DISCOUNT.",
    ALL,
)
OVERDUE_BUT_EXCLUDED = check(
    "{count} overdue [pipe|pipes] may not be renewed ({ids!r}). [Its|Their] price of {cost} is part of the backlog, "
    "but the year in which the backlog is cleared leaves [it|them] out. Check EXCLUDED and the field 'renew'."
)
AGEING_IS_UNSURE = check(
    "The break records do not show clearly how fast the mains age. The fitted growth is {fitted:.1f}% a year, but it "
    "may be {high:.1f}%. Then {most} km would be due within {years} years, and not {km} km. Do not rely on the later "
    "due years, and make the plan again when you have more records.",
    MUCH,
)
NEW_PIPES_BREAK_MORE = check(
    "By the records, your mains under 20 years old have {fitted} breaks per km and year. The plan assumes {assumed} "
    "for a new pipe, so it may overstate what a renewal saves. If new pipes will be no better, raise NEW_RATE."
)
CONFIDENCE_ASSUMED = assumed(
    "{count} [pipe has|pipes have] no bounds for [its|their] break rate. For the confidence of the jobs, each such "
    "rate is assumed to be uncertain by a factor of {factor} either way. Break records give real bounds."
)
CONFIDENCE_DRAWN = detail(
    "The confidence of a job comes from {draws} draws of the break rates. Chance moves it by up to {error:.2f}. Each "
    "draw ranks the same jobs again, and does not form new ones. So the confidence is rather too high than too low."
)
GIVE_BOUNDS = Text("Give four rising numbers, with commas between them and no marks between the thousands.")
SURROUNDINGS_NEED_LINES = Text("SURROUNDINGS cannot be used, because the pipes have no lines. Leave it empty.")
SURROUNDINGS_UNDRAWN = Text("SURROUNDINGS: layer '{layer}' has no geometry. Choose a layer of points, lines or areas.")
SURROUNDINGS_ASSUMED = assumed(
    "Layer '{layer}' is taken to be of the kind '{kind}'. Where it has no value of its own, we assume {values}. To "
    "use your own values, give it the fields break_cost, cost_factor and reach_m."
)
FEATURE_OF_SURROUNDINGS = Text("Layer '{layer}', feature no. {number}")
WITH_BREAK_COST = Text("{cost} more for each break")
WITH_COST_FACTOR = Text("{factor} times the price of renewal")
WITH_REACH = Text("a reach of {reach} m")
SURROUNDINGS_NEAR = detail("Layer '{layer}' reaches {km} km of the mains, which is {part:%} of their length.")
SURROUNDINGS_EVERYWHERE = check(
    "Layer '{layer}' reaches {part:%} of the length of the mains ({km} km). So it raises the costs nearly everywhere, "
    "although your usual costs may already include this. Filter the layer to the features that matter, such as the "
    "main roads.",
    MUCH,
)
SURROUNDINGS_FAR = check(
    "No feature of layer '{layer}' is near a pipe, so it changes no cost. Check its CRS, its filter and its field "
    "reach_m."
)
OWN_COSTS_RAISED = check(
    "{count} [pipe has its|pipes have their] own break_cost or renew_cost, and the surroundings raise that cost too. "
    "If your figures already allow for the surroundings, they are counted twice. In that case, leave SURROUNDINGS "
    "empty."
)
