"""Shut-off segments."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class Segments(NetworkAnalysis):
    """Finds the areas between isolation valves: the valves to close, the demand cut off inside and downstream, and
    what each valve's failure to close would add.

    It needs pipes, a source and isolation valves: a layer of them, or a model's own valves. A closed valve cuts the
    network; an inoperable one bounds no segment. Giswater calls such an area a mincut. With customer points, or
    customers or population on the junctions, it also counts the customers off.
    """
