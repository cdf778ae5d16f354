"""The code that differs between the versions of QGIS from 3.22 to 4.4, and the translation of texts.

QGIS imports this module when it starts, and so does qgis_process. So `qgis.gui` is imported only where it is used.
"""

from __future__ import annotations

import inspect
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis import utils
from qgis.core import (
    Qgis,
    QgsField,
    QgsFields,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLegendStyle,
    QgsMarkerLineSymbolLayer,
    QgsMessageLog,
    QgsProcessingFeatureSourceDefinition,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication, QDate, QDateTime, QMetaType, Qt, QTime, QVariant

if TYPE_CHECKING:
    from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper, QgsRubberBand
    from qgis.PyQt.QtWidgets import QWidget

RESOURCES = Path(__file__).parents[2] / "resources"
_TYPES = {"real": ("Double", "Double"), "integer": ("LongLong", "LongLong"), "text": ("QString", "String")}
# The icons of a rubber band: their names from QGIS 4.4 on, and before.
_ICONS = {
    "box": ("BoxFilled", "ICON_FULL_BOX"),
    "circle": ("Circle", "ICON_CIRCLE"),
    "cross": ("CrossX", "ICON_X"),
    "diamond": ("DiamondFilled", "ICON_FULL_DIAMOND"),
}


def tr(text: str, count: int = -1) -> str:
    """Translate a text. A count chooses among the translation's plural forms."""
    # PyQt5 takes only ASCII as a str, and reads bytes as UTF-8.
    return QCoreApplication.translate("Mainstay", text if text.isascii() else text.encode(), None, count)


@contextmanager
def optional_part(loss: str) -> Iterator[None]:
    """Run a part that the rest of the plugin can do without. If it fails, tell the user of the `loss`, and go on."""
    try:
        yield
    except Exception:
        QgsMessageLog.logMessage(f"{loss}\n{traceback.format_exc()}", "Mainstay", Qgis.MessageLevel.Critical)
        if utils.iface is not None:
            cause = tr("The cause may be this version of QGIS. The Log Messages panel has the details.")
            utils.iface.messageBar().pushMessage("Mainstay", f"{loss} {cause}", Qgis.MessageLevel.Warning, 0)


def new_field(name: str, kind: str) -> QgsField:
    modern, old = _TYPES[kind]
    return QgsField(name, getattr(QMetaType.Type, modern) if Qgis.QGIS_VERSION_INT >= 33800 else getattr(QVariant, old))


def field_place(fields: QgsFields, name: str) -> int:
    """Return the index of the field with this name, in upper or lower case, or -1 if there is none.

    QGIS's own `lookupField` would also take another field whose alias is that name.
    """
    exact = fields.indexOf(name)
    lower = [own.lower() for own in fields.names()]
    return lower.index(name.lower()) if exact < 0 and name.lower() in lower else exact


def kind_of(field: QgsField) -> str:
    """Return the kind of a field: "real", "integer" or "text". Dates and all other types count as text."""
    return "text" if not field.isNumeric() else "real" if field.type() == new_field("", "real").type() else "integer"


def plain(value: Any) -> Any:
    """Return an attribute as a plain Python value. NULL becomes None, and a date becomes ISO text."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    if isinstance(value, QVariant):
        return None if value.isNull() else plain(value.value())
    return str(value)


def set_label_format(label: QgsLayoutItemLabel, style: QgsTextFormat) -> None:
    """Set the font and colour of a layout's label. A label takes a text format from QGIS 3.24 on."""
    if hasattr(label, "setTextFormat"):
        label.setTextFormat(style)
    else:
        label.setFont(style.toQFont())
        label.setFontColor(style.color())


def set_legend_format(legend: QgsLayoutItemLegend, part: QgsLegendStyle.Style, style: QgsTextFormat) -> None:
    """Set the font of one part of a legend. A legend takes a text format from QGIS 3.30 on."""
    if hasattr(legend.rstyle(part), "setTextFormat"):
        legend.rstyle(part).setTextFormat(style)
    else:
        legend.setStyleFont(part, style.toQFont())


def keep_legend_by_hand(legend: QgsLayoutItemLegend) -> None:
    """Stop a legend from following the project's layers. A legend has a sync mode from QGIS 4.0 on."""
    if hasattr(legend, "setSyncMode"):
        legend.setSyncMode(Qgis.LegendSyncMode.Manual)
    else:
        legend.setAutoUpdateModel(False)


def symbol_property(name: str) -> QgsSymbolLayer.Property:
    """Return the symbol layer property with this name. For example, "Size" is called PropertySize in QGIS 3.22."""
    properties = QgsSymbolLayer.Property
    return getattr(properties, name if hasattr(properties, name) else f"Property{name}")


def save_style(layer: QgsVectorLayer, name: str, description: str, is_default: bool) -> None:
    """Store the layer's current style in its database. Later versions of QGIS have a second form of this method."""
    save = layer.saveStyleToDatabaseV2 if hasattr(layer, "saveStyleToDatabaseV2") else layer.saveStyleToDatabase
    save(name, description, is_default, "")


def filter_expression(source: QgsProcessingFeatureSourceDefinition) -> str:
    """Return the filter that the user has set on an input. Such a filter can be set from QGIS 3.32 on."""
    return str(getattr(source, "filterExpression", ""))


def place_at_centre(marker: QgsMarkerLineSymbolLayer) -> None:
    """Draw the marker once, in the middle of its line. A marker can have several placements from QGIS 3.24 on."""
    place = marker.setPlacements if hasattr(marker, "setPlacements") else marker.setPlacement
    place(QgsMarkerLineSymbolLayer.Placement.CentralPoint)


def set_band_icon(band: QgsRubberBand, icon: str) -> None:
    """Draw a rubber band's points as a box, circle, cross or diamond."""
    modern, old = _ICONS[icon]
    has_moved = hasattr(Qgis, "RubberBandIconType")
    band.setIcon(getattr(Qgis.RubberBandIconType, modern) if has_moved else getattr(band.IconType, old))


def asks_for_trust() -> bool:
    """Return whether QGIS asks the user to trust the project before it runs a layer's stored Python.

    It does so from QGIS 4.0 on.
    """
    return hasattr(Qgis, "ProjectTrustStatus")


def single_feature_target() -> object:
    """Return the target of a map layer action that runs on one feature. This constant moved in QGIS 3.30."""
    from qgis.gui import QgsMapLayerAction

    targets = Qgis.MapLayerActionTarget if hasattr(Qgis, "MapLayerActionTarget") else QgsMapLayerAction.Target
    return targets.SingleFeature


def dialog_class() -> type[QWidget]:
    """Return the base class of Processing's dialogs. From QGIS 4.2 on, they are widgets inside a window or a dock."""
    from qgis import gui

    is_widget = hasattr(gui, "QgsProcessingAlgorithmWidgetBase")
    return gui.QgsProcessingAlgorithmWidgetBase if is_widget else gui.QgsProcessingAlgorithmDialogBase


def show_dialog(dialog: QWidget) -> None:
    """Show a Processing dialog. From QGIS 4.2 on, `show` does not reach the window or the dock around it."""
    if hasattr(dialog, "showWidget"):
        dialog.showWidget()
    else:
        dialog.show()


def parameter_wrapper(dialog: QWidget, name: str) -> QgsAbstractProcessingParameterWidgetWrapper:
    """Return the wrapper that holds a parameter's value in a Processing dialog.

    Before QGIS 4.4, only Processing's private Python code gives access to it.
    """
    if hasattr(dialog, "parametersWidget"):
        return dialog.parametersWidget().wrapper(name)
    return dialog.mainWidget().wrappers[name]


def mend_results_viewer() -> None:
    """Patch Processing's results viewer so that it accepts a report without a time.

    The batch dialog of QGIS 3.22 lists each report without a time. Without the patch, it then ends in a Python error.
    """
    viewer = getattr(sys.modules.get("processing.core.ProcessingResults"), "resultsList", None)
    if viewer is None or "addResult" in vars(viewer):
        return
    add = viewer.addResult

    def add_with_time(*arguments: Any, **named: Any) -> None:
        add(*arguments, **(named if arguments else {"timestamp": time.localtime(), **named}))

    timestamp = inspect.signature(add).parameters.get("timestamp")
    if timestamp is not None and timestamp.default is timestamp.empty:
        viewer.addResult = add_with_time
