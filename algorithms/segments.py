"""The algorithm that finds the shut-off segments."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class Segments(NetworkAnalysis):
    """Divides the network into segments, which are the areas between isolation valves.

    For each segment it gives the number of valves to close, and the demand that is cut off inside it and downstream.
    For each valve it gives the extra demand that is cut off if the valve sticks. If you give customers, or the
    junctions have a field 'customers' or 'population', it also counts the customers without water.

    You need the pipes, a source and isolation valves. Give the valves as a layer, or set “Control valves that also
    isolate”. No water passes a closed valve. An open valve that cannot be operated is ignored. Giswater calls a
    segment a mincut.
    """
