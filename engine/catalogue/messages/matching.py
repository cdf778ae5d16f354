"""Messages about the link between a hydraulic model and an asset register."""

from .declaring import Text, assumed, check, detail
from .note import Rank

MODEL_IS_ELSEWHERE = Text(
    "The model and the register are not in the same place. The model's pipes lie about {km} km from the register's. "
    "Check the CRS of both, and that they are of the same network."
)
NOTHING_MATCHES = Text(
    "Only {part:%} of the length could be matched, so the model and the register do not seem to be of the same "
    "network. Check the CRS of both. If the model is only drawn roughly, raise MATCH_M."
)
NO_IDS_AGREE = Text(
    "The model or the register has no real coordinates, and their pipes do not agree in their ids and lengths. Give "
    "the model coordinates, or give a table of MATCHES."
)
NO_MATCH_FITS = Text(
    "No row of MATCHES names both a pipe of the model and a pipe of the register. Check its fields 'model_id' and "
    "'asset_id'."
)
MATCHES_UNUSABLE = Text(
    "MATCHES has '{value}' in its field '{field}', which is no number of 0 or more. Correct the value, or clear it."
)
MATCHES_NAME_NO_PIPE = check(
    "{count} [row of MATCHES names a pipe that is|rows of MATCHES name pipes that are] not in service ({ids!r}). "
    "[It is|They are] left out, so some mains may get no results. Correct the [row|rows]."
)
MATCHES_NEED_A_REGISTER = Text("MATCHES is given without a register. Set REGISTER too, or clear MATCHES.")
NO_MODEL = Text("Give the model either as INP or as MODEL_PIPES, and not as both.")
MODEL_IS_OFFSET = detail(
    "The model is drawn about {offset:.1f} m from the register. This offset was removed before the pipes were matched."
)
IDS_AGREE = detail("{count} [pipe of the register has the id|pipes of the register have the ids] of the model's pipes.")
MATCHES_FOUND = detail(
    "The model and the register were matched for {model:%} of the model's length, and for {register:%} of the length "
    "of the register's mains."
)
MAINS_NOT_IN_MODEL = check(
    "The model lacks all or part of {count} [main|mains] of the register ({ids!r:3}). That is {km} km, or {share:%} of "
    "the mains. Their breaks are not in the risk or the minutes, which are therefore too low. A main that is wholly "
    "missing gets no risk, and a plan counts only its repairs. “Match a model to a register” draws them for review."
)
SERVICES_NOT_IN_MODEL = assumed(
    "The model lacks {count} [service, hydrant lead or drain|services, hydrant leads or drains] of the register ({km} "
    "km). [Its|Their] breaks are not in the risk or the minutes."
)
PIPES_NOT_IN_REGISTER = check(
    "The register lacks most or all of {count} [pipe|pipes] of the model ({ids!r:3}). That is {km} km, or {share:%} of "
    "the model. Their breaks count in the totals, but are on no feature of the register, and no plan can renew them. "
    "“Match a model to a register” draws them for review.",
    if_minor=Rank.ASSUMED,
)
MATCHES_DOUBTFUL = check(
    "{count} [match is|matches are] doubtful, with {share:%} of the matched length. A wrong match gives a main the "
    "risk of another. Review [it|them] with “Match a model to a register”, and give the corrected table as MATCHES.",
    if_minor=Rank.ASSUMED,
)
RATES_OF_REGISTER = detail("The model's pipes take their break rates from the register's pipes that they stand for.")
OF_THE_REGISTER = Text("This concerns the register's pipes.")
# On the lines that are drawn for review
ASSET_LACKS = Text("The model has no pipe for {metres:,.0f} m of the register's pipe '{id}'.")
MODEL_PIPE_LACKS = Text("The register has no pipe for {metres:,.0f} m of the model's pipe '{id}'.")
MATCH_IS_DOUBTFUL = Text(
    "The register's pipe '{id}' was matched to the model's pipe '{other}' for {metres:,.0f} m, with a score of only "
    "{score:.2f}. They differ in place or size, or another pipe fits as well."
)
