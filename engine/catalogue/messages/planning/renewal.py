"""The texts of the renewal plan's business case and surroundings, the reasons for its jobs, and the job sheets."""

from ..declaring import ALL, MUCH, Text, assumed, check, detail
from ..note import Rank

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

# The reason for a job
MUST_BE_RENEWED = Text("It must be renewed.")
IT_IS = Text("It is {facts}.")
MADE_OF = Text("made of {materials:3}")
WIDE = Text("{size} wide")
OLD = Text("{count} [year|years] old")
BROKE_ON = Text("It has {count} recorded [break|breaks] ({dates}).")
BROKE_LAST_ON = Text("It has {count} recorded breaks (the latest are {dates}).")
BROKE = Text("It has {count} recorded [break|breaks].")
NEVER_BROKE = Text("It has no recorded break.")
BREAKS_SO_OFTEN = Text("It is expected to break {often}, and one break costs {cost}.")
OF_LOST_WATER = Text("Undelivered water is {part:%} of that.")
WEIGHTED_WATER = Text("It supplies important customers, whose weight makes that water count {times} times.")
OF_SURROUNDINGS = Text("It lies near {layers!r}, which causes {part:%} of that cost.")
LEAKS = Text("Its leakage costs {cost} a year.")
OVERDUE = Text("It is overdue.")
DUE_IN = Text("It is due in {year}.")
DUE_LATER = Text("It is not due until {year}, and renewing it this early costs {cost} more.")
NOT_DUE = Text("It is not due within {years} years, and renewing it this early costs {cost} more.")
PUTS_OFF = Text("Shutting it off disconnects {count} [customer|customers].")
PUTS_NOBODY_OFF = Text("Shutting it off disconnects no customer.")
LEAVES_ON_TANKS = Text("It leaves {count} [customer|customers] on tanks that have no feed.")
PUTS_OFF_CRITICAL = Text("This affects the critical [site|sites] {names!r}.")
IS_SHORT = Text("It is shorter than the minimum of {least}, because {cause}.")
NO_NEIGHBOURS = Text("it touches no other pipe that may be renewed")
NEIGHBOURS_IN_OTHER_YEARS = Text("the pipes that it touches are in other jobs")
ONLY_THIS_MUST = Text("the pipes that it touches need not be renewed")
NO_ROOM_FOR_NEIGHBOURS = Text("the budget has no room for the pipes that it touches")
NEIGHBOURS_ARE_SOUND = Text("renewing the pipes that it touches would save much less for the money")
MEETS_ANOTHER_MAIN = Text("Job {job} in {year} touches it at a branching, but is on another main.")
CONTINUES_BY_ITSELF = Text("Job {job} continues this main in {year}, because each pipe is planned by itself.")
CONTINUES_OVER_BUDGET = Text(
    "Job {job} continues this main in {year}, because the two together cost more than one year's budget."
)
CONTINUES_WITHOUT_ROOM = Text("Job {job} continues this main in {year}, because no year's budget has room for both.")

# The reason for a change between two plans
ONLY_A_PART = Text("This concerns {count} of the job's {total} pipes.")
PIPES_ARE_NEW = Text("Its pipes were not in the earlier network.")
PIPES_ARE_GONE = Text("Its pipes are no longer in the network.")
YEAR_HAS_PASSED = Text("It was planned for {year}, which is before the later plan starts. Check that it was done.")
NOT_DONE_IN_TIME = Text("It was planned for {year}, but the data still show the old pipes.")
BEYOND_THE_EARLIER_PLAN = Text("The earlier plan ended in {year}.")
RATE_CHANGED = Text("Its break rate went from {before} to {after} per km and year.")
COST_OF_BREAK_CHANGED = Text("The cost of one break went from {before} to {after}.")
PRICE_CHANGED = Text("Its price changed by {change:%}.")
IS_DUE_SOONER = Text("It is due sooner than before, because its leakage, its ageing or the interest has changed.")
IS_DUE_LATER = Text("It is due later than before, because its leakage, its ageing or the interest has changed.")
SPENDING_CHANGED = Text("The yearly spending went from {before} to {after}.")
OTHERS_MADE_ROOM = Text(
    "Its own figures do not explain this. Other jobs were done or moved, and that left room for it."
)
OTHERS_COME_FIRST = Text("Its own figures do not explain this. Other jobs now come before it.")
FIGURES_NOT_IN_LAYERS = Text(
    "These layers do not show whether its own figures changed. To see that, compare the pipe results of the two plans."
)
LATER_PLAN_SAYS = Text("The later plan gives this reason. {reason}")

# The job sheets
NO_JOBS = Text("Layer '{layer}' has no jobs. Choose the jobs of a renewal plan, and check the layer's selection.")
NO_JOBS_IN_YEAR = Text("YEAR is {year}, but the jobs are in {years:10}. Enter one of those, or leave YEAR empty.")
NO_YEARS = Text("Layer '{layer}' has no years in a field 'plan_year'. Leave YEAR empty.")
NO_JOB_FOUND = Text(
    "No job of layer '{layer}' lies on a pipe of this network, or names one. Give the network that the plan was made "
    "for."
)
JOBS_NOT_FOUND = check(
    "The pipes of {count} [job|jobs] are not in service in this network (no. {jobs:10}). [It has|They have] no sheet. "
    "Give the network that the plan was made for, or make the plan again.",
    ALL,
)
JOBS_DIFFER = check(
    "The pipes of {count} [job|jobs] have another length than in the layer of jobs (no. {jobs:10}). The quantities "
    "are those of the whole pipes of today's network, but the cost is the plan's. If the network has changed, make "
    "the plan again.",
    MUCH,
)
JOBS_NOT_IN_MODEL = check(
    "The pipes of {count} [job|jobs] are not in the hydraulic model (no. {jobs:10}). So [its|their] valves and "
    "customers are not known. Make these sheets with the register as PIPES."
)
WORKS_WITHOUT_VALVES = check(
    "No isolation valves were given. The sheets list no valves, and only the customers who depend on the job's own "
    "pipes. The real shut-offs are larger. Set ISOLATION_VALVES or MODEL_VALVES.",
    ALL,
)
CUSTOMERS_UNCOUNTED = check("The customers cannot be counted, so the sheets list none. {reason}", MUCH)
ONLY_THE_GRAPH = assumed(
    "Each job is shut off all at once, and every valve closes. Pressures are not checked, nor how long tanks last. "
    "Check a long shut-off with “What if”."
)
JOB_SHEETS_SAVED = detail("{count} job [sheet was|sheets were] saved in {path}.")
