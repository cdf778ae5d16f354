"""Messages about the layers and tables that an algorithm reads in QGIS."""

from .declaring import ALL, LITTLE, MUCH, Text, check, detail

NO_POINTS_CHOSEN = Text("No junction was chosen, because the layer or its selection has no points.")
CHOSEN_ON_MAP = detail(
    "The [junction|junctions] {ids!r} [was|were] chosen on the map, up to {farthest:,.1f} m from the marked "
    "[point|points]."
)
LAYER_UNOPENED = Text("{parameter}: the layer '{source}' cannot be opened.")
RASTER_UNOPENED = Text("{parameter}: the raster '{source}' cannot be opened.")
OUTPUT_UNCREATED = Text("{parameter}: '{place}' cannot be created.")
BAD_TABLE_VALUE = Text("{parameter}: a value {complaint}.")
BAD_TABLE_ROW = Text("{parameter}: every row needs two values, and the second must be a number that is not negative.")
NEEDS_A_LAYER = Text("{parameter} needs a layer.")
FILE_AND_LAYERS = Text(
    "Give either INP or layers, but not both. Only ISOLATION_VALVES and CUSTOMERS can be added to a file."
)
NO_PIPES_OR_FILE = Text("There is no network. Give PIPES or INP.")
NO_PIPE_LAYER = Text("There is no network. Give PIPES.")
OPERATIONS_BESIDE = check(
    "The file of the layer '{layer}' also holds a table 'operations'. Its patterns, controls and options are used. If "
    "it belongs to another network, move one of the two to a file of its own.",
    MUCH,
)
FEATURES_UNREAD = Text("Layer '{layer}': its features could not be read. Open the project again, and try once more.")
NOT_TRANSFORMED = Text(
    "Layer '{layer}', feature {number:d}: it cannot be transformed to the CRS of the pipes. Check the CRS of the layer."
)
CHARACTERS_LOST = check(
    "Layer '{layer}' has characters that could not be read. Words with accents, such as a status or a material, may "
    "not be recognised. Set the encoding under Layer Properties > Source.",
    LITTLE,
)
READ_AS_WESTERN = check(
    "Layer '{layer}' is not in UTF-8, so it was read as Windows-1252. If that is wrong, words with accents may not be "
    "recognised. In that case, set the encoding under Layer Properties > Source.",
    LITTLE,
)
ROWS_WITHOUT_DATA = detail("Layer '{layer}': {count} [row holds|rows hold] no data, and [is|are] left out.")
ROW_OF_LABELS = Text("The row '{row}' is read as a row of labels or units.")
OPEN_QUOTE = check(
    "Layer '{layer}': a double quote before '{start}' seems not to be closed. So the {count} "
    "[row after it is|rows after it are] read as one cell, and [is|are] lost. Remove that quote.",
    ALL,
)
NO_SUCH_SHEET = Text("It has no sheet '{sheet}'.")
CHOICES_WOULD_NOT_COUNT = Text(
    "QGIS does not read it correctly, so Mainstay reads it from the file. A selection, a filter or an edit would then "
    "not count. Clear those, or save it as a plain table."
)
EMPTY_SHEET = Text("It is empty.")
HEADER_FOUND = detail("'{file}' was read with row {row:d} as its header: {fields!r:12}.")
NUL_CHARACTERS = check(
    "'{file}' has NUL characters in [line|lines] {lines}. They were left out. The file may be damaged, so check "
    "[that line|those lines]."
)
UNUSABLE_TABLE = Text("{parameter}: the table '{file}' cannot be used. {reason}")
