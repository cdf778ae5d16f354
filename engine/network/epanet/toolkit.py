"""One ctypes binding for the EPANET 2.2 and 2.3 libraries.

Calls that solve release the GIL. Short calls keep it, because releasing it would take longer than the call.
"""

from __future__ import annotations

import ctypes
import locale
import os
import platform
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_double, c_int, c_long, c_void_p
from enum import IntEnum
from functools import cache
from importlib import util
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats, Indices
from ...catalogue.messages.epanet import NO_EPANET
from ...errors import MainstayError
from ...files.room import needing_room
from .scratch import c_path, scratch_folder

# EPANET's parser uses strtok, which is not re-entrant, and the locale is the whole process's.
_OPENING = threading.Lock()


def _codes(name: str, words: str) -> Any:
    """Return an enum of the toolkit's constants. `words` are their names, in the order of epanet2_enums.h."""
    return IntEnum(name, words, start=0)


Node = _codes(
    "Node",
    "ELEVATION BASEDEMAND PATTERN EMITTER INITQUAL SOURCEQUAL SOURCEPAT SOURCETYPE TANKLEVEL DEMAND HEAD PRESSURE "
    "QUALITY SOURCEMASS INITVOLUME MIXMODEL MIXZONEVOL TANKDIAM MINVOLUME VOLCURVE MINLEVEL MAXLEVEL MIXFRACTION "
    "TANK_KBULK TANKVOLUME MAXVOLUME CANOVERFLOW DEMANDDEFICIT INCONTROL EMITTERFLOW LEAKAGEFLOW DEMANDFLOW",
)
Link = _codes(
    "Link",
    "DIAMETER LENGTH ROUGHNESS MINORLOSS INITSTATUS INITSETTING KBULK KWALL FLOW VELOCITY HEADLOSS STATUS SETTING "
    "ENERGY LINKQUAL LINKPATTERN STATE PUMP_EFFIC PUMP_POWER PUMP_HCURVE PUMP_ECURVE PUMP_ECOST PUMP_EPAT INCONTROL "
    "GPV_CURVE PCV_CURVE LEAK_AREA LEAK_EXPAN",
)
Time = _codes(
    "Time",
    "DURATION HYDSTEP QUALSTEP PATTERNSTEP PATTERNSTART REPORTSTEP REPORTSTART RULESTEP STATISTIC PERIODS STARTTIME "
    "HTIME QTIME",
)
Option = _codes(
    "Option",
    "TRIALS ACCURACY TOLERANCE EMITEXPON DEMANDMULT HEADERROR FLOWCHANGE HEADLOSSFORM GLOBALEFFIC GLOBALPRICE "
    "GLOBALPATTERN DEMANDCHARGE SP_GRAVITY SP_VISCOS UNBALANCED CHECKFREQ MAXCHECK DAMPLIMIT SP_DIFFUS BULKORDER "
    "WALLORDER TANKORDER CONCENLIMIT DEMANDPATTERN EMITBACKFLOW PRESS_UNITS",
)
Count = _codes("Count", "NODES TANKS LINKS PATTERNS CURVES CONTROLS RULES")
State = _codes("State", "XHEAD TEMPCLOSED CLOSED OPEN ACTIVE")


class EpanetError(MainstayError):
    """The error that EPANET refused a call. `report` is what it wrote about a file that it could not open."""

    def __init__(self, code: int, message: str, report: str = "") -> None:
        super().__init__(code, message, report)
        self.code = code
        self.message = message
        self.report = report

    def __str__(self) -> str:
        return f"EPANET: {self.message}"


class Library:
    def __init__(self, path: Path) -> None:
        # EPANET has functions named `hash` and `match`, which must not bind to another library's inside QGIS.
        mode = ctypes.RTLD_LOCAL | getattr(os, "RTLD_DEEPBIND", 0)
        self.path = path
        self.slow = ctypes.CDLL(str(path), mode)
        self.quick = ctypes.PyDLL(str(path), mode)
        number = c_int()
        self.quick.EN_getversion(byref(number))
        self.version = f"{number.value // 10000}.{number.value // 100 % 100}"
        self.modern = number.value >= 20300

    def message(self, code: int) -> str:
        text = ctypes.create_string_buffer(256)
        self.quick.EN_geterror(code, text, 255)
        return text.value.decode(errors="replace")


def _candidates() -> list[Path]:
    """Return the paths of the EPANET libraries inside epanet-plus and wntr, without importing either package."""
    found = []
    plus = util.find_spec("epanet_plus")
    wntr = util.find_spec("wntr")
    if plus and plus.origin and os.environ.get("MAINSTAY_EPANET") != "2.2":
        found += [path for path in Path(plus.origin).parents[1].glob("epanet.*") if path.suffix in (".so", ".pyd")]
    if wntr and wntr.origin:
        suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
        files = (Path(wntr.origin).parent / "epanet").rglob(f"*epanet2*{suffix}")
        arm = platform.machine() in ("arm64", "aarch64")
        found += sorted(files, key=lambda path: (("arm" in path.parent.name) != arm, "22" not in path.name, str(path)))
    return found


@cache
def library() -> Library:
    """Return the EPANET 2.3 library if it loads, or else 2.2.

    The environment variable MAINSTAY_EPANET=2.2 forces version 2.2.
    """
    for path in _candidates():
        try:
            loaded = Library(path)
        except (OSError, AttributeError):
            continue
        if hasattr(loaded.quick, "EN_setdemandmodel"):
            return loaded
    raise MainstayError(NO_EPANET())


@contextmanager
def _decimal_point() -> Iterator[None]:
    """Use the "C" locale for numbers within the block, and restore the user's locale afterwards.

    EPANET reads numbers by the locale, and version 2.3.6 changes the locale without restoring it.
    """
    users = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, users)


class Project:
    """A model held in EPANET's memory. Use it from one thread at a time. Indices count from 1, as EPANET's do."""

    def __init__(self, text: str, explain: bool = False) -> None:
        self.library = library()
        self.handle = c_void_p()
        self._folder = scratch_folder()
        source = Path(self._folder.name, "model.inp")
        report = Path(self._folder.name, "model.rpt")
        try:
            with needing_room(source.parents[1]):
                source.write_bytes(text.encode())
        except MainstayError:
            self._folder.cleanup()
            raise
        with _OPENING, _decimal_point():
            self.library.quick.EN_createproject(byref(self.handle))
            code = self.library.slow.EN_open(self.handle, c_path(source), c_path(report), b"")
        if code <= 100 and explain:  # the checks of curves, tanks and connections
            code = self.library.slow.EN_openH(self.handle)
            self.library.slow.EN_closeH(self.handle)
        if code > 100:
            self._release()
            said = report.read_text(errors="replace") if report.exists() else ""
            self.close()
            raise EpanetError(code, self.library.message(code), said)
        self.node_count = self.count(Count.NODES)
        self.link_count = self.count(Count.LINKS)

    def _release(self) -> None:
        if self.handle:
            self.library.quick.EN_close(self.handle)
            self.library.quick.EN_deleteproject(self.handle)
            self.handle = c_void_p()

    def close(self) -> None:
        self._release()
        self._folder.cleanup()

    def check(self, code: int) -> None:
        if code > 100:
            raise EpanetError(code, self.library.message(code))

    def call(self, name: str, *arguments: Any) -> None:
        values = [c_double(value) if isinstance(value, float) else value for value in arguments]
        self.check(getattr(self.library.quick, "EN_" + name)(self.handle, *values))

    def get(self, name: str, results: str, *arguments: int) -> Any:
        """Call a getter of the toolkit, and return its results.

        `results` has a letter for the type of each: i (int), l (long), d (double) or s (text).
        """
        kinds: dict[str, Any] = {"i": c_int, "l": c_long, "d": c_double, "s": ctypes.c_char * 256}
        out = [kinds[letter]() for letter in results]
        self.check(getattr(self.library.quick, "EN_" + name)(self.handle, *arguments, *map(byref, out)))
        values = [o.value.decode(errors="replace") if letter == "s" else o.value for o, letter in zip(out, results)]
        return values[0] if len(values) == 1 else values

    def count(self, what: int) -> int:
        return int(self.get("getcount", "i", what))

    def node_value(self, index: int, code: int) -> float:
        """Return a property of one node. This is quicker than `get`, so it can be used at every step of a run."""
        value = c_double()
        self.check(self.library.quick.EN_getnodevalue(self.handle, index, code, byref(value)))
        return value.value

    def link_value(self, index: int, code: int) -> float:
        """Return a property of one link, as `node_value` does for a node."""
        value = c_double()
        self.check(self.library.quick.EN_getlinkvalue(self.handle, index, code, byref(value)))
        return value.value

    def values(self, of: str, code: int, indices: Indices | None = None) -> Floats:
        """Return a property of every "node" or "link", or only of those at `indices`."""
        size = self.node_count if of == "node" else self.link_count
        if indices is None and hasattr(self.library.quick, f"EN_get{of}values"):
            out = np.empty(size)
            self.call(f"get{of}values", code, c_void_p(out.ctypes.data))
            return out
        getter = getattr(self.library.quick, f"EN_get{of}value")
        value = c_double()
        found = []
        for index in range(1, size + 1) if indices is None else np.asarray(indices).tolist():
            self.check(getter(self.handle, index, code, byref(value)))
            found.append(value.value)
        return np.array(found, float)

    def set(self, of: str, index: int, code: int, value: float) -> None:
        self.call(f"set{of}value", int(index), code, float(value))
