"""Find the junctions that the user has chosen on the map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ....engine.catalogue.messages.layers import CHOSEN_ON_MAP, NO_POINTS_CHOSEN
from ....engine.errors import InputError
from ....engine.progress import Progress
from ....engine.settings import Settings, settle

if TYPE_CHECKING:
    from ....engine.network.model import Network


def with_junctions_at(
    network: Network, settings: Settings, name: str, points: Sequence[bytes | None], progress: Progress
) -> Settings:
    """Return the settings with the ids of the junctions nearest to `points` added to the setting `name`.

    The points are WKB, in the pipes' CRS.
    """
    from ....engine.network.ground import nearest_junctions

    ids, farthest = nearest_junctions(network, points)
    if not ids:
        raise InputError(NO_POINTS_CHOSEN())
    progress.tell(CHOSEN_ON_MAP(len(ids), ids=ids, farthest=farthest))
    quoted = ['"' + junction.replace('"', '""') + '"' for junction in ids]
    text = ids[0] if name == "target" else ", ".join(filter(None, [settings.terminals, *quoted]))
    return settle(settings, {name: text})
