"""Have QGIS's main thread do something, since the project and its layers belong to it."""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable, Iterable
from concurrent import futures
from typing import Any, TypeVar

from qgis import utils
from qgis.PyQt.QtCore import QCoreApplication, QMetaObject, QObject, Qt, QThread, pyqtSlot

_T = TypeVar("_T")
PATIENCE_S = 5.0


class _Errand(QObject):
    def __init__(self, task: Callable[[], Any]) -> None:
        super().__init__()
        self.task = task
        self.outcome: futures.Future[Any] = futures.Future()
        self.started = threading.Event()

    @pyqtSlot()
    def run(self) -> None:
        if self.outcome.set_running_or_notify_cancel():
            self.started.set()
            try:
                self.outcome.set_result(self.task())
            except BaseException as error:
                self.outcome.set_exception(error)


def collect_garbage() -> None:
    """Call this before a thread of ours starts. Python frees its cycles in whichever thread is busy, and the desktop
    crashes if another thread than its own frees a Processing context with layers, be it ours or a script's."""
    if utils.iface is not None and threading.current_thread() is threading.main_thread():
        gc.collect()


def on_main_thread(
    task: Callable[[], _T], touched: Iterable[QObject], unanswered: Callable[[], _T] | None = None
) -> _T:
    """Run the task there if any of the objects that it touches lives there, and wait for it.

    A script may keep the main thread waiting for us. If it does not answer, `unanswered` is called in this thread
    instead. Without one, we wait on.
    """
    main = QCoreApplication.instance().thread()
    if QThread.currentThread() == main or all(thing.thread() != main for thing in touched):
        return task()
    errand = _Errand(task)
    errand.moveToThread(main)
    QMetaObject.invokeMethod(errand, "run", Qt.ConnectionType.QueuedConnection)
    if unanswered and not errand.started.wait(PATIENCE_S) and errand.outcome.cancel():
        return unanswered()
    return errand.outcome.result()
