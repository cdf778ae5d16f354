"""Messages about reading and writing EPANET files, and about EPANET itself."""

from .declaring import ALL, LITTLE, MUCH, Text, assumed, check, detail
from .note import Rank

BAD_COORDINATE_ROWS = check(
    "{count} [row|rows] of {section} cannot be read ({rows:3}). [It is|They are] left out, which changes only the "
    "maps. Each row needs an id and two numbers.",
    LITTLE,
)
QUOTED_LINE = Text("line {line:d}: '{row}'")
NO_COORDINATES = check(
    "The file has no coordinates. The maps show a schematic layout, and not real places. For real maps, add "
    "coordinates to the model.",
    LITTLE,
)
SOME_COORDINATES_MISSING = check(
    "{count} [node has|nodes have] no coordinates. [It is|They are] drawn among [its|their] neighbours, so the maps "
    "may show [it|them] in the wrong place. Add the coordinates to the model.",
    if_minor=Rank.ASSUMED,
)
ROWS_SKIPPED = check(
    "The file has {count} [row|rows] that EPANET ignores: {rows}. Mainstay ignores [it|them] too. If [it is|they are] "
    "meant to count, correct the file."
)
CURVE_ROWS_CUT = check(
    "{count} [row of a curve has|rows of curves have] more than one point: {rows:3}. EPANET reads only the first "
    "point of a row, so the curve may be wrong. Put each point in its own row."
)
TANKS_AS_RESERVOIRS = check(
    "{count} [tank has|tanks have] no levels or no diameter: {rows:3}. EPANET treats such a tank as a reservoir, "
    "which never runs dry. Complete the [row|rows] in the file.",
    MUCH,
)
DEMANDS_AS_COMMENTS = check(
    "{count} [junction has its|junctions have their] demand after a semicolon: {rows:3}. EPANET reads that as a "
    "comment, so the demand is lost. Replace the semicolon with a space."
)
AND_MORE_ROWS = Text("; and {count} more [row|rows]")
FILE_HAS_BAD_ROWS = Text("'{file}' cannot be read. {rows}. Correct the file. “Check the network” lists every such row.")
BAD_QUALITY_ROW = Text("{row} Correct the file.")
STOPS_QUALITY = Text("{row} That stops the analyses of water quality.")
STOPS_EVERYTHING = Text("{row} That stops every analysis.")
OPTION_NOT_USED = Text("{row} Mainstay does not use that option.")
ROW_LEFT_OUT = check("{problem} The row is left out. Correct it in the file if you need it.", LITTLE)
NEEDS_EPANET_2_3 = Text("'{file}' has leakage or PCVs, which need EPANET 2.3. Install the package epanet-plus.")
EPANET_CANNOT_READ = Text("EPANET cannot read '{file}': {reason}. Correct the file. {earlier}")
NO_UNITS_LINE = check(
    "The file does not state its units. It is read as EPANET reads it, in US gallons a minute, feet and inches. If "
    "the model is metric, every figure is wrong. In that case, add a line such as 'UNITS LPS' to [OPTIONS].",
    ALL,
)
FILE_TOO_LARGE = Text("'{file}' is larger than the limit of 1 GB. Split the model into zones.")
FILE_UNREADABLE = Text("The file '{file}' cannot be read: {reason}.")
SWMM_FILE = Text("'{file}' is a SWMM drainage model, and not an EPANET file. Choose a water supply model.")
NOT_EPANET = Text(
    "'{file}' is not an EPANET input file, as it has no [JUNCTIONS] or no [PIPES]. In EPANET, write one with File > "
    "Export > Network."
)
UNKNOWN_SECTIONS = check(
    "EPANET does not know the [section|sections] {sections}, so [it is|they are] left out. If a name is misspelt, "
    "correct it in the file."
)
LINES_OUTSIDE = check(
    "{count} [line stands|lines stand] before the first section or after [END], and [is|are] left out ([line|lines] "
    "{lines:3}). If [it holds|they hold] data, move [it|them] into a section.",
    LITTLE,
)
ENCODING_GUESSED = assumed(
    "The file is not Unicode, so it was read as {encoding}. If the ids look wrong, set ENCODING."
)
UNUSABLE_TEMPORARY_FOLDER = Text(
    "EPANET cannot work in the temporary folder '{folder}'. Under Settings > Options > System > Environment, set "
    "TMPDIR to a folder that you can write in. Its path must have only English letters. Then restart QGIS."
)
NO_EPANET = Text("No EPANET library could be loaded. Install the Python package epanet-plus or wntr.")
CONTROL_OF_NOTHING = Text(
    "Layer 'operations': '{row}' names the {kind} '{id}', which the layers do not have. Correct or delete that row."
)
EPANET_REFUSES = Text("EPANET refuses the network: {reason}")
ISLANDS_NOT_WRITTEN = check(
    "{count} [node is|nodes are] not connected to any source. EPANET cannot solve [it|them], so [it is|they are] left "
    "out of the file with [its|their] links. Run “Check the network” to find the gaps."
)
IS_NOW = Text("'{old}' is now '{new}'")
IDS_CHANGED = detail("{count} [id was|ids were] changed, because EPANET does not accept [it|them]: {changes}.")
WRITTEN_IN_US_UNITS = detail(
    "The file is in US units. In SI units, EPANET 2.3 misreads the power of a constant-power pump."
)
PIPE_ROW_NEEDS = Text("it needs an id, two nodes, a length, a diameter and a roughness")
PUMP_ROW_NEEDS = Text("it needs an id, two nodes, and HEAD or POWER")
VALVE_ROW_NEEDS = Text("it needs an id, two nodes, a diameter, a type and a setting")
RESERVOIR_ROW_NEEDS = Text("it needs an id and a head")
ONLY_AN_ID = Text("it has only an id")
VALUE_IS_NO_NUMBER = Text("a value is not a number")
FLAT_VOLUME_CURVE = Text("the volume in its curve '{curve}' does not rise with the level")
REFUSED_EARLIER = Text("Before that, it refused {count} [row|rows]: {first}")
SEMICOLON_HINT = Text("A semicolon starts a comment, unless its id is in double quotes")
