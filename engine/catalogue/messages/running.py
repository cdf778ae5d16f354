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
RANKED = Text("{rank}: {message}")
CHECK_THIS = Text("Check this")
ASSUMED = Text("Assumed")
DETAILS = Text("Details")
CHECK_WHILE_WAITING = Text("While you wait, check this: {message}")
