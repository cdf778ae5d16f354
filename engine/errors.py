"""What can stop an analysis. The message of each is written for the analyst."""


class MainstayError(Exception):
    """An analysis cannot go on, and the message says why."""


class InputError(MainstayError, ValueError):
    """The data or the settings cannot be used; the message says where, and what to do."""


class Cancelled(MainstayError):
    """The user stopped the analysis."""
