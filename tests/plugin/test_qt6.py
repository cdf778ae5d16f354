"""Our use of Qt on a real PyQt6, which QGIS 4 has. It runs in a process of its own, as this one has QGIS 3's PyQt5."""

import json
import os
import subprocess
import sys
from pathlib import Path

from conftest import ROOT
from qt_names import qt_names

RESOLVE = """
import functools, importlib, json, sys

def exists(name):
    path, _, keyword = name.removesuffix("=)").partition("(")
    module, *members = path.split(".")
    try:
        found = functools.reduce(getattr, members, importlib.import_module(f"PyQt6.{module}"))
    except (AttributeError, ImportError):
        return False
    return not keyword or hasattr(found, keyword) or found.staticMetaObject.indexOfProperty(keyword) >= 0

print(json.dumps([name for name in json.load(sys.stdin) if not exists(name)]))
"""

# QGIS is a mock here, so this runs only the code whose work Qt does.
USE = """
import json, sys, threading
from unittest.mock import MagicMock
from PyQt6 import QtCore, QtGui, QtWidgets

sys.modules.update({name: MagicMock() for name in ("qgis", "qgis.core", "qgis.PyQt")})
sys.modules.update({f"qgis.PyQt.{m.__name__[6:]}": m for m in (QtCore, QtGui, QtWidgets)})
sys.modules["qgis.core"].Qgis.QGIS_VERSION_INT = 40200
sys.modules["qgis.core"].QgsField = lambda name, kind: kind.name
application = QtWidgets.QApplication([])

import pandas as pd
from mainstay.algorithms.shared import compat, main_thread, manual
from mainstay.plugin.panel import jobs, widgets

table, ticks, answers = widgets.Table(), [], []
table.fill(pd.DataFrame({"id": ["a", "b"], "stuck": False, "length_m": [5.0, 30.0]}), 0, tick="stuck")
table.sortByColumn(2, QtCore.Qt.SortOrder.DescendingOrder)
table.ticked.connect(lambda *tick: ticks.append(tick))
table.model().item(0, 1).setCheckState(QtCore.Qt.CheckState.Checked)

job = jobs.Job()
job.answered.connect(answers.append)
job.ended.connect(application.quit)
job.start(lambda: job.answer(main_thread.on_main_thread(lambda: threading.current_thread().name, [table])))
application.exec()

page = manual.web_page("# A b\\n\\n| x |\\n| --- |\\n| [y](c.md#d) |\\n\\n```\\nz\\n```\\n", 0)
values = (None, QtCore.QVariant(), QtCore.QVariant(2), QtCore.QDate(2020, 1, 31), QtCore.QDate())
print(json.dumps({
    "text": compat.tr("m\\u00b3\\u2026"),
    "types": [compat.new_field("", kind) for kind in ("real", "integer", "text")],
    "values": list(map(compat.plain, values)),
    "ticks": ticks,
    "answers": answers,
    "page": [part in page for part in ('<h1 id="a-b">', "<table", 'href="c.html#d"', "<pre")],
}))
"""

# PyQt6 has dropped these. We call methods of the same names on other classes: a field, a thread and a widget.
NAMESAKES = [
    "QtCore.QMetaType.type",
    "QtCore.QMetaType.typeName",
    "QtCore.QTime.start",
    "QtCore.QVariant.type",
    "QtGui.QAction.parentWidget",
    "QtGui.QFontMetricsF.width",
    "QtWidgets.QApplication.fontMetrics",
]


def on_pyqt6(code, given=None):
    folder = Path(os.environ["QGIS_PLUGINPATH"]).with_name("qt6")
    environment = {**os.environ, "PYTHONPATH": f"{folder}{os.pathsep}{os.environ['PYTHONPATH']}"}
    ran = subprocess.run(
        [sys.executable, "-c", code],
        input=json.dumps(given),
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
        timeout=120,
        check=True,
    )
    return json.loads(ran.stdout)


def test_every_qt_name_in_our_source_is_in_pyqt6():
    paths = [ROOT / "__init__.py", *(ROOT / "plugin").rglob("*.py"), *(ROOT / "algorithms").rglob("*.py")]
    names = qt_names(path.read_text(encoding="utf-8") for path in paths)
    assert {"QtCore.Qt.TextFormat.PlainText", "QtWidgets.QFileDialog.exec", "QtWidgets.QLabel(wordWrap=)"} <= names
    assert on_pyqt6(RESOLVE, sorted(names - set(NAMESAKES))) == []


def test_names_that_only_pyqt5_has_are_found():
    source = """
from qgis.PyQt import QtCore
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QDialog, QFrame, QLabel
KINDS = QtCore.QVariant
class Box(QFrame):
    def __init__(self, dialog):
        super().__init__(frameShape=self.NoFrame, frameShade=1)
        QLabel(alignment=Qt.AlignLeft, wordWrapped=KINDS.Double)
        dialog.exec_()
"""
    assert on_pyqt6(RESOLVE, sorted(qt_names([source]))) == [
        "QtCore.QVariant.Double",
        "QtCore.Qt.AlignLeft",
        "QtWidgets.QAction",
        "QtWidgets.QDialog.exec_",
        "QtWidgets.QFrame(frameShade=)",
        "QtWidgets.QFrame.NoFrame",
        "QtWidgets.QLabel(wordWrapped=)",
        "QtWidgets.QLabel.NoFrame",
    ]


def test_texts_values_tables_and_threads_work_on_pyqt6():
    assert on_pyqt6(USE) == {
        "text": "m³…",
        "types": ["Double", "LongLong", "QString"],
        "values": [None, None, 2, "2020-01-31", None],
        "ticks": [[1, True]],
        "answers": ["MainThread"],
        "page": [True] * 4,
    }
