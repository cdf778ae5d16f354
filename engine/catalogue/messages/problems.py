"""The problems that “Check the network” lists, and what a network lacks for a hydraulic analysis."""

from .declaring import Text, check, detail

PIPE_WITHOUT_SOURCE = Text(
    "Pipe '{pipe}' is in a network that has no source in service. Add a layer of reservoirs or tanks."
)
PIPE_IN_ISLAND = Text(
    "Pipe '{pipe}' is in a part of the network that is not connected to any source. That part has {count} "
    "[pipe|pipes], and is {length:,.0f} m long."
)
POINT_BESIDE_PIPE = Text("The {kind} '{id}' touches no pipe. The nearest pipe is {gap:.2f} m away.")
POINT_WITHOUT_PIPE = Text("The {kind} '{id}' touches no pipe.")
PIPE_NEAR_MISS = Text("Pipe '{pipe}' ends {gap:.2f} m from pipe '{other}', and is not joined to it.")
PIPE_DRAWN_TWICE = Text("Pipe '{pipe}' lies on pipe '{other}' for {length:.1f} m, so they count as parallel mains.")
PIPE_CROSSES = Text("Pipe '{pipe}' crosses pipe '{other}' without a joint. If they are joined, put a junction there.")
PIPE_WITHOUT_LENGTH = Text("Pipe '{pipe}' has almost no length, and joins nothing.")
PIPE_LENGTH_DISAGREES = Text("Pipe '{pipe}' has a length of {given:,.1f} m, but is drawn {drawn:,.1f} m long.")
PIPE_ODD_VALUE = Text("Pipe '{pipe}' has {value:g} in the field '{field}'. A usual value is from {low:g} to {high:g}.")
PIPE_LACKS_VALUE = Text("Pipe '{pipe}' has no value in the field '{field}'.")
JUNCTION_LACKS_ELEVATION = Text("Junction '{id}' has no elevation in the field 'elev_m'.")
JUNCTION_ODD_ELEVATION = Text("Junction '{id}' has the unlikely elevation {value:g} in the field 'elev_m'.")
TANK_LEVEL_OUTSIDE = Text(
    "Tank '{id}' has a 'level_m' that is not between its 'min_lvl_m' and its 'max_lvl_m'. No hydraulic analysis can "
    "run until you correct it."
)
PROBLEMS_FOUND = detail("The check found {count} [problem|problems]: {kinds}.")
NO_PROBLEMS = detail("The check found no problems.")
NOT_HYDRAULIC_YET = detail("The network is not ready for a hydraulic analysis.")
FIELDS_NEEDED = Text("The layer '{layer}' needs values in [a field|the fields] {fields!r}.")
JUNCTIONS_NEEDED = Text("A layer of junctions is needed, with the [field|fields] {fields!r}.")
VALUES_NEEDED = Text("The layer '{layer}' needs a value in a field '{field}' for {ids!r:3}.")
NO_HYDRAULIC_MEASURES = check(
    "The hydraulic data are incomplete. So the risk and the minutes count only the customers that a break "
    "disconnects, and FDV, FDD, FDQ and NSR were not calculated. To get them, start with “Prepare layers”, which "
    "adds most of what is missing. {gaps}"
)
