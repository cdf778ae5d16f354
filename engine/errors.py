"""What can stop an analysis. The message of each is written for the analyst."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from .catalogue.messages.running import TEMPORARY_FOLDER_FULL

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)  # the codes of an OSError when a drive or a quota is full


class MainstayError(Exception):
    """An analysis cannot go on, and the message says why."""


class InputError(MainstayError, ValueError):
    """The data or the settings cannot be used; the message says where, and what to do."""


class Cancelled(MainstayError):
    """The user stopped the analysis."""


def full_temporary_folder(folder: object) -> MainstayError:
    return MainstayError(TEMPORARY_FOLDER_FULL(folder=str(folder)))


@contextmanager
def needing_room(folder: object) -> Iterator[None]:
    """Use this around writes into a temporary folder. If the folder is full, the error then says what to do."""
    try:
        yield
    except OSError as error:
        if error.errno in NO_ROOM:
            raise full_temporary_folder(folder) from None
        raise
