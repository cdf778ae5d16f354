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
    """Collect Python's garbage on the desktop's main thread. Call this before a thread of ours starts.

    Python frees reference cycles in whichever thread is running. The desktop crashes if a Processing context with
    layers, ours or a script's, is freed outside the main thread.
    """
    if utils.iface is not None and threading.current_thread() is threading.main_thread():
        gc.collect()


def on_main_thread(
    task: Callable[[], _T], touched: Iterable[QObject], unanswered: Callable[[], _T] | None = None
) -> _T:
    """Run the task and return its result. It runs on the main thread if any of the `touched` objects lives there.

    A script may keep the main thread waiting for us. If the main thread does not answer in time, `unanswered` is called
    in this thread instead. Without `unanswered`, we keep waiting.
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
