"""Messages about a log of interruptions, and about the assumptions that are fitted to it."""

from ..declaring import ALL, MUCH, Text, assumed, check, detail
from ..note import Rank

NEEDS_LOG_OR_MINUTES = Text("There is nothing to calibrate to. Give RECORDS, or set RECORDED_MINUTES.")
NEEDS_NETWORK_FOR_MINUTES = Text("RECORDED_MINUTES can only be compared with a network. Give INP or PIPES.")
LOG_IS_EMPTY = Text("Layer '{layer}' has no records. Choose another layer for RECORDS.")
LOG_HAS_NO_HOURS = Text(
    "Layer '{layer}' has no field with the hours of each interruption, and no start and end. Its fields are "
    "{fields!r:12}. Choose one in HOURS_FIELD, or name two of them 'start' and 'end'."
)
TOO_FEW_HOURS = Text(
    "Only {count} [record|records] of a shut-off on a main [has|have] hours that can be read, and the fit needs "
    "{fewest}. Check the hours, or choose their field in HOURS_FIELD."
)
LOG_FIELDS = assumed("In layer '{layer}', Mainstay reads {fields:9}.")
AS_FIELD = Text("'{field}' as the {quantity}")
AS_DIAMETER = Text("'{field}' as the diameter in {unit}")
LOG_VALUES_UNREAD = check(
    "{where}: {count} [value|values] cannot be read ({examples}). [It counts|They count] as not known. Correct "
    "[it|them]. Give a number, a band such as 4-8, or an end that is later than its start.",
    if_minor=Rank.DETAILS,
)
NO_PIPE_BREAKS = detail("{count} [record is|records are] cancelled, repeated or no pipe break, and [is|are] left out.")
PLANNED_LEFT_OUT = detail("{count} [record is|records are] of planned work, and [is|are] left out.")
SERVICES_LEFT_OUT = detail(
    "{count} [record is|records are] of a service. The network has none, so [it is|they are] left out."
)
LOG_IS_UNDATED = check(
    "No record has a date within the chosen years, so the recorded figures for a year are not known. Check "
    "DATE_FIELD, FROM_YEAR and TO_YEAR.",
    ALL,
)
RECORDS_UNDATED = check(
    "{count} [record has|records have] no date. The recorded minutes leave [it|them] out, and may be too low. Fill in "
    "the [date|dates].",
    if_minor=Rank.DETAILS,
)
CUSTOMERS_NOT_LOGGED = check(
    "The log gives no numbers of customers, so its minutes without water are not known. Choose their field in "
    "CUSTOMERS_FIELD, or set RECORDED_MINUTES.",
    MUCH,
)
VALUES_FILLED = check(
    "{count} [record lacks its|records lack their] hours or customers. The recorded minutes use the mean of the other "
    "records for [it|them]. Fill in the missing values.",
    if_minor=Rank.ASSUMED,
)
LOG_COVERS_THE_NETWORK = check(
    "The log is taken to cover this network and its {count} [customer|customers]. If it covers a larger area, or that "
    "number is wrong, the recorded minutes are wrong too. In that case, set LOG_CUSTOMERS.",
    if_minor=Rank.ASSUMED,
)
NOT_COMPARED = detail("No network was given, so the assumptions were fitted, and no minutes were compared.")
ONE_BAND = check(
    "The bands of all records overlap, so they do not show the spread of the repair time. It stays at {spread:g}, and "
    "the mean is uncertain. Record the hours more exactly."
)
NO_DIAMETERS_IN_LOG = check(
    "Too few records give a diameter or a pipe. So every pipe gets the mean of {hours} h, although a large main "
    "usually takes longer. The minutes may be too low. Add the diameters to the log."
)
CLASSES_KEPT = assumed(
    "The [class|classes] of diameters from {sizes} [has|have] fewer than {fewest} records, so [its|their] hours were "
    "not fitted. [It keeps|They keep] those of REPAIR_BY_SIZE, or else [takes|take] the mean of the log."
)
SHARE_KEPT = assumed(
    "The log lists no break without a shut-off, so SHUT_OFF_SHARE stays at {part:g}. To fit it, also list those "
    "breaks, with 0 hours or 0 customers. Or give all breaks in BREAKS."
)
SHARE_FROM_COUNTS = check(
    "The log has {logged} interruptions a year, and the break records give {breaks} breaks a year on mains. The other "
    "breaks are taken to need no shut-off. If the log is incomplete, the minutes are too low. Check that it lists "
    "every shut-off."
)
FITTED_TO_RECORDS = Text("Fitted to {count} [record|records] of interruptions")
FROM_RECORDS_WITHOUT = Text("{count} of {total} recorded breaks had no hours or no customers off")
FROM_COUNTS = Text("{logged} logged interruptions for {breaks} breaks a year")
FROM_BANDS = Text("is estimated from bands")
