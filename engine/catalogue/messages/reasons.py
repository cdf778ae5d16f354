"""The sentences that give the reason for a job of a renewal plan, and for a change between two plans."""

from .declaring import Text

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
LEAVES_ON_TANKS = Text("A further {count} [customer has|customers have] water only until the tanks run dry.")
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

ONLY_A_PART = Text("This concerns {count} of the job's {total} pipes.")
PIPES_ARE_NEW = Text("Its pipes were not in the earlier network.")
PIPES_ARE_GONE = Text("Its pipes are no longer in the network.")
YEAR_HAS_PASSED = Text("It was planned for {year}, which is before the later plan starts. Check that it was done.")
NOT_DONE_IN_TIME = Text("It was planned for {year}, but the data still show the old pipes.")
BEYOND_THE_EARLIER_PLAN = Text("The earlier plan ended in {year}.")
RATE_CHANGED = Text("Its break rate went from {before} to {after} per km and year.")
COST_OF_BREAK_CHANGED = Text("The cost of one break went from {before} to {after}.")
PRICE_CHANGED = Text("Its price changed by {change:%}.")
SPENDING_CHANGED = Text("The yearly spending went from {before} to {after}.")
OTHERS_MADE_ROOM = Text(
    "Its own figures do not explain this. Other jobs were done or moved, and that left room for it."
)
OTHERS_COME_FIRST = Text("Its own figures do not explain this. Other jobs now come before it.")
FIGURES_NOT_IN_LAYERS = Text(
    "These layers do not show whether its own figures changed. To see that, compare the pipe results of the two plans."
)
LATER_PLAN_SAYS = Text("The later plan gives this reason. {reason}")
