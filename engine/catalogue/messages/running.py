"""Messages about a run itself: its settings, its progress, its cache and its cluster."""

from .declaring import Text, news

RESUMING = news("Resuming an earlier run that had the same inputs. It had finished {count} of the {total} batches.")
CACHE_REUSED = news(
    "An earlier run with the same hydraulic inputs left results in the cache. They are reused to save time."
)
CACHE_UNWRITABLE = news("Nothing can be kept in the cache '{folder}' ({reason}). The run goes on without it.")
CHECKPOINT_UNWRITABLE = news(
    "Nothing can be kept in the checkpoint folder '{folder}' ({reason}). The run goes on without it."
)
NO_PROCESSES = news(
    "No worker process could be started ({reason}). The run goes on in threads, which gives the same result but takes "
    "longer."
)
FEWER_PROCESSES = news(
    "This computer has too little memory for a worker process on every core. The other cores work in threads, which "
    "gives the same result but takes longer."
)
OTHER_LIBRARIES = Text("It has {theirs}, but this program has {ours}.")
PROCESS_DIED = news("A worker process has stopped. Its batch is run again, so the result is the same.")
PROCESSES_DIE = Text("Two worker processes stopped on the same batch. They may lack memory, so lower WORKERS.")
WORKER_DIFFERS = Text("A Dask worker has {theirs}, but this computer has {ours}. Install the same on both.")
NO_DASK = Text(
    "SCHEDULER needs the Python package 'distributed', which is not installed. Install it, or leave SCHEDULER empty."
)
NO_SCHEDULER = Text("No Dask scheduler answers at '{address}' ({reason}). Check the address, or leave SCHEDULER empty.")
NO_WORKER = Text("The Dask scheduler at '{address}' has had no worker for a minute. Start one, and run again.")
NO_SUCH_SETTING = Text("There is no setting named '{name}'.")
NOT_SETTINGS = Text("`settings` must be a Settings. Give single settings as keywords.")
PRESSURE_SETTINGS_TOO_CLOSE = Text("REQUIRED_PRESSURE must be at least 0.1 m above MINIMUM_PRESSURE.")
SCHEDULER_GONE = Text("The Dask scheduler at '{address}' stopped answering. Start it again, or leave SCHEDULER empty.")
WORKERS_DIE = Text(
    "Workers of the Dask cluster at '{address}' keep dying. They may lack memory, so look at their logs."
)
CLUSTER_FAILED = Text("The Dask cluster at '{address}' failed: {reason}.")
CLUSTER_LACKS_PACKAGE = Text(
    "The Dask cluster at '{address}' failed: {reason}. Its scheduler and workers need the package qgis-mainstay "
    "{version}."
)
SECONDS = Text("{count} [second|seconds]")
MINUTES = Text("{count} [minute|minutes]")
HOURS = Text("{hours:g} hours")
TIME_LEFT = news("Expected time: between {low} and {high} more.")
TIME_LEFT_AT_LEAST = news("Expected time: at least {low} more.")
PROVISIONAL = Text("Provisional: {title}")
RANKED = Text("{rank}: {message}")
CHECK_THIS = Text("Check this")
ASSUMED = Text("Assumed")
DETAILS = Text("Details")
CHECK_WHILE_WAITING = Text("While you wait, check this: {message}")
TEMPORARY_FOLDER_FULL = Text(
    "The temporary folder '{folder}' is full, so the run cannot go on. Free some space on that drive. Or, under "
    "Settings > Options > System > Environment, set TMPDIR to a folder on another drive, and restart QGIS."
)
NO_MEMORY = Text("There is not enough memory. Lower WORKERS, or analyse one zone at a time.")
CANCELLED = Text("Cancelled. No input layer was changed.")
SETTING_REFUSED = Text("{parameter} is {value}. {advice}")
SET_A_NUMBER = Text("Set it to a number {span}.")
SET_A_WHOLE_NUMBER = Text("Set it to a whole number {span}.")
FROM_LOW_TO_HIGH = Text("from {low} to {high}")
OF_AT_LEAST = Text("of at least {low}")
SET_A_FLAG = Text("Set it to true or false.")
SET_A_FOLDER = Text("Set it to the path of a folder.")
SET_A_FILE = Text("Set it to the path of a file.")
SET_SEVERAL = Text("Give any of these words, or their positions from 0: {words}.")
SET_PRICES = Text(
    "Give each size once, with its price after a colon, such as '100: 300, 600: 1300'. Write no marks between the "
    "thousands."
)
SET_BY_SIZE = Text(
    "Give each diameter in mm once, with its hours after a colon, such as '0: 8, 300: 16'. The hours can be at most "
    "8,760."
)
SET_BY_MATERIAL = Text("Give each material once, with its break rate after a colon, such as 'CI: 0.18, PVC: 0.02'.")
SET_A_TABLE = Text("Give rows of {count} [text|texts]: {headers}.")
SET_A_TEXT = Text("Set it to one text.")
SET_A_LIST = Text("Set it to a text, or to a list of values.")
GIVE_START_HOURS = Text("Give hours separated by commas, such as 0, 6, 12.5, or leave it empty.")
TOO_MANY_START_HOURS = Text("START_HOURS has {count} hours. Give at most {most}, or leave it empty.")
GIVE_A_DICT = Text("Give a dict with one entry for each row.")
ROW_REFUSED = Text("{parameter} has the row {row}. Give numbers that are finite and not negative.")
