"""Make one of Processing's dialogs easier to read. Nothing here changes a parameter's value."""

from __future__ import annotations

from qgis.PyQt.QtCore import QEvent, QObject, QSignalBlocker
from qgis.PyQt.QtWidgets import QDoubleSpinBox, QLabel, QLineEdit, QWidget

from ..compat import optional_part, parameter_wrapper, tr
from .topics import advanced_by_topic


class _ZeroTrimmer(QObject):
    """An event filter that shows 24.000000 as 24 in a number box.

    Giving the box fewer decimals would round the values that it is given. It rewrites its text without a signal, so the
    text is shortened just before it is painted.
    """

    def eventFilter(self, edit: QLineEdit, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint and not edit.isModified():
            _trim_zeros(edit)
        return False


def _trim_zeros(edit: QLineEdit) -> None:
    box = edit.parentWidget()
    text = edit.text()
    if not box.decimals() or text != box.textFromValue(box.value()):
        return
    short = text.rstrip(box.locale().zeroDigit()).removesuffix(box.locale().decimalPoint())
    if short != text:
        was_selected = edit.hasSelectedText()
        with QSignalBlocker(edit):
            edit.setText(short)
            if was_selected:
                edit.selectAll()


def shorten_numbers(dialog: QWidget) -> None:
    """Show the dialog's numbers without zeros at the end of their decimals."""
    trimmer = _ZeroTrimmer(dialog)  # with a box as its parent, Python would collect it at once
    for box in dialog.findChildren(QDoubleSpinBox):
        box.findChild(QLineEdit).installEventFilter(trimmer)


def _heading(topic: str, parent: QWidget) -> QLabel:
    heading = QLabel(tr(topic), parent)
    heading.setStyleSheet("font-weight: bold; margin-top: 10px")
    heading.setIndent(0)
    return heading


def _group_advanced(dialog: QWidget) -> None:
    """Put a heading over each topic under "Advanced". Also move the advanced outputs there, which QGIS does not do."""
    topics = advanced_by_topic(dialog.algorithm().parameterDefinitions())
    inputs = [parameter for members in topics.values() for parameter in members if not parameter.isDestination()]
    if not inputs:
        return
    group = parameter_wrapper(dialog, inputs[0].name()).wrappedWidget().parentWidget()
    for topic, members in topics.items():
        if topic:
            group.layout().addWidget(_heading(topic, group))
        for parameter in members:
            wrapper = parameter_wrapper(dialog, parameter.name())
            for widget in (wrapper.wrappedLabel(), wrapper.wrappedWidget()):
                if widget is not None:  # a tick box has no label
                    group.layout().addWidget(widget)  # this moves it. After `removeWidget`, Python would delete it


def tidy(dialog: QWidget) -> None:
    """Shorten the dialog's numbers, group its advanced parameters by topic, and show its log after a run."""
    with optional_part(tr("The advanced parameters of this dialog could not be grouped by topic. They still work.")):
        shorten_numbers(dialog)
        _group_advanced(dialog)
        dialog.algorithmFinished.connect(dialog.showLog)  # QGIS shows it only for a run in the background
