"""What the layers refer to: the operations table, patterns and curves, and the head-loss formula."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
import pandas as pd

from ...catalogue.messages.attributes import FIELD_OF_LAYER
from ...catalogue.messages.network import (
    CONTROLS_OF_RETIRED,
    CORRECT_THE_CURVE,
    FALLING_VOLUME_CURVE,
    HEADLOSS_GUESSED,
    HEADLOSS_NEEDED,
    HEADLOSS_OVERRULED,
    NOT_IN_OPERATIONS,
    OPERATIONS_FIELDS,
    PATTERN_MISSING,
)
from ...catalogue.settings.reading import HEADLOSS_FORMULAS, HEADLOSS_NAMES
from ...errors import InputError
from .. import units
from ..attributes import values
from ..attributes.cells import mapped
from ..attributes.names import find_field
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..model import LINK_LAYERS, NODE_LAYERS, TANK, Network, Problem, Use
from ..operations import COLUMNS, Operations, from_rows, join_words, parse_numbers, parse_points

Points = tuple[tuple[float, float], ...]
_Parsed = TypeVar("_Parsed")
_NAMING = {"pattern", "demand_pattern", "dose_pattern", "curve"}


def _operations(frame: pd.DataFrame) -> Operations:
    columns = [find_field(frame, name) for name in COLUMNS]
    if None in columns:
        raise InputError(OPERATIONS_FIELDS())
    return from_rows(zip(*(mapped(frame[column], values.text) for column in columns)))


def read_operations(frame: pd.DataFrame | None, reading: Reading) -> Operations:
    try:
        return Operations() if frame is None else _operations(frame)
    except InputError as error:
        reading.fault(Use.LAYOUT, Problem("bad row", "operations", -1, str(error)))
        return Operations()


def _typed(parse: Callable[[str], tuple[_Parsed, ...]], text: str) -> tuple[_Parsed, ...]:
    try:
        return parse(text)
    except ValueError:
        return ()


def _where(table: Table, column: str) -> str:
    return FIELD_OF_LAYER(layer=table.name, field=table.found[column])


def _curve_in_our_units(points: Points, table: Table, reading: Reading) -> Points:
    """Return a curve that was typed into a field, converted to our units.

    A tank's curve gives volume by level. The others give head by flow.
    """
    if table.found["curve"].lower() == "curve":
        return points
    metre = units.METRES[reading.length_unit() or "m"]
    if table.layer == "tanks":
        return tuple((level * metre, volume * metre**3) for level, volume in points)
    litre = units.FLOWS[reading.flow_unit(_where(table, "curve"))] / units.LITRE
    return tuple((flow * litre, head * metre) for flow, head in points)


def _doubt(table: Table, column: str, name: str) -> str:
    feature = table.feature(int(np.flatnonzero((table[column] == name) & table.live)[0]))
    return NOT_IN_OPERATIONS(feature=feature, field=table.found[column], name=name)


def without_retired(operations: Operations, tables: Mapping[str, Table], reading: Reading) -> Operations:
    """Return the operations without the controls and rules that act on or watch an element that is out of service."""
    retired = {}
    for kind, layers in (("link", LINK_LAYERS), ("node", NODE_LAYERS)):
        own = [tables[layer] for layer in layers if layer in tables]
        live = {name for table in own for name in table["id"][table.live]}
        retired[kind] = {name for table in own for name in table["id"][~table.live]} - live
    if not any(retired.values()):
        return operations
    kept = operations.without(retired)
    changed = [join_words(words) for words in operations.controls if words not in kept.controls]
    changed += [join_words(rule[0]) for rule in operations.rules if rule not in kept.rules]
    if changed:
        reading.progress.tell(CONTROLS_OF_RETIRED(len(changed), controls=changed))
    return kept


def clear_placeholders(tables: Mapping[str, Table], operations: Operations) -> None:
    """Clear the placeholders in the fields that name a pattern or a curve, unless one really has that name."""
    known = {*operations.patterns, *operations.curves}
    for table in tables.values():
        for column in _NAMING & set(table.found):
            names = table[column]
            missing = np.isin(names, [name for name in set(names) - known if values.is_placeholder(name)])
            table.cells(table.found[column]).note_placeholders(missing)
            table.columns[column] = np.where(missing, "", names)


def with_typed_numbers(operations: Operations, tables: Mapping[str, Table], reading: Reading) -> Operations:
    """Return the operations with the patterns and curves added that are typed into the layers' fields.

    Such a field holds either an id from the operations table or the numbers themselves.
    """
    patterns = dict(operations.patterns)
    curves = dict(operations.curves)

    def resolve_curve(table: Table, name: str) -> None:
        points = _typed(parse_points, name)
        if points:
            curves[name] = _curve_in_our_units(points, table, reading)
        else:
            reading.doubts.append(_doubt(table, "curve", name))

    def resolve_pattern(table: Table, column: str, name: str) -> None:
        factors = _typed(parse_numbers, name)
        if len(factors) > 1:
            patterns[name] = factors
        elif column == "demand_pattern" and not operations.patterns:
            patterns[name] = (1.0,)
            reading.progress.tell(PATTERN_MISSING(where=_where(table, column), pattern=name))
        else:
            reading.doubts.append(_doubt(table, column, name))

    for table in tables.values():
        for column in sorted(_NAMING & set(table.found)):
            for name in filter(None, dict.fromkeys(table[column][table.live].tolist())):
                if column == "curve" and name not in curves:
                    resolve_curve(table, name)
                elif column != "curve" and name not in patterns:
                    resolve_pattern(table, column, name)
    return dataclasses.replace(operations, patterns=patterns, curves=curves)


def check_volume_curves(network: Network, reading: Reading) -> None:
    """Record a fault for each tank whose volume curve does not rise.

    EPANET accepts such a curve, and the tank then never runs out.
    """
    tanks = network.nodes.take(network.nodes.kind == TANK)
    for name, row, curve in zip(tanks.id, tanks.row.tolist(), tanks.curve):
        volumes = np.array([volume for _, volume in sorted(network.operations.curves.get(curve, ()))])
        if len(volumes) and ((np.diff(volumes) < 0).any() or volumes[-1] <= volumes[0]):
            text = FALLING_VOLUME_CURVE(tank=name, curve=curve)
            advice = CORRECT_THE_CURVE()
            reading.fault(Use.HYDRAULICS, Problem("bad value", "tanks", row, text), advice)


def _headloss_formula(network: Network, reading: Reading) -> str:
    stated = network.operations.option("headloss").upper()
    if reading.settings.headloss:
        chosen = HEADLOSS_FORMULAS[reading.settings.headloss - 1]
        if reading.of_model and chosen != stated:
            of_model = HEADLOSS_NAMES.get(stated, stated)
            reading.progress.tell(HEADLOSS_OVERRULED(stated=of_model, chosen=HEADLOSS_NAMES[chosen]))
        return chosen
    if stated in HEADLOSS_FORMULAS:
        return stated
    if np.isnan(network.links.roughness).all():
        return "H-W"
    typical = np.nanmedian(network.links.roughness)
    formula = "H-W" if typical >= 30 else "D-W"
    if 0.008 <= typical <= 0.025 or 10 < typical < 30:
        reading.doubts.append(HEADLOSS_NEEDED(typical=typical))
    else:
        reading.progress.tell(HEADLOSS_GUESSED(typical=typical, formula=HEADLOSS_NAMES[formula]))
    return formula


def with_headloss(network: Network, reading: Reading) -> Network:
    formula = _headloss_formula(network, reading)
    roughness = network.links.roughness
    if formula == "D-W" and reading.schema.units == "SI":  # WNTR's metres, to mm
        roughness = roughness * 1000
    elif formula == "D-W" and reading.schema.units == "EPANET" and reading.us:  # thousandths of a foot, to mm
        roughness = roughness * units.FOOT
    operations = network.operations.with_options(headloss=formula)
    return dataclasses.replace(network, operations=operations, links=network.links.changed(roughness=roughness))
