"""Messages about break records, and about the break rates that are fitted to them."""

from ..declaring import ALL, MUCH, Text, assumed, check, detail
from ..note import Rank

NOT_AGED = check(
    "{count} [pipe has|pipes have] no year of laying. So RATE_AGEING does not change [its rate|their rates]. Fill in "
    "the field 'year'.",
    if_minor=Rank.ASSUMED,
)
SURVEY_RATES = assumed(
    "The rates are the means by material of utilities in the USA and Canada (Barfuss, 2023). Your own rates can be "
    "several times higher or lower."
)
TRANSMISSION_MAINS = Text("{count} [pipe|pipes] of {size} mm or more [takes|take] the rate of transmission mains.")
DEFAULT_MATERIAL_RATES = check(
    "The rates come from the table by material, which still has its default values. Those are assumptions, and may be "
    "far from your own rates. Enter yours under MATERIAL_RATES, or give BREAKS.",
    ALL,
)
OWN_MATERIAL_RATES = assumed("The rates come from your table by material.")
NO_DIAMETERS = Text(
    "Layer '{layer}' has no field 'diam_mm'. Add one, or give BREAKS, or set RATE_SOURCE to the table by material."
)
AVAILABILITY_OVERRULES = check(
    "{count} [pipe has|pipes have] an availability in the field 'p_up'. The analyses use that instead of the break "
    "rate. To use the new rates, clear that field."
)
REPEATED_PIPE_IDS = check(
    "Layer '{layer}': {count} [feature has|features have] the id of an earlier feature ({ids!r}). A break with such "
    "an id goes to the nearest of those pipes, or is shared among them by length. Give each pipe its own id.",
    if_minor=Rank.ASSUMED,
)
NO_BACK_TEST = detail(
    "The rates were not tested on later years. That back-test needs three years of records, with {breaks} breaks in "
    "the earlier years and {breaks} in the later ones."
)
BACK_TEST = detail(
    "As a back-test, rates were fitted to the records up to {fitted:d}. The tenth of the length with the highest "
    "rates then had {model:.0%} of the {count} breaks of {first:d} to {last:d}. The tenth with the most earlier "
    "breaks per km had {past:.0%}."
)
BACK_TEST_TOO_MANY = detail(
    "The back-test expected {count} [break|breaks] in those years, which is {error:.0%} too many."
)
BACK_TEST_TOO_FEW = detail(
    "The back-test expected {count} [break|breaks] in those years, which is {error:.0%} too few."
)
NO_WEATHER = Text(
    "The rates do not allow for hard winters. On one city's records, such totals were from 10% too low to 23% too "
    "high, and further off when few years were fitted."
)
BACK_TEST_FAILED = check(
    "In the back-test, the pipes with the highest rates had no more breaks than chance could give. The records may be "
    "too few to rank single pipes. Compare groups of pipes instead, and look at the lower and upper bound of each "
    "rate.",
    ALL,
)
RECORD_PIPE = Text("pipe '{id}'")
RECORD_WITHOUT_PIPE = Text("no pipe id")
RECORD_DATE = Text("date '{date}'")
RECORDS_LEFT_OUT = check(
    "{count} of the {total} break records [is|are] left out, because [it|each] {reason}: {examples}.",
    if_minor=Rank.DETAILS,
)
CORRECT_THE_RECORDS = Text(
    "If these are breaks of the present pipes, the rates are too low. The table of unmatched breaks lists the records "
    "to correct."
)
TOO_FEW_RECORDS = Text("At least {fewest} break records are needed, and {count} can be used.")
CHECK_THE_IDS = Text("Check BREAK_PIPE_FIELD and PIPE_ID_FIELD. The pipes have ids such as {ids!r}.")
CHECK_THE_POSITIONS = Text("Check the CRS of the two layers, and BREAK_SNAP_M.")
CHECK_THE_DATES = Text("Check BREAK_DATE_FIELD. A date needs a year of four digits.")
YEARS_REVERSED = Text("FROM_YEAR is {first:d}, which is after TO_YEAR, {last:d}. Correct one of them.")
TOO_FEW_IN_YEARS = Text("Only {count} [break falls|breaks fall] between FROM_YEAR and TO_YEAR. Choose a longer period.")
OUTSIDE_THE_YEARS = detail("{count} [break is|breaks are] before FROM_YEAR or after TO_YEAR, and [is|are] left out.")
PIPES_NOT_FITTED = check(
    "Layer '{layer}': {count} [row has|rows have] no length, or neither a line nor a pipe id. [It plays|They play] no "
    "part in the fit. If [it is a pipe|they are pipes], fill in the missing values.",
    if_minor=Rank.DETAILS,
)
TYPICAL_AGE = assumed("{count} [pipe has|pipes have] no year of laying, and [is|are] assumed to be of a typical age.")
TYPICAL_DIAMETER = assumed("{count} [pipe has|pipes have] no diameter, and [is|are] assumed to be of a typical size.")
RETIRED_PIPES_FITTED = detail(
    "{count} retired [pipe counts|pipes count] in the fit until [its|their] date of retirement. [It gets|They get] no "
    "rate."
)
RECORDS_ON_A_DATE = Text("{count} on '{date}'")
BREAKS_ON_ONE_DATE = check(
    "{count} [day has|days have] far more break records than any usual day: {dates}. If older records were loaded "
    "then, the rates are too high and the ageing is wrong. In that case, correct those dates, or set FROM_YEAR to a "
    "later year."
)
BREAK_IDS_UNUSED = check(
    "The ids in the records' field '{field}' are not those of the layer '{layer}'. So each break was put on the "
    "nearest pipe instead, which may be the wrong one in a street with several. If the pipes have those ids in some "
    "field, choose it as PIPE_ID_FIELD."
)
RECORDS_ON_SERVICES = Text("{count} more [is|are] on services, which are fitted apart from the mains.")
SERVICES_FITTED = detail("The services were fitted apart from the mains, to their own {count} [break|breaks].")
SERVICES_NOT_FITTED = check(
    "{count} [pipe is a service|pipes are services], and fewer than {fewest} records are on services. So [it gets|they "
    "get] no rate, and other analyses use a default rate that may be far too high. Add the records of service breaks, "
    "or set BREAK_RATE in those analyses."
)
REPEATED_BREAKS = check(
    "{count} of the {total} breaks [has|have] the same pipe and date as another break. All are counted, so the rates "
    "are too high if the register holds them twice. Remove any duplicates."
)
NO_LENGTHS = Text("Layer '{layer}' has neither lines nor a field 'length_m'. Add the lengths.")
RATES_OF_YEAR = detail("The rates are those that are expected in {year:d}.")
LENGTHS_AS_METRES = check(
    "Layer '{layer}' has no lines, so its field '{field}' is read as the length in metres. If it is in another unit, "
    "all rates are wrong. In that case, set LENGTH_UNIT.",
    MUCH,
)
NO_PIPES = Text(
    "Layer '{layer}' has no pipes. Check its filter and its selection. In a workbook, check that this is the right "
    "sheet."
)
BREAKS_MOVED = check(
    "{count} [break lies|breaks lie] nearest to a pipe that is not in service. [It was|Each was] given to the nearest "
    "pipe in service, whose rate may then be too high. If a break was on the old pipe, give that pipe its date of "
    "retirement in a field 'retired'.",
    if_minor=Rank.ASSUMED,
)
ID_FIELD_BY_BREAKS = assumed(
    "Layer '{layer}': the field '{field}' is used as the id, because the breaks' field '{breaks_field}' matches it."
)
NO_ID_TO_JOIN = Text("Layer '{layer}' has no field 'id' to match the breaks' field '{field}'. Set PIPE_ID_FIELD.")
NO_RECORDS = Text(
    "Layer '{layer}' has no break records. Check that it has rows below its header, and check its filter and "
    "selection. To go on without records, leave BREAKS empty."
)
NO_DATE_FIELD = Text(
    "The breaks have no field that is named like a date. Set BREAK_DATE_FIELD to one of {fields!r:20}."
)
DATED_BY_YEAR = check(
    "The breaks are dated by the field '{field}', and not by '{other}'. If '{field}' is the year in which the pipe "
    "was laid, the rates are far off. In that case, set BREAK_DATE_FIELD.",
    ALL,
)
BREAKS_NOT_PLACED = Text(
    "The breaks cannot be matched to pipes by their position. To match them by id, set BREAK_PIPE_FIELD and "
    "PIPE_ID_FIELD."
)
MATCHED_BY_ID = detail(
    "The breaks are dated by the field '{date_field}', and matched to pipes by the field '{pipe_field}'. Where that "
    "is empty, a break goes to the nearest pipe within {reach:g} m."
)
MATCHED_BY_POSITION = detail(
    "The breaks are dated by the field '{date_field}'. Each goes to the nearest pipe within {reach:g} m."
)
EMPTY_YEARS_COUNT = check(
    "The records have no break in {years:8}. Because of FROM_YEAR or TO_YEAR, "
    "[that year counts as a year|those years count as years] without breaks. If the records are only missing, the "
    "rates are too low. In that case, choose a shorter period."
)
EMPTY_YEARS_SKIPPED = check(
    "The records have no break in {years:8}, although about {usual:.0f} a year are usual. The records are assumed to "
    "be missing, so [that year is|those years are] left out of the fit. If you have them, add them."
)
GAP_IN_RECORDS = check(
    "The records have a long gap in {years}. That time is left out of the fit. If you have the missing records, add "
    "them."
)
LONE_FIRST_BREAK = check(
    "The first break is in {year:d}, which is {gap:.1f} years before the next one. All that time counts as recorded, "
    "so the rates are too low if its date is wrong. Check that date, or set FROM_YEAR."
)
LONE_LAST_BREAK = check(
    "The last break is in {year:d}, which is {gap:.1f} years after the one before. All that time counts as recorded, "
    "so the rates are too low if its date is wrong. Check that date, or set TO_YEAR."
)
THIN_LAST_YEAR = check(
    "The year {year:d} has only {count} [break|breaks], although about {usual:.0f} are usual. It counts as a whole "
    "year, so the rates are too low if its records are incomplete. In that case, set TO_YEAR to the year before."
)
START_OF_YEAR = Text("the start of {year:d}")
END_OF_YEAR = Text("the end of {year:d}")
PART_OF_YEAR = Text("The year {year:d} counts as {part:.2f} of a year.")
PERIOD_OF_RECORDS = assumed(
    "The records are assumed to be complete from {start} to {end}. If they are not, the rates are too low. In that "
    "case, set FROM_YEAR and TO_YEAR."
)
PERIOD_WITH_PART_YEARS = check(
    "The records are assumed to be complete from {start} to {end}. {parts} If they cover another period, the rates "
    "are wrong. In that case, set FROM_YEAR and TO_YEAR."
)
RATES_OF_RECORDS = assumed(
    "The break rates were fitted to {count} [record|records] in BREAKS, as “Fit break rates” does. They replace the "
    "assumed rates, and those in the field 'break_rate'."
)
RATES_AGED = assumed("The fitted rates were aged from {fitted} to {year}, which is START_YEAR.")
BREAKS_NOT_USABLE = Text(
    "No break rates can be fitted to BREAKS. {reason} “Fit break rates” has more options for reading the records. To "
    "go on with assumed rates, clear BREAKS."
)
