"""Give EPANET each pump's curve as many points, so that a pump that starts does not upset the solver.

EPANET fits a power of the flow to a curve of one or three points. That curve is flat where the pump has no flow. So the
first iteration after a pump starts gives it a huge flow, and many more are needed to come back.
"""

from __future__ import annotations

import dataclasses

import numpy as np

from ..network.model import PUMP, Network

Curve = tuple[tuple[float, float], ...]  # of flows and heads

_FIRST_DROP = 0.002  # of the shut-off head: the curve is straight until the head has fallen this far
_POINTS = 100  # up to the flow at which the pump gives no head. Between them, the error is about 0.003% of the head
_OVERRUN = (1.05, 1.1, 1.2, 1.35, 1.5, 2, 3)  # times that flow


def _as_points(curve: Curve) -> Curve:
    """Return points on the power curve that EPANET fits, or the curve itself if it fits none that starts flat.

    >>> flows, heads = np.array(_as_points(((50.0, 30.0),))).T
    >>> np.interp([0, 50, 100], flows, heads).round(2).tolist()
    [40.0, 30.0, 0.0]
    """
    if len(curve) == 1:
        ((flow, head),) = curve
        three_points: Curve = ((0, 1.33334 * head), (flow, head), (2 * flow, 0))
    elif len(curve) == 3 and curve[0][0] == 0:
        three_points = curve
    else:
        return curve
    (_, shut_off), (low_flow, high_head), (high_flow, low_head) = three_points
    if not (0 < low_flow < high_flow and shut_off > high_head > low_head and shut_off > 0):
        return curve  # EPANET will refuse it, and say why
    exponent = np.log((shut_off - low_head) / (shut_off - high_head)) / np.log(high_flow / low_flow)
    if not 1 < exponent <= 20:
        return curve
    runout = low_flow * (shut_off / (shut_off - high_head)) ** (1 / exponent)
    shares = np.concatenate([[0], np.linspace(_FIRST_DROP ** (1 / exponent), 1, _POINTS), _OVERRUN])
    return tuple(zip((runout * shares).tolist(), (shut_off * (1 - shares**exponent)).tolist()))


def with_pump_curves_as_points(network: Network) -> Network:
    """Return the network with points in place of each pump's power curve."""
    operations = network.operations
    of_pumps = set(network.links.curve[network.links.kind == PUMP])
    curves = {name: _as_points(curve) if name in of_pumps else curve for name, curve in operations.curves.items()}
    return dataclasses.replace(network, operations=dataclasses.replace(operations, curves=curves))
