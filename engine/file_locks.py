"""Lock files that the operating system frees when their process ends, even if it is killed."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_TAKEN = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _is_ours_now(file: BinaryIO, path: Path, without_locks: bool) -> bool:
    try:
        _lock(file)
    except OSError as error:
        return without_locks and error.errno not in _TAKEN
    try:  # the last holder may have removed the file after we opened it
        return os.path.samestat(os.fstat(file.fileno()), path.stat())
    except FileNotFoundError:
        return False


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@contextmanager
def lock_if_free(path: Path, without_locks: bool) -> Iterator[bool]:
    """Hold the lock file unless another thread or process does, and say whether we do. It is removed afterwards.

    `without_locks` is the answer on a drive that has no locks.
    """
    with ExitStack() as on_leaving:
        after_closing = on_leaving.enter_context(ExitStack())
        file = on_leaving.enter_context(path.open("ab"))
        is_ours = _is_ours_now(file, path, without_locks)
        if is_ours:  # Windows removes no file that is open. Elsewhere it must go while we still hold it.
            (after_closing if sys.platform == "win32" else on_leaving).callback(_remove, path)
        yield is_ours
