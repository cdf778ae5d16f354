"""Messages about the works that cut the minutes, and the sentences that describe each work."""

from ..declaring import ALL, MUCH, Text, assumed, check, detail

# What a work is, and why it helps
A_LINK = Text("A link main of {length} m and {size} mm, between the mains '{one}' and '{other}'.")
A_LINK_ALONG = Text("A link main of {length} m and {size} mm, between two places on the main '{one}'.")
STRAIGHT_SKETCH = Text("Its route is a straight-line sketch.")
NORMALLY_CLOSED = Text("It joins two pressure zones, so it is normally closed, and is opened only for backfeed.")
MAY_BE_A_GAP = Text(
    "The two mains are so near that they may be joined already. Check for a gap in your data, and for a zone border."
)
CROSSES_A_BARRIER = Text("It crosses a barrier, and its price does not allow for that.")
A_TWIN = Text("A second main of {length} m and {size} mm, beside the [pipe|pipes] {ids!r:3}.")
WITH_VALVES_ON_THE_OLD = Text("Its price includes {count} new [valve|valves] on the old main.")
MORE_STORAGE = Text("A further {added} m³ of storage at the tank '{id}', which holds {volume} m³ today.")
A_TANK = Text("A new tank of {volume} m³, joined to the main '{id}'.")
ON_A_TOWER = Text("Its top water level is {height} m above that main, so it needs a hill or a tower.")
TANK_NEVER_EMPTIES = Text("Without a hydraulic model, it is assumed never to run empty.")
A_STANDBY = Text("A standby pump of {flow} l/s, beside the pump '{id}'.")
A_VALVE = Text("A new isolation valve on the pipe '{id}'.")
A_RENEWAL = Text("The renewal of {length} m of main: the [pipe|pipes] {ids!r:3}.")
HELPS_MOST_IN_A_BREAK = Text(
    "It helps most against breaks such as one on '{id}', which today leaves {count} [customer|customers] without water."
)
HELPS_MOST_IN_A_FAILURE = Text(
    "It helps most against a failure of '{id}', which today leaves {count} [customer|customers] without water."
)
HELPS_WITH_OTHERS = Text("It helps only together with other works of the set.")
SAVES_NOTHING = Text("It keeps nobody in supply who loses water today.")
MAY_NEED_A_VALVE = Text(
    "It cannot help while the main that it joins is shut off. So it may do better beyond the next valve, or together "
    "with a new valve."
)
NEEDS_BACKFEED = Text("It saves nothing, because the assumptions let no crew open a closed valve.")

# Side effects
PRESSURE_FALLS = Text(
    "The lowest pressure falls below the required one at {count} [junction|junctions]. At '{id}' it falls by {fall} m, "
    "to {lowest} m."
)
PRESSURE_RISES = Text("The highest pressure rises far at {count} [junction|junctions]. At '{id}' it rises by {rise} m.")
FDQ_FALLS = Text("The water's quality gets worse: FDQ falls by {fall:.3f}.")
HARMFUL_NOT_CHOSEN = check(
    "{count} [work does|works do] harm to the pressures ({ids!r}), so [it was|they were] not chosen. The field 'harm' "
    "of the remedies says what happens."
)
CHOSEN_WORKS_DO_HARM = check(
    "{count} chosen [work makes|works make] the water's quality worse ({ids!r}). Have an engineer check the turnover "
    "of the water, or run again without that kind of work.",
    MUCH,
)
TOGETHER_THEY_DO_HARM = check(
    "The chosen works together have a side effect. {harm} Check the changed network before you decide.", MUCH
)
FDQ_NOT_CHECKED = check("The effect on the water's quality could not be checked. {reason}")
CAPACITY_NOT_CHECKED = check(
    "Capacity was not checked, because there is no hydraulic model that can be solved. A link or a twin is assumed to "
    "carry all that is needed, so its saving may be too high. Pressures and water quality were not checked, and no "
    "storage is proposed. Have an engineer check each new main. A link between two pressure zones must stay closed. If "
    "your data do not show the zones, name them in the pipes' field 'pres_zone'.",
    ALL,
)

# Proposing
LINKS_NEED_PLACES = check("No link main is proposed, because the network has no true coordinates.")
DRAWN_OUT_OF_SCALE = check(
    "The map is not in metres, or not to scale: a pipe's length is about {ratio} times its length on the map. The "
    "lengths and prices of new mains use the same factor, so they may be wrong. If the network has a CRS, make sure "
    "that it is set correctly, above all for coordinates in degrees."
)
LINKS_NEED_BACKFEED = assumed(
    "No link between two pressure zones is proposed. Such a link is normally closed, and the assumptions let no crew "
    "open it. To have these links tried, set BACKFEED_H."
)
BARRIERS_AVOIDED = detail("{count} of the {total} possible routes for a link main [crosses|cross] a barrier.")
BARRIERS_FAR = check(
    "Layer '{layer}' has no feature near the network, so it keeps no link main away. Check its CRS and its filter."
)
NO_VALVES_PROPOSED = assumed(
    "No new valve is proposed. The network has no isolation valves, so each pipe is assumed to have one at each end. "
    "If you have valves, set ISOLATION_VALVES or MODEL_VALVES."
)
NO_PROPOSALS = check("Layer '{layer}' has no features, so nothing of it is tried. Check its filter and selection.")
PROPOSAL_NOT_TRIED = check("Layer '{layer}': the proposal '{id}' was not tried. {reason}", MUCH)
IS_NOT_DRAWN = Text("It has no geometry.")
IS_NO_LINE = Text("A link main must be drawn as one line.")
TOO_NARROW = Text("Its diameter is only {size} mm. Enter the diameter in millimetres.")
ENDS_MEET = Text("Both of its ends are at the same place on a main.")
FAR_FROM_A_MAIN = Text("No main that has water lies within {reach} m. Check its place and its CRS.")
FAR_FROM_A_PUMP = Text("No pump lies within {reach} m.")
IS_THERE_ALREADY = Text("There is a valve at that place already.")
NO_VALVES_ASSUMED = Text(
    "It is taken for a valve, but the network has no isolation valves. So each pipe is assumed to have one at each end "
    "already. Choose your valves first. If it is a tank, give it a volume."
)
SIZE_OF_TANK_UNKNOWN = Text("More storage at a tank can be judged only with a hydraulic model.")
RENEWAL_NOT_DRAWN = Text("A renewal cannot be drawn. Mainstay proposes renewals by itself.")
KIND_UNKNOWN = Text("Its field 'remedy' is '{word}'. Write 'link', 'valve', 'storage' or 'standby'.")

# Choosing
REMEDIES_TRIED = detail("{count} [work was|works were] simulated alone, in the outages that [it|each] may change.")
EVERY_SET_TRIED = detail("The search tried every affordable set of {count} possible [work|works].")
BEST_SET_FOUND = detail("The search had {count} possible [work|works]. The set is the best that it found.")
SAVINGS_IGNORE_STUCK_VALVES = assumed(
    "The search, and the saving of each single work, assume that the valves around a new work close. The minutes "
    "before and after allow for valves that stick."
)
ESTIMATE_DIFFERS = check(
    "The search estimated that the works save {estimated} minutes, but the full analysis finds {saved}. The minutes "
    "after the works are right. The savings of the single works and the curve are only a rough guide.",
    MUCH,
)
NOTHING_CHOSEN = check(
    "No work is chosen, because none that saves any minutes fits the budget of {budget}. Raise BUDGET, or allow more "
    "kinds in REMEDIES.",
    ALL,
)
TARGET_MET_TODAY = check("No work is needed. The target is {target} minutes, and today's figure is {minutes}.", ALL)
TARGET_OUT_OF_REACH = check(
    "The target of {target} minutes cannot be reached with the works that were found. The best set leaves {minutes} "
    "minutes. Raise TARGET_MINUTES or LINK_M, or draw works of your own.",
    ALL,
)
TARGET_OVER_BUDGET = check(
    "The target of {target} minutes cannot be reached with the budget of {budget}. The best set for that money leaves "
    "{minutes} minutes. Raise BUDGET, or leave it empty.",
    ALL,
)

# The changed network
WITH_REMEDIES = Text("{name} with remedies")
NO_EPANET_FILE = detail("No EPANET file was written, because the network has no hydraulic data.")
