"""Messages of the job sheets."""

from .declaring import ALL, MUCH, Text, assumed, check, detail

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
    "Check a long shut-off with “Shut off a pipe”."
)
JOB_SHEETS_SAVED = detail("{count} job [sheet was|sheets were] saved in {path}.")
