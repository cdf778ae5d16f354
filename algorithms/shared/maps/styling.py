"""The styles of result layers: one named style for each measure, with the worst on top and NULL in grey."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsAction,
    QgsExpression,
    QgsFeatureRequest,
    QgsMapLayerStyle,
    QgsRenderContext,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)

from ....engine.catalogue.display import short_name
from ....engine.catalogue.fields import FIELDS
from ....engine.catalogue.scales import NULL_COLOUR, Class, classes, legend_heading
from .. import selecting
from ..compat import asks_for_trust, plain, tr
from ..edits import writing_results
from . import runs
from .symbols import INPUTS, Symbols, input_renderer, plant_renderer, remedies_renderer, savings_renderer
from .value_maps import Labels, show_labels

RESULT = "mainstay/result"  # the custom property of a layer that we made
_NEVER = "FALSE"  # the filter of the legend's heading
_EARLIER_STYLES = (
    *("Hours without water", "Birnbaum importance", "Delivery lost", "Volume lost by a break", "Risk saved if sure"),
    *("Volume lost to failures", "Grace before others go dry", "Minutes off by equipment", "Volume short when intact"),
    *("Network HRI with this out", "Demand that hangs on it", "Added if it fails to close"),
)
_SELECT = f"from {selecting.__name__} import select_pipes\nselect_pipes('[% @layer_id %]', [% $id %])"


class Look(NamedTuple):
    """The way that an output is drawn and described."""

    name: str  # of the layer or the sink
    fields: Sequence[str] | None = None  # the results, in the order of their maps; None for a plain layer
    about: str = ""  # goes into the layer's metadata, from where the map sheets print it
    units: int = 0
    run: runs.Run | None = None
    labels: Labels | None = None  # of the coded fields that are copied from the user's layer


def style_name(field: str) -> str:
    return tr(short_name(field))


def our_style_names() -> set[str]:
    """Return the names of our maps' styles, with those that earlier releases left in users' layers."""
    return {*map(style_name, FIELDS), *_EARLIER_STYLES}


def _filter(field: str, kind: Class) -> str:
    column = QgsExpression.quotedColumnRef(field)
    if kind.equal is not None:
        return f"{column}{f' % {kind.modulo}' if kind.modulo else ''} = {QgsExpression.quotedValue(kind.equal)}"
    return " AND ".join(
        f"{column} {test} {edge!r}" for test, edge in ((">=", kind.low), ("<", kind.high)) if math.isfinite(edge)
    )


def values_of(layer: QgsVectorLayer, field: str) -> list[Any]:
    """Return a field's values without the NULLs. There are none if a text file has lost the field's type."""
    place = layer.fields().lookupField(field)
    if place < 0 or layer.fields().at(place).isNumeric() == (FIELDS[field].type == "text"):
        return []
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setSubsetOfAttributes([place])
    return [value for value in (plain(feature[place]) for feature in layer.getFeatures(request)) if value is not None]


def renderer(
    layer: QgsVectorLayer, field: str, values: list[Any], units: int, symbols: Symbols
) -> QgsRuleBasedRenderer:
    root = QgsRuleBasedRenderer.Rule(None)
    kinds = classes(field, values, units)
    rules = [(kind.label, _filter(field, kind), kind.colour, kind.weight) for kind in kinds]
    rules.append((tr(FIELDS[field].null), f"{QgsExpression.quotedColumnRef(field)} IS NULL", NULL_COLOUR, -0.3))
    title = legend_heading(field, units)
    # The legend's heading. As the parent of the classes, it would come up folded and hide them.
    root.appendChild(QgsRuleBasedRenderer.Rule(None, 0, 0, _NEVER, title))
    for order, (label, expression, colour, weight) in enumerate(rules):
        symbol = symbols.of_problem(colour) if field == "problem" else symbols.of_class(colour, weight)
        symbol.symbolLayer(0).setRenderingPass(len(rules) - order)
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, expression, label))
    made = QgsRuleBasedRenderer(root)
    made.setUsingSymbolLevels(True)
    return made


def add_maps(
    layer: QgsVectorLayer, fields: Sequence[str], units: int = 0, peers: Sequence[QgsVectorLayer] = ()
) -> list[str]:
    """Give the `fields` their aliases, and add a named style for each that has a scale and values. Return the names.

    The layer goes on looking as it did. The values of its `peers` count towards the classes.
    """
    with writing_results():
        for name in fields:
            if layer.fields().lookupField(name) >= 0:
                layer.setFieldAlias(layer.fields().lookupField(name), tr(FIELDS[name].alias))
    if not layer.isSpatial() or layer.renderer() is None:
        return []
    manager = layer.styleManager()
    own = layer.renderer().clone()
    symbols = Symbols(layer)
    added = []
    for field in fields:
        values = values_of(layer, field) if FIELDS[field].scale else []
        name = style_name(field)
        if not values:
            continue
        values += [value for peer in peers for value in values_of(peer, field)]
        layer.setRenderer(renderer(layer, field, values, units, symbols))
        if name == manager.currentStyle():
            own = layer.renderer().clone()
        else:
            style = QgsMapLayerStyle()
            style.readFromLayer(layer)
            manager.removeStyle(name)
            manager.addStyle(name, style)
        added.append(name)
    layer.setRenderer(own)
    return added


def plain_styles() -> dict[str, str]:
    return {"backdrop": tr("Plain"), "equipment": tr("Equipment")}


def show_plainly(layer: QgsVectorLayer, name: str) -> None:
    """Give a result layer a plain style, "backdrop" or "equipment", for use beneath another layer's map."""
    style = plain_styles()[name]
    layer.styleManager().addStyleFromLayer(style)
    layer.styleManager().setCurrentStyle(style)
    dress_input(layer, name)


def _describe(layer: QgsVectorLayer, look: Look) -> None:
    show_labels(layer, look.labels or {})
    metadata = layer.metadata()
    if look.fields is not None:
        metadata.setAbstract(look.about)
        layer.setCustomProperty(RESULT, True)
    if look.run:
        runs.record(metadata, runs.Part(look.run, look.name, list(look.fields or ())))
    layer.setMetadata(metadata)


def _play_in_time(layer: QgsVectorLayer) -> None:
    """Let the Temporal Controller show each feature from its hour `from_h` until its hour `until_h`."""
    moment = 'make_datetime(2000, 1, 1, 0, 0, 0) + make_interval(seconds:=3600 * "{}")'
    properties = layer.temporalProperties()
    properties.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions)
    properties.setStartExpression(moment.format("from_h"))
    properties.setEndExpression(moment.format("until_h"))
    properties.setIsActive(True)


def _dress_result(layer: QgsVectorLayer, look: Look) -> None:
    if look.name == "sets" and not asks_for_trust():  # else the plugin offers the action
        action = QgsAction(
            QgsAction.ActionType.GenericPython,
            tr("Select these pipes"),
            _SELECT,
            "",
            False,
            tr("Select these pipes"),
            {"Feature"},
        )
        layer.actions().clearActions()
        layer.actions().addAction(action)
    if look.name == "replay":
        _play_in_time(layer)
    manager = layer.styleManager()
    plain_style = layer.styleManager().currentStyle()
    added = add_maps(layer, look.fields or (), look.units)
    if added:
        manager.setCurrentStyle(added[0])
        if plain_style not in added:
            manager.removeStyle(plain_style)
    elif look.name in (*INPUTS, "equipment", "remedies") and layer.isSpatial():
        dress_input(layer, look.name)


def dress_input(layer: QgsVectorLayer, name: str) -> None:
    by_a_field = {"equipment": plant_renderer, "backfeed": savings_renderer, "remedies": remedies_renderer}
    layer.setRenderer(by_a_field[name](layer) if name in by_a_field else input_renderer(layer, name))


def dress(layer: QgsVectorLayer, look: Look) -> None:
    _describe(layer, look)
    if look.fields is None:
        dress_input(layer, look.name)
    else:
        _dress_result(layer, look)


def renew(layer: QgsVectorLayer, look: Look) -> None:
    """Update the styles of a layer whose table was written again.

    Our maps get new classes. The user's own style stays if it can still be drawn.
    """
    _describe(layer, look)
    added = add_maps(layer, look.fields, look.units) if look.fields else []
    if not added:
        return
    shown = layer.renderer()
    used = list(shown.usedAttributes(QgsRenderContext()))
    rules = shown.rootRule().children() if isinstance(shown, QgsRuleBasedRenderer) else []
    is_ours = len(used) == 1 and used[0] in FIELDS and bool(rules) and rules[0].filterExpression() == _NEVER
    if is_ours and style_name(used[0]) in added:
        layer.styleManager().setCurrentStyle(style_name(used[0]))
    elif any(layer.fields().lookupField(name) < 0 for name in used):
        layer.styleManager().setCurrentStyle(added[0])
