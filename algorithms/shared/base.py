"""The base of every algorithm, and of those that analyse a network."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDir
from qgis.PyQt.QtGui import QIcon

from ... import engine
from ...engine.catalogue.analyses import ANALYSES, WITHOUT_A_REGISTER
from ...engine.catalogue.entry import Analysis
from ...engine.catalogue.fields import FIELDS
from ...engine.catalogue.messages.running import NO_MEMORY
from ...engine.errors import MainstayError
from ...engine.files.room import needing_room
from ...engine.report.labels import with_labels
from ...engine.requirements import missing
from .compat import RESOURCES, tr
from .dialogs.catalogue import NETWORK_LAYERS
from .dialogs.choice import stored_choice
from .dialogs.opening import dialog_with_choice
from .dialogs.parameters import Dialog
from .dialogs.settings import labels_of, read_settings
from .manual import page_url
from .sheet_files import sheet_at, source_text

if TYPE_CHECKING:
    from qgis.PyQt.QtWidgets import QWidget

    from .call import Call
    from .dialogs.arguments import Arguments
    from .layers.preparation import Preparation

GROUPS = {
    "data": "1 Network data",
    "reliability": "2 Reliability",
    "structure": "3 Structure",
    "planning": "4 Renewal planning",
    "maps": "5 Maps",
}


def _described(name: str) -> str:
    """Return a result's name, its field, its unit and its meaning, as HTML."""
    field = FIELDS[name]
    unit = f", {field.unit}" if field.unit and not field.unit.startswith("a ") else ""  # "a year" is in the meaning
    return f"<b>{escape(tr(field.alias))}</b> (<code>{name}</code>{unit})<br>{escape(tr(field.meaning), False)}"


class Algorithm(QgsProcessingAlgorithm):
    """The base of every algorithm.

    A subclass declares its dialog in `define`, and does its work in `perform`. Its docstring is its help text.
    """

    title = ""
    topic = ""
    fields: tuple[str, ...] = ()  # the result fields; the first with values on each layer is its map
    own_labels: tuple[tuple[str, str], ...] = ()  # as in `Analysis`
    # How its dialog opens, beside the network that was chosen in the panel
    not_chosen: tuple[str, ...] = ()  # the parameters that do not take that choice
    chosen_as: tuple[tuple[str, str], ...] = ()  # those that take the choice for another parameter, and which
    result_inputs: tuple[tuple[str, str], ...] = ()  # those that take a layer of the latest results, and which

    def define(self, dialog: Dialog) -> None:
        raise NotImplementedError

    def perform(self, call: Call) -> None:
        raise NotImplementedError

    def network_tables(self, arguments: Arguments) -> tuple[str, ...]:
        """The tables of OUTPUT, where that is the GeoPackage of a network."""
        return tuple(NETWORK_LAYERS) if self.outputDefinition("OPERATIONS") else ()

    def name(self) -> str:
        return type(self).__module__.rpartition(".")[2]

    def displayName(self) -> str:
        return tr(self.title)

    def groupId(self) -> str:
        return self.topic

    def group(self) -> str:
        return tr(GROUPS[self.topic])

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(RESOURCES / "icons" / f"{self.topic}.svg")

    def tags(self) -> list[str]:
        return ["water", "pipes", "epanet", "reliability", *self.fields]

    def paragraphs(self) -> list[str]:
        return [tr(" ".join(text.split())) for text in (type(self).__doc__ or "").split("\n\n")]

    def shortDescription(self) -> str:
        return self.paragraphs()[0]

    def shortHelpString(self) -> str:
        """Return the text of the dialog's help pane. QGIS makes a paragraph of each line."""
        lines = [escape(text, False) for text in self.paragraphs()]
        lines.append(escape(tr("Point at an input to see its help."), False))
        if self.fields:
            lines.append(f"<h3>{escape(tr('Results'))}</h3>")
        return "\n".join([*lines, *map(_described, self.fields)])

    def helpUrl(self) -> str:
        return page_url(f"algorithms/{self.name()}.md")

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        dialog = Dialog(self.own_labels)
        self.define(dialog)
        dialog.add_to(self)

    def createCustomParametersWidget(self, parent: QWidget | None = None) -> QWidget | None:
        from .maps.runs import latest_results

        results = latest_results(QgsProject.instance())
        given = {name: results.get(role) for name, role in self.result_inputs}
        chosen = stored_choice(QgsProject.instance()).parameters(QgsProject.instance())
        renamed = {name: chosen[other] for name, other in self.chosen_as if other in chosen}
        return dialog_with_choice(self, {**renamed, **given, **dict.fromkeys(self.not_chosen)})

    def _labelled(self, error: Exception) -> str:
        return with_labels(str(error), labels_of(self))

    def _plainly(self, action: Callable[[], None]) -> None:
        """Run the action. An error of ours reaches the user as its message, without a traceback."""
        try:
            with needing_room(QDir.tempPath()):  # each output has its own message, so this is for a library's file
                action()
        except MainstayError as error:
            raise QgsProcessingException(self._labelled(error)) from None
        except MemoryError:
            raise QgsProcessingException(self._labelled(MainstayError(NO_MEMORY()))) from None

    def canExecute(self) -> tuple[bool, str]:
        lacking = ", ".join(need.requirement for need in missing())
        advice = tr("Mainstay needs these Python packages: {}. Choose Plugins > Mainstay > Install Python packages.")
        return not lacking, advice.format(lacking) if lacking else ""

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        try:
            read_settings(self, parameters, context)
        except MainstayError as error:
            return False, self._labelled(error)
        # Processing turns away a table that QGIS cannot open, such as one with a title. We read that ourselves.
        sources = [parameter.name() for parameter in self.parameterDefinitions() if parameter.type() == "source"]
        sheets = [name for name in sources if sheet_at(source_text(parameters.get(name), context))]
        stand_ins = {name: QgsVectorLayer("None", name, "memory") for name in sheets}
        return super().checkParameterValues({**parameters, **stand_ins}, context)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Read the inputs and check the destinations, on the main thread.

        An error is kept for `processAlgorithm`, because from here it would not reach a script.
        """
        try:
            self._prepared: Preparation | Exception = self._prepare(parameters, context, feedback)
        except (MainstayError, QgsProcessingException) as error:
            self._prepared = QgsProcessingException(self._labelled(error))
        return True

    def _prepare(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Preparation:
        ready, advice = self.canExecute()
        if not ready:
            raise QgsProcessingException(advice)
        from .dialogs.arguments import Arguments
        from .layers.preparation import prepare

        arguments = Arguments(self, parameters, context)
        return prepare(arguments, feedback, self.fields, self.network_tables(arguments))

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if "_prepared" not in self.__dict__:
            self.prepareAlgorithm(parameters, context, feedback)
        prepared = self.__dict__.pop("_prepared")
        if isinstance(prepared, Exception):
            raise prepared
        from .call import Call
        from .dialogs.arguments import Arguments

        def start() -> None:
            call = Call(Arguments(self, parameters, context), prepared, feedback, self.fields)
            with call.work.ending_with_messages():
                self.perform(call)
                call.outputs.close()
            self._call = call

        self._plainly(start)
        return self._call.outputs.results

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        call = self.__dict__.pop("_call", None)
        if call is None:
            return {}
        self._plainly(lambda: call.work.finish(context))
        return call.outputs.results


class DeclaredAlgorithm(Algorithm):
    """An algorithm with an entry in the engine's catalogue. The entry has the name of the algorithm's file."""

    analysis: Analysis

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if entry := ANALYSES.get(cls.__module__.rpartition(".")[2]):
            cls.analysis = entry
            cls.title = entry.title
            cls.topic = entry.topic
            cls.fields = entry.fields
            cls.own_labels = entry.own_labels

    def advanced_settings(self, *more: str) -> list[str]:
        return [name for name in (*self.analysis.settings, *more) if name not in self.analysis.basic]


class NetworkAnalysis(DeclaredAlgorithm):
    """An algorithm that reads a network, calls the engine's function of the same name, and delivers the result."""

    def define(self, dialog: Dialog) -> None:
        dialog.network()
        if self.analysis.takes_customers:
            dialog.customers()
        if self.analysis.takes_hydrants:
            dialog.hydrants()
        if self.analysis.takes_register:
            dialog.register()
        if self.analysis.takes_breaks:
            dialog.breaks()
        self.define_more(dialog)
        dialog.put_under_advanced(self.analysis.advanced_layers)
        dialog.settings(self.analysis.basic, advanced=False)
        dialog.settings(self.advanced_settings(*WITHOUT_A_REGISTER), defaults=dict(self.analysis.own_defaults))
        self.define_outputs(dialog)

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.results(self.analysis.sinks, self.analysis.tables, self.analysis.numbers)

    def define_more(self, dialog: Dialog) -> None:
        """Declare the parameters that are not settings. They follow the layers of the network."""

    def perform(self, call: Call) -> None:
        call.outputs.deliver(call.analyse(getattr(engine, self.name())))
