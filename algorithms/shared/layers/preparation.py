"""Prepare a run: take what it needs from the project, and refuse what cannot work, before it starts."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsProcessingFeedback, QgsVectorLayer

from ....engine.catalogue.messages.outputs import TABLE_MISREAD, WRITE_BACK_NEEDS_LAYERS
from ....engine.errors import InputError
from ..dialogs.arguments import Arguments
from ..dialogs.catalogue import NETWORK_LAYERS
from ..main_thread import collect_garbage, on_main_thread
from ..sheet_files import sheet_at
from ..storage import signatures
from ..storage.own_fields import users_fields
from ..storage.places import Place, place_of
from . import series
from .destinations import Destinations
from .sheets import Tidied, tidied
from .sources import Raster, Source, source_of
from .wanted import wanted_destinations
from .writable import check_layer, refusal


@dataclass(frozen=True)
class Preparation:
    sources: Mapping[str, Source]  # by parameter, as are the next two
    rasters: Mapping[str, Raster]
    layers: Mapping[str, QgsMapLayer]  # only for the main thread
    users_fields: Mapping[str, list[str]]  # by layer of the network: its own fields that have a result's name
    crs: QgsCoordinateReferenceSystem  # of the EPANET file
    variables: Mapping[str, str]  # the project's
    destinations: Destinations


def member_name(parameter: str, number: object) -> str:
    """Return the name under which a run keeps one layer of a parameter that takes several."""
    return f"{parameter} {number}"


def _layers(arguments: Arguments) -> dict[str, QgsMapLayer | None]:
    """Open the layer of each input that is given, and return the layers by parameter.

    The value is None for a CSV file or workbook that QGIS cannot open. Mainstay may still be able to read it.
    """
    found = {}
    for parameter in arguments.algorithm.parameterDefinitions():
        name = parameter.name()
        if parameter.type() in ("source", "vector", "raster") and arguments.given(name):
            is_sheet = parameter.type() == "source" and sheet_at(arguments.source_text(name))
            opening = arguments.raster if parameter.type() == "raster" else arguments.layer
            found[name] = arguments.layer_if_any(name) if is_sheet else opening(name)
        elif parameter.type() == "multilayer":
            found.update({member_name(name, number): layer for number, layer in enumerate(arguments.layers(name), 1)})
    return found


def _tidied_sheets(arguments: Arguments, opened: Mapping[str, QgsMapLayer | None]) -> dict[str, Tidied]:
    parameters = arguments.algorithm.parameterDefinitions()
    sources = [each.name() for each in parameters if each.type() == "source" and each.name() in opened]
    found = {name: tidy for name in sources if (tidy := tidied(arguments, name, opened[name]))}
    for name in found:
        if arguments.flag("WRITE_BACK") and name.lower() in (*NETWORK_LAYERS, "register", "hydrants"):
            raise refusal(TABLE_MISREAD(parameter=name))
    return found


def holder_of(kind: str, given: Container[str]) -> str:
    """Return the parameter whose layer takes the results for a layer of the network. A register takes the pipes'."""
    return "REGISTER" if kind == "pipes" and "REGISTER" in given else kind.upper()


def _foreseen(sources: Mapping[str, Source], fields: Sequence[str]) -> dict[str, list[str]]:
    """Return the result fields that each layer of the network may get."""
    holders = {kind: sources.get(holder_of(kind, sources)) for kind in (*NETWORK_LAYERS, "customers", "hydrants")}
    given = [kind for kind, source in holders.items() if source is not None and source.count != 0]
    return {kind: names for kind in given if (names := signatures.going_on(kind, fields))}


def _users_fields(layers: Mapping[str, QgsMapLayer], fields: Mapping[str, list[str]]) -> dict[str, list[str]]:
    pipes = layers.get(holder_of("pipes", layers))
    if pipes is None:
        return {}
    return {kind: users_fields(layers[holder_of(kind, layers)], kind, pipes, names) for kind, names in fields.items()}


def left_alone(arguments: Arguments, users_fields: Sequence[str]) -> list[str]:
    """Return the results that are not written back, because one of these fields of the user's has their name."""
    names = [] if arguments.flag("REPLACE_FIELDS") else [field.lower() for field in users_fields]
    return [name for name in names if name in signatures.ADDED_LATER]


def _check_write_back(arguments: Arguments, layers: Mapping[str, QgsMapLayer], fields: Mapping[str, list[str]]) -> None:
    if arguments.given("INP") and "REGISTER" not in layers:
        raise InputError(WRITE_BACK_NEEDS_LAYERS())
    pipes = layers.get(holder_of("pipes", layers))
    for kind, names in () if pipes is None else fields.items():
        check_layer(kind, layers[holder_of(kind, layers)], names, pipes, arguments.flag("REPLACE_FIELDS"))


def _destinations(
    arguments: Arguments, feedback: QgsProcessingFeedback, inputs: dict[str, Place], network: Sequence[str]
) -> Destinations:
    project = arguments.context.project()
    inputs.update({name: Place(Path(arguments.file(name))) for name in ("INP", "ASSUMPTIONS") if arguments.given(name)})
    open_layers = project.mapLayers().values() if project else ()
    editing = [layer for layer in open_layers if isinstance(layer, QgsVectorLayer) and layer.isEditable()]
    edited = {layer.name(): place for layer in editing if (place := place_of(layer))}
    destinations = Destinations(arguments.algorithm.name(), inputs, edited, series.earlier(arguments.context, feedback))
    destinations.plan(wanted_destinations(arguments, bool(network)), network)
    return destinations


def prepare(
    arguments: Arguments, feedback: QgsProcessingFeedback, fields: Sequence[str], network: Sequence[str]
) -> Preparation:
    """Open the inputs and check the destinations of a run.

    `fields` are the algorithm's result fields. `network` names the tables of its GeoPackage, if it writes one.
    """
    collect_garbage()
    opened = _layers(arguments)
    project = arguments.context.project()

    def take() -> Preparation:
        sheets = _tidied_sheets(arguments, opened)
        layers: dict[str, QgsMapLayer] = {**opened, **{name: tidy.layer for name, tidy in sheets.items()}}
        places = {name: place for name, layer in layers.items() if (place := place_of(layer))}
        places.update({name: Place(tidy.file) for name, tidy in sheets.items()})
        vectors = {name: layer for name, layer in layers.items() if isinstance(layer, QgsVectorLayer)}
        rasters = {name: layer for name, layer in layers.items() if name not in vectors}
        sources = {name: source_of(layer, arguments.parameters.get(name)) for name, layer in vectors.items()}
        sources.update({name: replace(sources[name], notes=tidy.notes) for name, tidy in sheets.items()})
        foreseen = _foreseen(sources, fields)
        in_the_way = _users_fields(layers, foreseen)
        if arguments.flag("WRITE_BACK"):
            skipped = {kind: left_alone(arguments, in_the_way.get(kind, ())) for kind in foreseen}
            written = {kind: [name for name in names if name not in skipped[kind]] for kind, names in foreseen.items()}
            _check_write_back(arguments, layers, written)
        return Preparation(
            sources,
            {name: Raster(layer.dataProvider().clone(), layer.crs()) for name, layer in rasters.items()},
            layers,
            in_the_way,
            arguments.crs("CRS") if arguments.given("INP") else QgsCoordinateReferenceSystem(),
            {name: str(value) for name, value in project.customVariables().items()} if project else {},
            _destinations(arguments, feedback, places, network),
        )

    # Older versions of QGIS prepare a model's steps in the worker thread.
    touched = [
        *(layer for layer in opened.values() if layer is not None),
        *([project] if project and project.count() else []),
    ]
    return on_main_thread(take, touched, unanswered=take)
