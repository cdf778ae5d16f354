"""Lock files that the operating system frees when their process ends, even if it is killed."""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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


def remove_if_possible(path: Path) -> None:
    """Remove a file, or a folder with all that it holds. What cannot be removed is left for a later run."""
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()


@contextmanager
def lock_if_free(path: Path, without_locks: bool) -> Iterator[bool]:
    """Take the lock file if it is free, and yield whether we hold it. The holder removes the file afterwards.

    On a drive that does not support locks, `without_locks` is yielded.
    """
    is_ours = False
    file = path.open("ab")
    try:
        is_ours = _is_ours_now(file, path, without_locks)
        yield is_ours
    finally:
        if sys.platform == "win32":  # Windows removes no file that is open. Elsewhere it must go while we hold it.
            file.close()
        if is_ours:
            remove_if_possible(path)
        file.close()
