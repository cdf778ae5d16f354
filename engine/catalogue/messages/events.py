"""Messages about what-if events, hydrants and fire flow."""

from .declaring import ALL, MUCH, Text, assumed, check, detail
from .note import Rank

# Events
EMPTY_EVENT = Text("Nothing happens in this event. Set OUT, OUT_FEATURES, AREA, POWER_CUT or FIRE_AT.")
NO_SUCH_ASSETS = Text(
    "OUT: no pipe, pump, valve, tank or source in service has the [id|ids] {ids!r}. Separate several ids with commas."
)
AMBIGUOUS_ASSET = Text("OUT: the id '{id}' belongs to {choices!r}. Write it in one of these ways.")
SHARED_ID = check(
    "More than one feature has the id '{id}', and all of them are taken out. To take out only one, write its id as in "
    "{choices!r}.",
    ALL,
)
NO_FEATURES_GIVEN = Text("OUT_FEATURES: the layer '{layer}' has no features, or none are selected.")
FEATURES_NOT_ASSETS = Text(
    "OUT_FEATURES: {count} [feature|features] of the layer '{layer}' [is|are] no pipe, pump, valve, tank or source in "
    "service. Select only features of this network. For a flood zone, use AREA."
)
NO_POLYGON = Text("AREA: the layer '{layer}' has no polygon, or none is selected.")
NOTHING_IN_AREA = Text(
    "AREA: no pipe, pump, valve, tank or source lies in the polygons of the layer '{layer}'. Check the polygons, and "
    "the CRS of the network."
)
NO_PLANT_IN_AREA = Text(
    "AREA: no pump, tank or source lies in the polygons of the layer '{layer}'. To take out the pipes there, turn off "
    "ONLY_PLANT."
)
NO_PUMPS = Text("POWER_CUT: the network has no pump, so a power cut changes nothing. If it has pumps, give PUMPS.")
NO_PUMP_IN_AREA = Text(
    "POWER_CUT: no pump lies in the polygons of the layer '{layer}'. Check the polygons, and the CRS of the network."
)
NO_SUCH_PUMPS = Text("BACKUP: no pump in service has the [id|ids] {ids!r}.")
PUMPS_ON_BACKUP = assumed(
    "{count} [pump has|pumps have] a generator, and [keeps|keep] running in the power cut ({ids!r})."
)
POWER_CUT_STOPS_PUMPS = assumed(
    "The power cut stops only pumps. The sources keep their water, and the valves and controls keep working. If a "
    "treatment works stops too, add it to OUT."
)
NO_SUCH_FIRE_PLACE = Text("FIRE_AT: there is no junction or hydrant with the id '{id}'.")
SEVERAL_FIRE_PLACES = Text(
    "FIRE_AT: more than one junction or hydrant has the id '{id}'. Put the kind first, as in 'junction {id}' or "
    "'hydrant {id}'. If two hydrants share the id, name the nearest junction."
)
FIRE_AT_JUNCTION = assumed("The fire at the hydrant '{hydrant}' draws its water at the nearby junction '{junction}'.")
HYDRANT_SHUT_OFF = check(
    "The hydrant '{hydrant}' is on a pipe that is shut off, so the fire gets no water from it. Try a hydrant outside "
    "the shut-off.",
    ALL,
)
FIRE_NEEDS_HYDRAULICS = check(
    "There is no hydraulic model, so the fire has no effect on the results. Give elevations, demands and roughness, or "
    "an EPANET file.",
    ALL,
)
STATIONS_UNSOLVED = check(
    "EPANET could not solve the power cut with a generator at {count} [station|stations] ({ids!r}). [Its|Their] "
    "savings are left empty. Check the model there in EPANET."
)
NO_EVENTS = Text("EVENTS: the table '{layer}' has no rows.")
NO_EVENT_FIELDS = Text(
    "EVENTS: the table '{layer}' has no polygons, and none of the fields 'out', 'power_cut' and 'fire_at'. Its fields "
    "are {fields!r:12}."
)
EVENT_FIELDS_UNUSED = check(
    "The table '{layer}' has {count} [field that is|fields that are] not used ({fields!r}). If [it describes|they "
    "describe] the events, the results are for other events than you meant. The fields that can be used are 'name', "
    "{known!r:12}.",
    MUCH,
)
EVENT_NEEDS_NUMBER = Text("The field '{field}' has the value '{value}'. Write a number, such as 18.")
EVENT_FORMULA_FAILED = Text("The field '{field}' has the spreadsheet error '{value}'. Correct the formula.")
EVENT_NEEDS_FLAG = Text("The field '{field}' has the value '{value}'. Write yes or no.")
POWER_CUT_WITHOUT_POLYGON = check(
    "A power cut has no polygon, so it stops the pumps of the whole network. If you meant only an area, draw it.", MUCH
)
IN_THESE_EVENTS = Text("This applies to the [event|events] {names!r}.")
EVENTS_FAILED = check(
    "{count} [event|events] could not be run ({names!r}). [Its|Their] results are empty, and the field 'problem' says "
    "why. Correct [that row|those rows].",
    MUCH,
)

# Hydrants
NO_HYDRANT_PLACED = Text(
    "Layer '{layer}': no hydrant in service lies within {limit} m of a pipe, or has the id of a junction. Check the "
    "CRS of the hydrants and of the network."
)
HYDRANTS_PLACED = detail(
    "Layer '{layer}': {count} [hydrant was|hydrants were] joined to the network, {at_junctions} of them at a junction. "
    "The largest distance to a pipe is {farthest:.1f} m."
)
HYDRANTS_FAR = check(
    "Layer '{layer}': {count} [hydrant lies|hydrants lie] more than {limit} m from the nearest main ({ids!r:3}). "
    "[It is|They are] joined to that main with no loss of pressure, so the fire flow may be too high. Check whether a "
    "pipe is missing there.",
    if_minor=Rank.DETAILS,
)
HYDRANTS_LEFT_OUT = check(
    "Layer '{layer}': {count} [hydrant has|hydrants have] no location, or [lies|lie] more than {limit} m from any pipe "
    "({ids!r:3}). [It gets|They get] no result. Check that [it belongs|they belong] to this network."
)
HYDRANTS_NAME_NO_PIPE = check(
    "Layer '{layer}': {count} [hydrant names a pipe that is|hydrants name pipes that are] not in service near "
    "[it|them] ({ids!r:3}). [It is|Each is] joined to the nearest main instead, which may be the wrong one. Check the "
    "field '{field}'.",
    if_minor=Rank.DETAILS,
)

# Fire flow
EVERY_JUNCTION_TESTED = assumed(
    "No hydrants were given, so every junction is tested as a hydrant. Some junctions, such as those at pumps and "
    "tanks, would have none. To test only your own, give HYDRANTS."
)
OWN_NEEDS = assumed(
    "{count} [hydrant has|hydrants have] a needed flow of [its|their] own, in the field '{field}'. FIRE_FLOW applies "
    "only to any others."
)
FIRE_TEST = assumed(
    "Each hydrant is tested alone, at hour {hour:g} of the model. The customers draw the demand of that hour, and the "
    "tanks and pumps stay as they are then. The loss of pressure in the hydrant itself is not counted."
)
HYDRANTS_UNSUPPLIED = check(
    "{count} [hydrant is|hydrants are] connected to no source at this hour ({ids!r:3}). [It fails|They fail] with a "
    "flow of 0. Run “Check the network” to find any gap, and check whether a pump is off or a tank is empty."
)
CUSTOMERS_LOW_ALREADY = check(
    "{count} [junction with customers has|junctions with customers have] too little pressure even without a fire "
    "({ids!r:3}). [It limits|They limit] no other hydrant, and the report lists [it|them]. Check [its elevation|their "
    "elevations].",
)
NARROW_BOTTLENECKS = check(
    "{count} [hydrant fails|hydrants fail] behind a pipe that is narrower than {limit} mm ({ids!r:3}). Such a pipe is "
    "unusual on the way to a hydrant, so its diameter may be wrong. The field 'fire_neck' names the pipe.",
    if_minor=Rank.DETAILS,
)
FIRE_EMPTIES_TANKS = check(
    "At {count} [hydrant that passes|hydrants that pass] ({ids!r:3}), the needed flow would empty a tank within "
    "{hours} h, unless more pumps start ({tanks!r}). So the flow may not last. To follow such a fire, run “What if”."
)
PRESSURE_CONTROLS_IDLE = check(
    "Some controls of the model depend on the pressure at a junction ({ids!r:3}). They do not act in this test. If one "
    "starts a fire pump, the fire flow is too low. To let them act, follow a fire with “What if”."
)
FIRE_UNSOLVED = check(
    "EPANET could not solve the fire flow at {count} [hydrant|hydrants] ({ids!r:3}). [Its|Their] results are empty. "
    "Check the model there in EPANET."
)
FIRE_OUTAGES = assumed(
    "Each break is tested at the same hour, and counts for its whole repair. Every valve closes, and the crew opens "
    "none. Failures of pumps and sources are not counted."
)
FIRE_OUTAGES_SOLVED = detail(
    "{count} [pair|pairs] of a shut-off and a hydrant [was|were] solved, out of {total}. In the others, the hydrant is "
    "cut off, or the shut-off is too far from it to matter."
)
FIRE_OUTAGES_UNSOLVED = check(
    "EPANET could not solve {count} [pair|pairs] of a shut-off and a hydrant. The hours of those hydrants and the "
    "counts of those pipes are left empty. Check the model in EPANET at {names!r:3}.",
    if_minor=Rank.DETAILS,
)
TANK_FEEDS_UNCOUNTED = check(
    "A break on {count} [pipe|pipes] leaves a tank without its feed ({ids!r:3}). The test assumes that the tank keeps "
    "its level. If it runs dry before the repair ends, more hydrants lose their water. To see how long it lasts, run "
    "“What if” for [that pipe|those pipes]."
)
