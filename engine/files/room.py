"""What to say when the temporary folder is full."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from ..catalogue.messages.running import TEMPORARY_FOLDER_FULL
from ..errors import MainstayError

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)  # the codes of an OSError when a drive or a quota is full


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
