"""A full disk, without the right to mount one."""

import resource
from contextlib import contextmanager


@contextmanager
def no_file_over(size):
    """The operating system refuses every write beyond this many bytes of a file, as it would on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def files_of(folder):
    """The content of each file in the folder, by name. A folder within it is None."""
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}
