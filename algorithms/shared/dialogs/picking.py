"""Junctions chosen on the map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ....engine.errors import InputError, listed
from ....engine.progress import Progress
from ....engine.settings import Settings, settle

if TYPE_CHECKING:
    from ....engine.network.model import Network


def with_junctions_at(
    network: Network, settings: Settings, name: str, points: Sequence[bytes | None], progress: Progress
) -> Settings:
    """The settings, with the ids of the junctions nearest to `points` (WKB, in the pipes' CRS) added to `name`."""
    from ....engine.network.ground import nearest_junctions

    ids, farthest = nearest_junctions(network, points)
    if not ids:
        raise InputError("No junction was chosen: the layer or the selection has no points.")
    progress.note(f"Chosen on the map: {listed(ids)}, up to {farthest:,.1f} m from where it was marked.")
    quoted = ['"' + junction.replace('"', '""') + '"' for junction in ids]
    text = ids[0] if name == "target" else ", ".join(filter(None, [settings.terminals, *quoted]))
    return settle(settings, {name: text})
