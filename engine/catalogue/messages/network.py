"""Messages about joining the features into a network."""

from .declaring import ALL, MUCH, Text, assumed, check, detail
from .note import Rank

NO_CRS = check(
    "Layer '{layer}' has no CRS, so its coordinates are read as metres. If they are not metres, all lengths are "
    "wrong, and so is the number of breaks. Set the CRS of the layer.",
    MUCH,
)
HUGE_PIPES = check(
    "{count} [pipe is|pipes are] wider than {limit:g} m. {first} has {size:,.0f} mm. Wide pipes seldom break, so a "
    "wrong size would hide a pipe's risk. Check the [size and its|sizes and their] unit."
)
TOTAL_DEMAND_UNUSED = check(
    "The junctions have demands of their own, so TOTAL_DEMAND is not used. To use it, clear their demands."
)
DEMAND_SHARED = assumed(
    "The demand of {total:g} l/s is shared equally among the customers. For the hydraulics, it is spread over the "
    "junctions by the length of their pipes."
)
DEMAND_SPREAD = assumed(
    "The demand of {total:g} l/s is spread along the pipes by their length. So a long pipe with few customers can "
    "rank too high. To avoid that, give CUSTOMERS."
)
ISLANDS = check(
    "{count} [part of the network is|parts of the network are] not connected to any source. [This island has|These "
    "islands have] {km} km of pipe, which is {share:%} of the length. A break on an island counts as harmless, and "
    "{customers} never counted as losing water. Look for a gap or a closed valve beside [the|each] island. "
    "“Check the network” marks the gaps as near misses.",
    if_minor=Rank.DETAILS,
    cause="no source",
)
THEIR_CUSTOMERS = Text("the customers there are")
SO_MANY_CUSTOMERS = Text("the {count} [customer there is|customers there are]")
VALVES_CLOSED = detail(
    "{count} isolation [valve is|valves are] closed, according to the data. No water passes [it|them]."
)
SOURCES_ADRIFT = check(
    "{count} [reservoir or tank touches|reservoirs or tanks touch] no open pipe ({ids!r}). [It supplies|They supply] "
    "nobody, so the network may look less reliable than it is. Move [it|each] onto its pipe, or raise SOURCE_SNAP_M."
)
POINTS = Text("{count} [point|points]")
CUSTOMERS_PLACED = detail(
    "Layer '{layer}' has {points} with {count} [customer|customers]. Each point was joined to the pipe that it "
    "names, or else to the nearest distribution main or service. The farthest is {farthest:,.0f} m from its pipe."
)
CUSTOMERS_NAME_NO_PIPE = check(
    "Layer '{layer}': {count} [customer names a pipe that is|customers name pipes that are] not in service near "
    "[it|them] ({ids!r:3}). [It is|Each is] served from the nearest main or service instead, which may be the wrong "
    "one. Check the field '{field}'.",
    if_minor=Rank.DETAILS,
)
CUSTOMERS_FAR = check(
    "Layer '{layer}': {count} [point lies|points lie] more than {limit} m from any pipe. [It is|They are] still "
    "joined to the nearest pipe, which may be the wrong one. Check the CRS, and that [it belongs|they belong] to this "
    "network.",
    if_minor=Rank.DETAILS,
)
CUSTOMERS_UNPLACED = check(
    "Layer '{layer}': {count} [feature has|features have] no position on the network. [It is|They are] left out of "
    "all figures. Give [it|each] a point."
)
CUSTOMER_DEMANDS = detail(
    "{count} [customer draws|customers draw] {flow:.4g} l/s. This replaces the junctions' own demands. The farthest "
    "customer is {farthest:,.0f} m from a pipe."
)
CUSTOMERS_WITHOUT_DEMAND = check(
    "Layer '{layer}': {count} [customer has|customers have] no demand, so the total demand is too low. Fill in the "
    "missing [value|values]."
)
NO_CUSTOMER_PLACED = Text(
    "Layer '{layer}': no customer can be joined to a pipe. Both the customers and the pipes need a geometry. To go on "
    "without customers, leave CUSTOMERS empty."
)
CUSTOMERS_ELSEWHERE = Text(
    "Layer '{layer}': the nearest customer is {km:,.0f} km from any pipe. Check the CRS of both layers. If these "
    "customers belong to another network, leave CUSTOMERS empty."
)
NO_CUSTOMER_DEMANDS = Text(
    "Layer '{layer}' has no demands. Set CUSTOMER_DEMAND_FIELD. Or set TOTAL_DEMAND, which is then shared equally "
    "among the customers."
)
NO_CUSTOMER_DRAWS = Text(
    "Layer '{layer}': no customer has both a position and a demand. Check the geometry and the field of the demands."
)
NO_LENGTH_OR_LINE = Text("{feature}, field 'length_m': it is empty, and there is no line to measure.")
FILL_IT_IN = Text("Fill it in.")
LENGTHS_MEASURED = detail("The [length|lengths] of {count} [pipe was|pipes were] measured from the map.")
ELEVATIONS_FROM_DEM = assumed(
    "{count} [junction takes its|junctions take their] elevation from the DEM, which is read in {unit}. For another "
    "unit, set LENGTH_UNIT."
)
ELEVATIONS_FROM_Z = assumed(
    "{count} [junction takes its|junctions take their] elevation from the Z values of the geometry, which are read in "
    "{unit}. For another unit, set LENGTH_UNIT."
)
ELEVATIONS_MISSED = check(
    "No elevation was found for {count} [junction|junctions]. An analysis will take that of the nearest junction, so "
    "pressures there may be wrong. Fill in the field 'elev_m', or use a DEM that covers the whole network."
)
HAS_REPEATED_ID = Text("{feature} has the id of an earlier feature.")
REPEATED_IDS = check(
    "Layer '{layer}': {count} [feature has|features have] the id of an earlier feature ({ids!r}). Each is analysed on "
    "its own, but lists and joins cannot tell them apart. Give each feature its own id.",
    if_minor=Rank.DETAILS,
)
VALVES_MOVED = assumed(
    "{count} isolation [valve lies beside its pipe|valves lie beside their pipes], up to {farthest:.2f} m away. "
    "[It was|Each was] placed on the nearest pipe. VALVE_SNAP_M sets how far a valve may be moved."
)
VALVES_IN_GAPS = assumed(
    "{count} isolation [valve lies|valves lie] in a gap between two pipes ({ids}). [It is|Each is] assumed to join "
    "those pipes."
)
VALVES_SHUT_NOTHING = detail(
    "Layer '{layer}': {count} hydrant, service, drain or air [valve lies on no lead of its own|valves lie on no leads "
    "of their own]. Such a valve never shuts a main, whether it is open or closed, so [it is|they are] left out."
)
NO_LINE_VALVES = check(
    "Layer '{layer}' has no line valve in service. So a break is assumed to shut off only its own pipe, and "
    "the risk and the minutes may be far too low. Check the layer, and any filter or selection on it.",
    ALL,
)
MOSTLY_SERVICES = check(
    "Layer '{layer}': {share:%} of the length is read as services, which is unusual. A service's break affects only "
    "its own customers, and services are left out of plans. If these pipes are mains, say so under MEANINGS."
)
DRAINS_OPEN = check(
    "Layer '{layer}': {count} [drain joins|drains join] two places of the network, and no closed valve is on the way "
    "({ids!r}). So water counts as passing through, and the network may look more reliable than it is. If [it is|they "
    "are] normally shut, mark the [valve|valves] as closed.",
    if_minor=Rank.ASSUMED,
)
LINKS_CLOSED = detail(
    "Layer '{layer}': {count} [feature is|features are] closed, according to {fields!r}. No water passes [it|them]."
)
JOINS_AT_TWO_LEVELS = Text(
    "{feature} is joined to a pipe that lies {height} lower by the Z values. If it only crosses that pipe, draw it "
    "without a break there."
)
JOINED_AT_TWO_LEVELS = check(
    "Layer '{layer}': {count} [pipe is|pipes are] joined to a pipe that passes far below, by the Z values ({ids!r}). "
    "If they only cross, the network looks more reliable than it is. In that case, merge the two halves of the upper "
    "pipe. “Check the network” marks the [place|places]."
)
LIES_AT_A_BRANCH = Text("{feature} lies exactly where several pipes meet. It was placed on the smallest one.")
LIES_ON_A_RETIRED_PIPE = Text("{feature} lies on a pipe that is not in service, and is left out.")
LIES_ON_NO_PIPE = Text("{feature} lies on no pipe, and is left out.")
MANY_TCVS = check(
    "The model has {count} throttle control [valve|valves] (TCVs), which may be its isolation valves. They are not "
    "used as such, so a break shuts only its own pipe, and the risk and the minutes may be far too low. If they are "
    "isolation valves, choose the TCVs under MODEL_VALVES.",
    if_minor=Rank.DETAILS,
)
NO_TCVS = check(
    "The model has no throttle control valves (TCVs), so MODEL_VALVES has no effect. Choose another option there, or "
    "give ISOLATION_VALVES.",
    MUCH,
)
NO_MODEL_VALVES = check("The model has no valves, so MODEL_VALVES has no effect. Give ISOLATION_VALVES instead.", MUCH)
MODEL_VALVES_USED = detail(
    "{count} [valve of the model is used as an isolation valve|valves of the model are used as isolation valves]."
)
MORE_ARE_CLOSED = Text("{count} more [is|are] closed all the time.")
NAMES_UNKNOWN_NODE = Text("{feature} has '{node}' in the field '{field}', but no node has that id.")
HAS_NO_LINE = Text("{feature} has neither a line nor end nodes, and is left out.")
ENDS_AWAY = Text("{feature} ends {gap:.2f} m from the node '{node}' that its field names. It is joined to that node.")
ENDS_JOINED_AS_IN_GUSNET = assumed(
    "{count} link [end was|ends were] joined to the nearest node, as Gusnet does. The largest gap was {farthest:.1f} m."
)
TWO_ID_FIELDS = check(
    "Layer '{layer}': the pipes' end nodes match the fields '{field}' and '{rival}' equally well. The field '{field}' "
    "is used as the id. If that is wrong, the pipes join the wrong nodes. In that case, rename the field, or run "
    "“Prepare layers”.",
    MUCH,
)
ID_FIELD_BY_ENDS = assumed(
    "Layer '{layer}': the field '{field}' is used as the id, because the pipes' end nodes match it."
)
DEVICE_AT_A_BRANCH = Text("{feature} lies where {count} pipes meet.")
NAME_THE_OUTLET = Text("Add a field 'to_arc' with the id of the pipe that it discharges into.")
IS_NOT_BETWEEN_PIPES = Text("{feature} does not lie between two pipes, and is left out.")
HAS_NO_DIRECTION = Text("{feature} has no 'to_arc', and the sources do not show which way the water flows.")
OPERATIONS_FIELDS = Text("OPERATIONS needs the fields 'kind', 'id' and 'value'. Use the table that the import wrote.")
NOT_IN_OPERATIONS = Text(
    "{feature}, field '{field}': '{name}' is not in OPERATIONS. Add it there, or type its numbers into the field."
)
CONTROLS_OF_RETIRED = check(
    "{count} [control or rule names|controls or rules name] a feature that is not in service ({controls!r:3}). That "
    "part of [it|each] is left out, so pumps and valves may not switch as they should. Check the controls."
)
PATTERN_MISSING = check(
    "{where} names the pattern '{pattern}', but no table defines it. These demands are treated as constant, so their "
    "peak is missed. Give the table of patterns as OPERATIONS."
)
FALLING_VOLUME_CURVE = Text("Tank '{tank}' has the volume curve '{curve}', whose volume does not rise with the level.")
CORRECT_THE_CURVE = Text("Correct the curve: each point is a level, and the volume of water up to that level.")
HEADLOSS_OVERRULED = check(
    "The EPANET model uses the {stated} head-loss formula, but HEADLOSS is set to {chosen}. The roughness is read as "
    "{chosen}, which changes every pressure. To follow the model, leave HEADLOSS unset.",
    ALL,
)
HEADLOSS_NEEDED = Text(
    "A typical roughness is {typical:g}, which does not show the head-loss formula, so set HEADLOSS."
)
HEADLOSS_GUESSED = assumed(
    "A typical roughness is {typical:g}, so the {formula} head-loss formula is used. For another one, set HEADLOSS."
)
NO_PIPES_IN_SERVICE = Text(
    "Layer '{layer}' has no pipes in service. Check its filter, its selection and its status field."
)
UNKNOWN_NODES = check(
    "Layer '{layer}': {count} [link names|links name] an end node that no layer has ({ids:3}). A node without demand "
    "was made there, so some demand or a connection may be missing. Add the node, or correct its id."
)
ENDS_DISAGREE = check(
    "Layer '{layer}': {count} [link is|links are] drawn to end away from the node that "
    "[its field names|their fields name] ({ids:3}). The field decides the connection. If the drawing is right, "
    "correct the field.",
    if_minor=Rank.ASSUMED,
)
FEATURES_WITHOUT_LINE = check(
    "Layer '{layer}': {count} [feature has|features have] neither a line nor end nodes ({ids:3}). [It is|They are] "
    "left out, which may leave a gap in the network. Draw the missing [line|lines]."
)
VALVES_ON_NO_PIPE = check(
    "Layer '{layer}': {count} isolation [valve lies|valves lie] on no pipe ({ids:3}). [It is|They are] left out, so "
    "some shut-offs may be too large. Move [it|each] onto its pipe, or raise VALVE_SNAP_M.",
    if_minor=Rank.DETAILS,
)
VALVES_ON_RETIRED_PIPES = check(
    "Layer '{layer}': {count} isolation [valve lies on a pipe that is|valves lie on pipes that are] not in service "
    "({ids:3}). [It is|They are] left out. If a valve belongs to a pipe in service, put that pipe's id in the field "
    "'pipe_id'.",
    if_minor=Rank.DETAILS,
)
DEVICES_ON_NO_PIPE = check(
    "Layer '{layer}': {count} [pump or valve does|pumps or valves do] not lie between two pipes ({ids:3}). "
    "[It is|They are] left out, so pressures may be wrong. Move [it|each] onto its pipe, or raise SNAP_M."
)
VALVES_AT_BRANCHES = check(
    "Layer '{layer}': {count} isolation [valve lies|valves lie] exactly where several pipes meet ({ids:3}). "
    "[It was|Each was] placed on the smallest pipe there. If that is wrong, put the right pipe's id in the field "
    "'pipe_id'.",
    if_minor=Rank.ASSUMED,
)
DIRECTIONS_ASSUMED = check(
    "Layer '{layer}': the direction of {count} [pump or valve|pumps or valves] is not known ({ids:3}). Water is "
    "assumed to flow the way that the pipe is drawn. If that is wrong, put the id of the outlet pipe in a field "
    "'to_arc'."
)
NODES_JOINED_BY_PLACE = check(
    "{count} [node is|nodes are] not the end of any link of the imported model ({ids!r}). [It lies|Each lies] on a "
    "pipe, and was joined to it. If a node is not really connected, move it or remove it."
)
NOT_DRAWN = Text("The network has no coordinates, so nothing can be chosen by POINT. Give an id instead.")
OUTSIDE_THE_CRS = Text("The coordinates lie outside their CRS ({crs}). Set the CRS that they are really in.")
NO_SOURCE = Text("The network has no source. Give RESERVOIRS or TANKS.")
NO_RESERVOIR = Text("The network has no source. Give RESERVOIRS, or turn on TANKS_ARE_SOURCES.")
NO_SUCH_JUNCTION = Text("{parameter}: there is no junction in service with the id '{id}'.")
NEWER_OPERATIONS = Text(
    "The operations table has format {format}, which comes from a newer Mainstay. Update the plugin."
)
BAD_OPERATION = Text(
    "Layer 'operations', {kind} '{id}', field 'value': '{value}' cannot be read. Correct the row. The manual's page "
    "on input data gives the form of each kind of row."
)
STATUS_HALF_SET = Text(
    "Set STATUS_FIELD to a field of the pipes. Also set IN_SERVICE to the values of that field that mean in service."
)
NO_SUCH_STATUS = Text("IN_SERVICE: no pipe has '{words}' in the field '{field}'. Its values are {values!r:10}.")
OTHER_STATUS = detail("{count} [pipe has|pipes have] another status than '{words}', and [is|are] left out.")
ROUGHNESS_BY_MATERIAL = assumed(
    "{count} [pipe has|pipes have] no roughness. [It takes|They take] a Hazen-Williams C from the table by material. "
    "The default values of that table are assumptions."
)
NOT_A_NETWORK = Text("Give a Network, the path of an EPANET file, a dict of GeoDataFrames, or a WNTR model.")
UNKNOWN_LAYERS = Text("The layers of a network are named {layers}, operations and customers. It needs pipes.")
NO_SUCH_EXAMPLE = Text("There is no example '{name}'. The examples are {names:10}.")
BUILT_ALREADY = check(
    "The network is built already, so {setting} has no effect here. Give it when you build the network.",
    MUCH,
)
ID_IS_TAKEN = Text("The network has a link with the id '{id}' already. Choose another id.")
LINK_TO_ITSELF = Text("The link '{id}' starts and ends at the same node. Choose two nodes.")
NEW_PIPE_NEEDS_LENGTH = Text("The ends of the pipe '{id}' have no coordinates. Give it a length.")
NEW_PUMP_NEEDS_CURVE = Text("The pump '{id}' needs a power, or the name of a curve that the network has.")
NO_VALVES_TO_ADD_TO = Text(
    "The network has no isolation valves, so each pipe is already assumed to have one at each end. Give "
    "ISOLATION_VALVES, or set MODEL_VALVES."
)
CANNOT_RESIZE = Text("'{id}' cannot be resized by {factor:g}. Give a tank, and a factor above 0.")
