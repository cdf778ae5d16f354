"""Tell the user when the assumptions of a run are probably not those that were meant."""

from __future__ import annotations

from collections.abc import Collection

from ..catalogue.messages.assumptions import FILE_OVERRIDDEN, PAPERS_ASSUMPTIONS, PRESET_OVERRIDDEN, TABLE_HAS_PRIORITY
from ..catalogue.presets import COSTS, TABLE_OVER, Preset
from ..network.model import Network
from ..progress import Progress
from ..settings import DEFAULTS, Settings
from .resolving import assumptions_of, basis_of

_TOO_MANY_AT_DEFAULTS = 4  # so many are no choice. They were left in a model or a batch when its preset was changed


def tell_of_assumptions(network: Network, settings: Settings, used: Collection[str], progress: Progress) -> None:
    """Give the messages about the assumptions. `used` are the names of the settings that the analysis reads."""
    follows_outages = "backfeed_h" in used and ("consequence" in used or "runs" not in used or settings.failures)
    is_as_in_papers = all(value == DEFAULTS[name] for name, value, *_ in settings.basis if name not in COSTS)
    if is_as_in_papers and follows_outages:
        progress.tell(PAPERS_ASSUMPTIONS())
    basis = {name: value for name, value, *_ in settings.basis if name in used}
    changed = [name for name, value in basis.items() if getattr(settings, name) != value]
    at_defaults = [name.upper() for name in changed if getattr(settings, name) == DEFAULTS[name]]
    if settings.preset == Preset.TYPICAL and len(at_defaults) >= _TOO_MANY_AT_DEFAULTS:
        progress.tell(PRESET_OVERRIDDEN(names=at_defaults))
    of_preset = {name: value for name, value, *_ in basis_of(settings.preset)}
    reset = [name.upper() for name in changed if getattr(settings, name) == of_preset[name]]
    if reset:
        progress.tell(FILE_OVERRIDDEN(len(reset), names=reset))
    by_name = {assumption.name: assumption for assumption in assumptions_of(settings)}
    has_materials = any(network.assets.links.material)
    for name, of_table in TABLE_OVER.items():
        single, table = by_name[name], by_name[of_table]
        is_in_force = name in used and table.value and (of_table != "rate_by_material" or has_materials)
        if is_in_force and single.is_own and single.value is not None and not table.is_own:
            progress.tell(TABLE_HAS_PRIORITY(parameter=name.upper(), value=single.value, table=of_table.upper()))
