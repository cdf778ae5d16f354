"""Rescale a network so that the EPANET writer's numbers are in US gallons a minute, feet, inches and psi.

The export needs this for constant-power pumps. EPANET 2.3 converts their kilowatts to horsepower twice, and 2.2 once,
so only a file in horsepower gives the same solution in both.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping

import numpy as np

from ..model import TANK, Network
from ..operations import Operations, Words, number_text
from ..units import FLOWS, FOOT, HORSEPOWER_KW, LITRE, PSI

_GPM = FLOWS["GPM"] / LITRE
_SETTINGS = {"PRV": PSI, "PSV": PSI, "PBV": PSI, "FCV": _GPM}
_VARIABLES = {"DEMAND": _GPM, "FLOW": _GPM, "HEAD": FOOT, "GRADE": FOOT, "LEVEL": FOOT, "PRESSURE": PSI}


def _divided(words: Words, position: int, unit: float) -> Words:
    result = list(words)
    if unit != 1 and not words[position].isalpha():
        result[position] = number_text(float(words[position]) / unit)
    return tuple(result)


def _operations(network: Network, setting_unit: Mapping[str, float], wall_unit: float) -> Operations:
    operations = network.operations
    tanks = network.nodes.id[network.nodes.kind == TANK]

    def control(words: Words) -> Words:
        words = _divided(words, 2, setting_unit.get(words[1], 1.0))
        return _divided(words, 7, FOOT if words[5] in tanks else PSI) if words[3].upper() == "IF" else words

    def clause(words: Words) -> Words:
        variable = words[-3].upper() if len(words) > 4 else ""
        unit = setting_unit.get(words[2], 1.0) if variable == "SETTING" else _VARIABLES.get(variable, 1.0)
        return _divided(words, -1, unit)

    def curve(name: str) -> tuple[tuple[float, float], ...]:
        x_unit, y_unit = curve_units.get(name, (_GPM, FOOT))
        return tuple((x / x_unit, y / y_unit) for x, y in operations.curves[name])

    curve_units = {
        **dict.fromkeys(network.nodes.curve, (FOOT, FOOT**3)),
        **dict.fromkeys(network.links.curve[network.links.valve_type == "PCV"], (1.0, 1.0)),
    }
    pressures = {name: operations.option(name) / PSI for name in ("minimum_pressure", "required_pressure")}
    return dataclasses.replace(
        operations.with_options(units="GPM", wall=operations.option("wall") / wall_unit, **pressures),
        curves={name: curve(name) for name in operations.curves},
        controls=tuple(map(control, operations.controls)),
        rules=tuple(tuple(map(clause, rule)) for rule in operations.rules),
    )


def in_us_units(network: Network) -> Network:
    nodes = network.nodes
    links = network.links
    option = network.operations.option
    setting_unit = {name: _SETTINGS.get(kind, 1.0) for name, kind in zip(links.id, links.valve_type)}
    wall_unit = FOOT if option("wall_order") else FOOT**-2
    heights = ("elevation", "level", "min_level", "max_level", "diameter")
    return dataclasses.replace(
        network,
        operations=_operations(network, setting_unit, wall_unit),
        demands=network.demands.changed(base=network.demands.base / _GPM),
        nodes=nodes.changed(
            **{name: getattr(nodes, name) / FOOT for name in heights},
            min_volume=nodes.min_volume / FOOT**3,
            emitter=nodes.emitter / _GPM * PSI ** option("emitter_exponent"),
        ),
        links=links.changed(
            length=links.length / FOOT,
            diameter=links.diameter / 25.4,
            roughness=links.roughness / (FOOT if option("headloss") == "D-W" else 1),
            setting=links.setting / np.array([setting_unit[name] for name in links.id]),
            power=links.power / HORSEPOWER_KW,
            wall=links.wall / wall_unit,
            leak_area=links.leak_area * FOOT,
            leak_expansion=links.leak_expansion * FOOT,
        ),
    )
