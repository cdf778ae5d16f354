"""Messages about reading the fields of a layer."""

from .declaring import ALL, MUCH, Text, assumed, check, detail
from .note import Rank

FIELD_OF_LAYER = Text("Layer '{layer}', field '{field}'")
FEATURE_BY_ID = Text("Layer '{layer}', feature '{id}'")
FEATURE_BY_NUMBER = Text("Layer '{layer}', feature no. {number:d}")
BY_NUMBER = Text("no. {number:d}")
INCHES = Text("inches")
PLACEHOLDERS = detail(
    "{where}: {count} [value is a placeholder|values are placeholders] ({examples}), and [counts|count] as missing."
)
BAD_VALUE = Text("{feature}, field '{field}': {complaint}.")
CORRECT_THE_VALUE = Text("Correct the value, or clear it.")
UNUSABLE_VALUES = check(
    "{count} [value|values] cannot be used[|, such as this one]. {first} Such a value counts as missing, and stops "
    "any analysis that needs it. Correct the [value|values], or clear [it|them]."
)
UNKNOWN_WORD = Text("'{value}' is not one of {known}")
UNKNOWN_STATUS = check(
    "{where}: {count} [feature has|features have] a status that Mainstay does not know ({examples}). "
    "[It counts|They count] as open and in service. If that is wrong, say what the status means under "
    "MEANINGS. Then check for islands, because such a pipe may be the only link to other pipes.",
    if_minor=Rank.ASSUMED,
)
VALUE_AND_COUNT = Text("'{value}' ({count})")
NOT_KNOWN = Text("not known")
KINDS_READ = detail("{where} is read as follows. {kinds} To correct a value, use MEANINGS.")
UNKNOWN_KINDS = check(
    "{where}: {count} [feature has|features have] a kind that Mainstay does not know ({examples}). [It|Each] counts as "
    "a {usual}. If that is wrong, say what the value means under MEANINGS.",
    if_minor=Rank.ASSUMED,
)
NO_KIND_KNOWN = assumed(
    "{where} has values that Mainstay does not know as kinds ({examples}). So [its feature|each of those features] "
    "counts as a {usual}. If the values are kinds, say what they mean under MEANINGS."
)
MEANINGS_UNUSED = check(
    "Layer '{layer}': {count} [row of MEANINGS has|rows of MEANINGS have] no effect ({rows!r}). The layer has no such "
    "field or value, or Mainstay does not know the word to read in its place. Correct the [row|rows], or remove "
    "[it|them]."
)
HAS_UNKNOWN_STATUS = Text("{feature} has the unknown status '{status}'. It counts as open and in service.")
DATES_FROM_NUMBERS = assumed("{where}: some numbers are not years, so they are read as {kind}.")
NOT_COUNTS = check(
    "{where}: {count} [value is not a count|values are not counts], such as '{example}'. [It is|They are] treated as "
    "empty. Enter a number of customers or people there."
)
FRACTIONAL_COUNTS = check(
    "{where}: {count} [count is not a whole number|counts are not whole numbers], such as {example:g}. If the point "
    "or comma separates thousands, far too few customers are counted. In that case, remove it."
)
DIAMETER_UNIT_UNKNOWN = check(
    "{where}: a typical diameter is {typical:g}, and Mainstay cannot tell its unit. The diameters cannot be used "
    "without it. Set DIAMETER_UNIT.",
    ALL,
)
POINT_MAY_GROUP = check(
    "{where}: the point in values such as '{example}' is read as a decimal point. If it separates thousands, these "
    "values are a thousand times too small. In that case, remove it.",
    MUCH,
)
MM_NOT_METRES = assumed("{where} is read in mm, because its sizes are too large to be metres.")
OUT_OF_RANGE = Text("{value:g} is not possible, as it must be between {low:g} and {high:g}")
NEGATIVE_OR_INFINITE = Text("{value:g} is not possible, as it must be finite and not negative")
NOT_A_SIZE = Text("is neither a size, nor an outer diameter with a wall thickness")
WRONG_UNIT = Text("is not a number in a unit that this field takes")
NOT_A_NUMBER = Text("is not a number")
DOUBTFUL_COMMA = Text("could have a decimal comma or a thousands comma")
DOUBTFUL_POINT = Text("could have a decimal point or a thousands point")
UNLISTED_MATERIALS = check(
    "{count} [pipe is|pipes are] of a material that is not in the table of {table} ({materials!r}). "
    "[It takes|They take] the value of the row '{other}'. If that does not suit, use a material name that the table "
    "has.",
    if_minor=Rank.ASSUMED,
)
KNOWN_SCHEMA = detail("The layers have the field names of {schema}, and are read by its rules.")
READ_IN_UNIT = assumed("{where} is read in {unit}.")
MIXED_SIZES = check(
    "{where}: {count} [size|sizes], such as {example:g}, would be unusual in the unit of the others. So "
    "[it is|they are] read in {unit}. To read all sizes in one unit, set DIAMETER_UNIT."
)
FLOW_UNIT_NEEDED = Text("{where} has flows in an unknown unit, so set FLOW_UNIT.")
FLOW_UNIT_UNKNOWN = check(
    "{where}: Mainstay cannot tell the unit of these flows. They are read as {unit}, so all volumes may be wrong, and "
    "no hydraulic analysis can run. Set FLOW_UNIT.",
    ALL,
)
LENGTH_UNIT_UNKNOWN = check(
    "{where}: Mainstay cannot tell whether the values are metres or feet. So this field is not used. To use it, set "
    "LENGTH_UNIT."
)
UNREADABLE_RETIREMENT = check(
    "{where}: {count} [value is|values are] neither a date, nor yes or no ({examples!r}). "
    "[Its feature stays|Their features stay] in service. To retire a feature, enter a date or 'yes'.",
    if_minor=Rank.ASSUMED,
)
UNREAD_STATE = check(
    "{where} has a value such as '{example}' for {count} [feature|features]. Mainstay does not read this field, so "
    "[that feature counts|those features count] as open and in service. If the field holds the real state, copy it "
    "into a field named 'status'."
)
RETIRED_BUT_ACTIVE = check(
    "{where}: {count} [feature has|features have] a date of retirement in the past, but another field says that "
    "[it is|they are] active. [It counts|They count] as in service. Correct whichever field is wrong.",
    if_minor=Rank.ASSUMED,
)
NOT_IN_SERVICE = detail(
    "Layer '{layer}': {count} [feature is|features are] not in service, according to {fields!r}. [It is|They are] "
    "left out."
)
NONE_IN_SERVICE = check(
    "Layer '{layer}': no feature is in service, according to {fields!r}. So the whole layer is left out. Check those "
    "values.",
    MUCH,
)
UNIT_FROM_ROW = detail("{where} is read in {unit}, as the row below its name says.")
UNIT_ROW_OVERRULES = check(
    "{where} is read in {unit}, as the row below its name says. The name itself stands for another unit. If the name "
    "is right, correct that row.",
    MUCH,
)
LENGTH_UNIT_NEEDED = Text("{where}: Mainstay cannot tell whether the values are metres or feet. Set LENGTH_UNIT.")
TOO_MANY_FEATURES = Text("Layer '{layer}' has {count} features, and the limit is {limit}. Filter it to one zone.")
NO_SUCH_FIELD = Text("Layer '{layer}' has no field '{field}'. Its fields are {fields!r:20}.")
NOT_CSV = Text("It cannot be read as CSV: {reason}.")
WRONG_ENCODING = Text("The file cannot be read as '{encoding}'. Set ENCODING to another one, or leave it empty.")
NOT_A_YEAR = Text("is neither a year, nor a date with a year of four digits")
