"""Messages about writing results, and about protecting what the user already has."""

from .declaring import Text, check, detail, news

OWN_FIELDS_LEFT_ALONE = check(
    "Your layer has its own [field|fields] {fields!r:7}, so [this result was|these results were] not written into it. "
    "Its [field still has|fields still have] your values. To get the [result|results] too, write OUTPUT_PIPES."
)
OWN_FIELD_RENAMED = news("Your field '{field}' has the name of a result field. In {parameter}, it is kept as '{new}'.")
WRITTEN_TO = news("{parameter} is written to {place}.")
EARLIER_TABLE_KEPT = check(
    "The earlier table '{table}' had fields of your own, so it was kept as '{copy}'. Delete it when you no longer "
    "need it.",
    0,
)
EARLIER_TABLE_REMOVED = news("The table '{table}' belonged to the earlier network, and was removed with it.")
TABLE_LEFT_OUT = check(
    "The file has a table '{table}' of your own. It was left as it is, so the example has no such layer. To get one, "
    "choose another file."
)
TABLE_UNCREATED = Text("{parameter} cannot be created. {reason}")
WOULD_REPLACE_INPUT = Text("{output} would replace {place}, which is the input {input}. Choose another place.")
SAME_DESTINATION = Text("{one} and {other} would both be written to {place}. Give each its own place.")
WOULD_REPLACE_EDITED = Text("{output} would replace {place}, which is being edited as '{layer}'. Stop editing it.")
WOULD_REPLACE_EARLIER = Text(
    "{output} would replace {place}, which an earlier step or row wrote. Give each its own place."
)

UNFIT_DESTINATION = Text("{output} cannot be {place}: {reason}. Nothing was changed.")
TABLE_APPEARED = Text("During the run, it got a table of your own that has the name of a result.")
GEOPACKAGE_UNWRITTEN = Text("'{path}' cannot be written, and was left as it was. {reason}")
FEATURE_UNWRITTEN = Text("A feature cannot be written to {place}: {reason}")
WRITE_BACK_NEEDS_LAYERS = Text(
    "WRITE_BACK needs layers, because an EPANET file has no fields. Import the file first, or turn WRITE_BACK off."
)
TABLE_MISREAD = Text("{parameter}: QGIS cannot write into this table, because it does not read it correctly.")
NOT_WRITTEN_BACK = Text("{reason} No layer was changed. Turn WRITE_BACK off to get the results as new layers.")
READ_ONLY_LAYER = Text("Layer '{layer}' is read-only.")
IN_A_TRANSACTION = Text(
    "Layer '{layer}' is being edited in a transaction group, and lacks the result fields. Stop editing for the run "
    "that adds them."
)
TAKES_NO_FIELDS = Text("Layer '{layer}' cannot take new fields, because it is a view or you do not own it.")
IS_A_WORKBOOK = Text("Layer '{layer}' is a workbook, which would lose its formulas and formats.")
FIELD_OF_WRONG_TYPE = Text(
    "Layer '{layer}' has a field '{field}' that cannot hold the result of that name. Rename the field."
)
OWN_FIELDS_IN_THE_WAY = Text(
    "Layer '{layer}' has [a field|fields] {fields!r} of its own, which the results would replace. Rename [it|them], "
    "or set REPLACE_FIELDS to overwrite [it|them]."
)
FEATURES_CHANGED = Text("Features of the layer '{layer}' were moved or deleted during the run.")
RESULTS_REFUSED = Text("it refused the results")
ROWS_UNCHANGED = Text("the database left {count} of its rows unchanged")
NOT_PUT_BACK = Text(
    "The results could not be written, and the layer '{layer}' could not be put back as it was: {reason}"
)
TAKES_NO_RESULTS = Text("Layer '{layer}' cannot take the results. {reason}")
LAYER_UNWRITTEN = Text("Layer '{layer}' could not be written ({reason}).")
LAYER_REMOVED = Text("A layer was removed from the project during the run.")
WRITTEN_BACK = detail("Wrote {fields} into the layer '{layer}'.")
UNSAVED_EDIT = Text("The layer is being edited, so the results are an unsaved edit. Save the layer to keep them.")
WRITE_BACK_UNRECORDED = check(
    "{written} Mainstay could not record that the fields are its own, so another run may need REPLACE_FIELDS. {reason}",
    0,
)
FIELDS_REFUSED = Text("It did not take the result fields.")
FIELDS_UNDELETED = Text("Its new fields {fields} cannot be deleted.")
FILE_LOCKED = Text("'{path}' is locked. Save the edits to its layers, here or in another program.")
TABLES_UNLISTED = Text("The tables of '{path}' cannot be listed, so it was left as it is. {reason}")
DATABASE_REFUSES = Text("PostgreSQL refused {place}. Check the connection and the schema. {reason}")
FORMAT_UNWRITTEN = Text("'{path}' cannot be written in this format. Any earlier file was left as it was.")
IS_A_FOLDER = Text("{parameter}: '{path}' is a folder. Give the name of a file.")
READ_ONLY_FILE = Text("{parameter}: '{path}' cannot be written, because it or its folder is read-only.")
FILE_UNWRITABLE = Text("{parameter}: '{path}' cannot be written: {reason}. {advice}")
FOLDER_UNMADE = Text("The folder '{folder}' cannot be made: {reason}.")
FILE_UNOPENED = Text(
    "'{path}' cannot be opened, because it is damaged, locked or of another kind. It was left as it is."
)
NO_SUCH_TABLE = Text("'{path}' has no table '{table}'.")
WOULD_REPLACE_YOURS = Text(
    "{output} would replace {tables!r} in '{home}', which Mainstay did not write. Nothing was changed. Choose another "
    "place."
)
WOULD_REPLACE_NETWORK = Text(
    "{output} would replace {tables!r} in '{home}', which [is|are] part of a network. Nothing was changed. Choose "
    "another place."
)
WOULD_REPLACE_FILE = Text(
    "{output} would replace {tables!r} in '{home}', because it needs a file of its own. Nothing was changed. Choose "
    "another place."
)
NAME_IS_RESERVED = Text("the file needs that name for itself")
DISK_FULL_OR_GONE = Text("The disk is full, or cannot be reached. Free some space, or choose another place.")
NOT_OUR_TABLE = Text("Mainstay did not write it")
NAME_TOO_LONG = Text("its name is longer than {count} bytes")
MAY_NOT_CREATE = Text("you have no right to create a table there")
NO_SUCH_SCHEMA = Text("there is no such schema")
HAS_YOUR_COLUMNS = Text("it has [a column|columns] that Mainstay did not write ({columns})")
OF_ANOTHER_USER = Text("it belongs to another user")
IS_BUILT_ON = Text("a view or a foreign key is built on it")
FREE_SOME_SPACE = Text("Free some space on that drive, or choose another place.")
CLOSE_THE_FILE = Text("If it is open in another program, close it.")
FILE_UNWRITTEN = Text("'{path}' cannot be written: {reason}. Any earlier file was left as it was. {advice}")
NOTHING_TO_PRINT = Text(
    "The layers have no results to print. Give JUNCTIONS and PIPES from an assessment, or PLAN from a renewal plan."
)
RASTER_UNWRITTEN = Text("The raster '{path}' cannot be written: {reason} Try a .tif file.")
STYLES_REFUSED = Text("The GeoPackage did not take {styles!r}. It may be full or locked.")
STYLES_UNSTORED = Text("The results in '{source}' are complete, but their styles could not be stored. {reason}")
SHEETS_SAVED = news("{count} [map was|maps were] saved in '{path}'.")
SHEETS_OUT_OF_DATE = check(
    "The network was edited after the run that made '{layer}'. Its maps may be out of date, and the sheets say so. "
    "Run the analysis again before you hand them over."
)
