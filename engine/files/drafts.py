"""Write a file as a draft beside its destination, and move it there once it is complete.

A failure therefore leaves the earlier file as it was.

Only the standard library is imported here, because the installer uses this module before anything is installed.
"""

from __future__ import annotations

import errno
import hashlib
import os
import re
import shutil
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ..catalogue.messages.outputs import CLOSE_THE_FILE, FILE_UNWRITTEN, FREE_SOME_SPACE
from ..errors import InputError
from .locks import lock_if_free, remove_if_possible
from .room import NO_ROOM

_PREFIX = "mainstay-draft-"
_DRAFT = re.compile(rf"({_PREFIX}[0-9a-f]{{8}})(\.lock|\.gpkg(-wal|-shm|-journal)?)?")  # release 0.2 left the .gpkg
_LONGEST_WAIT_S = 120
_BLOCK = 1 << 20  # bytes


def remove_dead_drafts(folder: Path) -> None:
    """Remove the drafts that killed runs left. A run that is alive holds the lock of its draft."""
    for entry in folder.glob(f"{_PREFIX}*"):
        if name := _DRAFT.fullmatch(entry.name):
            lock = folder / f"{name[1]}.lock"
            with suppress(OSError), lock_if_free(lock, without_locks=False) as is_dead:
                if is_dead and entry != lock:
                    remove_if_possible(entry)


@contextmanager
def draft_folder(parent: Path) -> Iterator[Path]:
    """Yield a new folder within `parent`, and afterwards remove it with all that it holds.

    This does not use `tempfile`. On Windows since Python 3.12.4, only the owner can open a file that was made in a
    `tempfile` folder, even after the file is moved to a shared drive.
    """
    remove_dead_drafts(parent)
    while True:
        folder = parent / f"{_PREFIX}{uuid.uuid4().hex[:8]}"
        with lock_if_free(folder.with_suffix(".lock"), without_locks=True) as is_ours:
            if is_ours:
                folder.mkdir()
                try:
                    yield folder
                finally:
                    remove_if_possible(folder)
                return


@contextmanager
def turn_at(path: Path, check: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Wait until no other run of ours works on this file, and keep the others waiting. `check` may stop the wait.

    After two minutes, or where no lock can be made, the work goes on without one.
    """
    path = path.resolve()
    digest = hashlib.sha256(os.fsencode(path.name.lower())).hexdigest()
    lock = path.with_name(f"{_PREFIX}{digest[:8]}.lock")
    deadline = time.monotonic() + _LONGEST_WAIT_S
    with ExitStack() as held:
        with suppress(OSError):
            while time.monotonic() < deadline:
                is_ours = held.enter_context(lock_if_free(lock, without_locks=True))
                if is_ours:
                    break
                held.close()
                check()
                time.sleep(0.05)
        yield


def _flush(path: Path) -> None:
    """Force a file's data onto the drive. A shared drive may report only at this point that it is full."""
    with path.open("ab") as file:
        try:
            os.fsync(file.fileno())
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                raise


def _move(source: Path, target: Path) -> None:
    try:
        os.replace(source, target)
    except PermissionError:  # Windows replaces no file that QGIS has open, but it lets us write into that file
        shutil.copyfile(source, target)


def _replace_together(files: list[Path], folder: Path, stale: list[Path]) -> None:
    """Move all the files into the folder, and delete the `stale` ones. If any step fails, nothing changes."""
    targets = [folder / file.name for file in files]
    copies = files[0].parent / "earlier files"
    copies.mkdir()
    earlier = {path: Path(shutil.copy2(path, copies)) for path in (*targets, *stale) if path.exists()}
    with ExitStack() as undo:
        for path in stale:
            path.unlink()
            undo.callback(_move, earlier[path], path)
        for file, target in zip(files, targets):
            if target in earlier:
                undo.callback(_move, earlier[target], target)
            else:
                undo.callback(remove_if_possible, target)
            _move(file, target)
        undo.pop_all()


def _put_in_place(drafts: Path, folder: Path, stale: Iterable[str]) -> None:
    files = sorted(drafts.iterdir())
    for file in files:
        _flush(file)
        with suppress(OSError):
            shutil.copymode(folder / file.name, file)
    outdated = [folder / name for name in stale if (folder / name).exists() and not (drafts / name).exists()]
    if len(files) == 1 and not outdated:
        with suppress(PermissionError):
            os.replace(files[0], folder / files[0].name)
            return
    _replace_together(files, folder, outdated)


def _unwritten(path: str | os.PathLike[str], error: OSError) -> InputError:
    advice = ""
    if error.errno in NO_ROOM:
        advice = FREE_SOME_SPACE()
    elif isinstance(error, PermissionError):
        advice = CLOSE_THE_FILE()
    reason = error.strerror or error
    return InputError(FILE_UNWRITTEN(path=os.fspath(path), reason=reason, advice=advice).strip())


@contextmanager
def replacing(path: str | os.PathLike[str], stale: Iterable[str] = ()) -> Iterator[Path]:
    """Yield the path of a draft. When the block has ended well, the draft takes the place of `path`.

    Files that are written beside the draft go with it, as the parts of a shapefile do. `stale` names the files that
    belong to the earlier one, and would be misread with the new one. An OSError becomes an InputError.
    """
    try:
        target = Path(path)
        if target.exists() and not target.is_file():  # such as a pipe, which cannot be replaced
            yield target
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "It is read-only")
        target = target.resolve()
        with draft_folder(target.parent) as drafts:
            yield drafts / target.name
            _put_in_place(drafts, target.parent, stale)
    except OSError as error:
        raise _unwritten(path, error) from None


def check_room(path: Path, size: int) -> None:
    """Raise an InputError unless this many bytes fit beside a file that is to be changed in place.

    This writes a test file, because under a disk quota there is no other way to know.
    """
    try:
        with draft_folder(path.parent) as drafts:
            with (drafts / "room").open("wb") as file:
                for written in range(0, size, _BLOCK):
                    file.write(os.urandom(min(_BLOCK, size - written)))  # a drive may compress zeros to nothing
            _flush(drafts / "room")
    except OSError as error:
        if error.errno in NO_ROOM:  # a folder that takes no new file may still let us change this one
            raise _unwritten(path, error) from None
