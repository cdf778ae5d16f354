"""How many worker processes fit in this computer's memory. Each holds its own copy of a job."""

from __future__ import annotations

import ctypes
import os
import sys
from functools import cache

_SHARE_FOR_PROCESSES = 0.5  # of the memory. The rest is left for QGIS and other programs.
_IF_UNKNOWN = 8 * 2**30  # bytes of memory
# These two were measured on the outages of four networks, with 400 to 15,000 pipes.
_EMPTY_PROCESS = 100 * 2**20  # bytes
_COPIES_OF_A_JOB = 4  # counting those that are made to send it, and the arrays that its batches work on


@cache
def installed_memory() -> int:
    """Return the size of this computer's memory in bytes."""
    if sys.platform == "win32":
        kilobytes = ctypes.c_ulonglong(0)  # it stays 0 if the firmware does not tell
        ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes))
        return kilobytes.value * 1024 or _IF_UNKNOWN
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (ValueError, OSError):
        return _IF_UNKNOWN


def processes_that_fit(job_bytes: int) -> int:
    """Return the number of worker processes that can hold a job of this packed size."""
    bytes_a_process = _EMPTY_PROCESS + _COPIES_OF_A_JOB * job_bytes
    return int(_SHARE_FOR_PROCESSES * installed_memory() / bytes_a_process)
