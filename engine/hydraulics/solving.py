"""What all the hydraulic work of one analysis shares."""

from __future__ import annotations

import math
from functools import cached_property

from ..batches.runner import Runner
from ..catalogue.settings.hydraulics import HydraulicSettings
from ..network.completion import complete
from ..network.model import Network
from ..network.units import DAY
from ..progress import Progress
from .baseline import run_baseline
from .load_case import LoadCase, load_case, supplying
from .solve_times import SolveTimes, measure_solve_times


class Hydraulics:
    """A network made ready for EPANET, and the runner of its solves.

    Each part is worked out when it is first asked for. So a network without hydraulic data is refused only then.
    """

    def __init__(self, network: Network, settings: HydraulicSettings, runner: Runner, progress: Progress) -> None:
        self.runner = runner
        self.shortcuts = settings.shortcuts
        self._as_built = network
        self._settings = settings
        self._progress = progress

    @cached_property
    def network(self) -> Network:
        """The network with every value that EPANET needs. Its indices are those of the network as it was built."""
        return complete(self._as_built, self._progress)

    @cached_property
    def solve_times(self) -> SolveTimes:
        return measure_solve_times(self.network, self._settings, self.runner.workers, self._progress)

    def load_case(self, at_mean: bool = False) -> LoadCase:
        """Return the steady load case, at the hour of the setting HOUR or at mean demand.

        If nothing fills a tank and it has drained by that hour, it is held at its initial level, as for the outages.
        """
        case = load_case(self.network, self._settings, self._progress, at_mean)
        if len(supplying(case.network)) >= len(supplying(self.network)):
            return case
        horizon = max(DAY, math.ceil(case.hour + 1) * 3600)
        baseline = run_baseline(self.network, self._settings, horizon, self._progress.part(0, 0))
        return load_case(baseline.network, self._settings, self._progress, at_mean)

    @cached_property
    def case(self) -> LoadCase:
        """The load case at HOUR."""
        return self.load_case()
