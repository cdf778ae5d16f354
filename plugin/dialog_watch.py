"""Connect Processing's dialogs to the panel: a batch starts from its choice, and the costs of a run go back to it."""

from __future__ import annotations

import weakref
from collections.abc import Mapping
from functools import partial

from qgis.PyQt.QtCore import QEvent, QObject
from qgis.PyQt.QtWidgets import QWidget

from ..algorithms.shared.compat import dialog_class, optional_part, parameter_wrapper, tr
from ..algorithms.shared.dialogs.assumptions import SOURCES, is_same, values_to_show
from ..algorithms.shared.dialogs.batch import start_batch
from ..algorithms.shared.dialogs.tables import as_setting
from ..engine.catalogue.analyses import ANALYSES
from ..engine.catalogue.presets import COSTS
from .chosen import Chosen


class DialogWatch(QObject):
    """An event filter on the main window, which sees each of its dialogs just before that is shown.

    Processing makes the batch dialog itself, and gives an algorithm no other way to fill it.
    """

    def __init__(self, window: QWidget, chosen: Chosen) -> None:
        super().__init__(window)
        self._chosen = chosen
        window.installEventFilter(self)

    def remove(self) -> None:
        self.parent().removeEventFilter(self)
        self.deleteLater()

    def eventFilter(self, window: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ChildPolished and isinstance(dialog := event.child(), dialog_class()):
            algorithm = dialog.algorithm()
            if algorithm is not None and algorithm.id().startswith("mainstay:"):
                self._connect(dialog)
        return False

    def _connect(self, dialog: QWidget) -> None:
        if dialog.property("mainstay"):  # a change of the style polishes it again
            return
        dialog.setProperty("mainstay", True)
        if "Batch" in type(dialog).__name__:
            with optional_part(
                tr("The batch could not take the panel's network and settings. Enter them in each row.")
            ):
                start_batch(dialog, self._chosen.parameters())
        elif dialog.algorithm().parameterDefinition("UNIT_COSTS") is not None:
            dialog.algorithmFinished.connect(partial(_keep_costs, weakref.ref(dialog), weakref.ref(self._chosen)))


def _keep_costs(
    weak_dialog: weakref.ref[QWidget], weak_chosen: weakref.ref[Chosen], is_done: bool, _: Mapping[str, object]
) -> None:
    """Save the costs and the budget of a run with the project, so that next year's run starts from them."""
    dialog, chosen = weak_dialog(), weak_chosen()
    if not is_done or dialog is None or chosen is None:
        return
    with optional_part(tr("The costs of this run could not be saved with the project. Enter them in the panel.")):
        algorithm = dialog.algorithm()
        # A parameter with a label of its own means something else here, such as a budget that is not for a year.
        others = dict(ANALYSES[algorithm.name()].own_labels) if algorithm.name() in ANALYSES else {}
        names = [name for name in map(str.upper, COSTS) if algorithm.parameterDefinition(name) and name not in others]
        typed = {name: as_setting(name, parameter_wrapper(dialog, name).parameterValue()) for name in names}
        settings = chosen.choice.settings
        implied = values_to_show({name: settings[name] for name in SOURCES if name in settings})
        own = {name: value for name, value in typed.items() if value is not None and not is_same(value, implied[name])}
        chosen.change(settings={**{name: value for name, value in settings.items() if name not in typed}, **own})
