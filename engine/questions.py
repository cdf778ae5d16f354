"""The public functions behind a click on the map: the shut-off of one pipe, and the causes at one junction."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import pandas as pd

from .batches.runner import Runner
from .catalogue.settings.values import as_flag, id_list
from .measures.features import as_result
from .measures.findings import Findings
from .measures.risk.causes import asked_junction, measure_causes
from .measures.shut_off.extent import broken_link
from .measures.shut_off.measure import measure_shut_off
from .measures.shut_off.stuck_valves import without_stuck_valves
from .measures.study import Study, analyse, begin, network_for
from .network.build import NetworkLike
from .network.model import Network
from .planning.fitted_network import fitted_to, with_fitted_rates
from .progress import Progress
from .results import Result
from .settings import Settings, SettingValue


def _shut_off(study: Study, progress: Progress, point: Sequence[float] | None, hydraulics: bool) -> Findings:
    def broken() -> int:
        return broken_link(study.graph, study.settings, point, Progress())

    network = without_stuck_valves(study.network, id_list(study.settings.failed_valves), broken)
    of_copy = study.of_copy(network, progress)
    return measure_shut_off(of_copy.graph, of_copy.hydraulics, of_copy.settings, progress, point, hydraulics)


def shut_off(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    point: Sequence[float] | None = None,
    hydraulics: bool = True,
    **changes: SettingValue,
) -> Result:
    """Find the valves to close if one pipe breaks, who is cut off, and who loses pressure during the repair.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. Pipes and a source are enough to find the valves and who is cut off.
    point : pair of float, optional
        x and y in the pipes' CRS. The break is at the nearest pipe, unless the setting `pipe` names one.
    hydraulics : bool, optional
        If False, nothing is simulated. You get the valves and who is cut off at once, and None for the rest.
    **changes
        Settings by name: `pipe`, `failed_valves`, `start_hour`, `repair_h` and others.

    Returns
    -------
    Result
        `shut_state` on the pipes, junctions and customers that are affected, the last two also with `from_h`,
        `low_from_h` and `dry_min`; `must_close` on the isolation valves; the numbers "VALVES_TO_CLOSE",
        "CUSTOMERS_INSIDE" and "LOST_M3", among others; and the tables "valves_around", "closed_already" (the closed
        valves and pipes that hold water back), "sources_inside" (the sources and tanks that must be shut too),
        "pieces" (the stretches of pipe that are off) and "affected" (the customers). With hydraulics, also "shortfall"
        and "tank_levels" by hour.

    Notes
    -----
    This simulates one outage as `criticality` does, but from one start hour, on the whole network and without
    shortcuts.

    Examples
    --------
    >>> from mainstay.engine import example, shut_off
    >>> result = shut_off(example(), pipe="P229")
    >>> result.tables["valves_around"].query("must_close == 1")["id"].tolist()
    ['V204', 'V224', 'V226', 'V227']
    >>> round(result.numbers["GRACE_H"]), round(result.numbers["LOST_M3"])
    (9, 338)
    """
    measure = partial(_shut_off, point=point, hydraulics=as_flag("hydraulics", hydraulics))
    return analyse("shut_off", measure, network, settings, progress, changes)


def causes(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    point: Sequence[float] | None = None,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Find the pipes whose breaks leave one junction without water, and the share of each.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    point : pair of float, optional
        x and y in the pipes' CRS. The nearest junction is used, unless the setting `junction` names one.
    breaks : DataFrame, optional
        As for `assess`.
    **changes
        Settings by name: `junction`, and those of `criticality`.

    Returns
    -------
    Result
        `cause_min`, `cause_n` and `cause_part` on the pipes that cause any minutes, and the numbers "OFF_MIN", "OFF_N"
        and "OFF_EQ_MIN". These are None for a junction that has no customers, or never has water.

    Notes
    -----
    It needs the outages of `criticality`. After an assessment with the same `cache`, it reads them from there.

    Examples
    --------
    >>> from mainstay.engine import causes, example
    >>> result = causes(example(), junction="Hospital")
    >>> round(result.numbers["OFF_MIN"]), result.pipes.nlargest(1, "cause_min")["id"].item()
    (124, 'P193')
    """

    def measure(study: Study, progress: Progress) -> Findings:
        node = asked_junction(study.network, study.settings, point)
        return measure_causes(study.network, study.outages(progress), node)

    return analyse("causes", measure, network, settings, progress, changes, fitted_to(breaks))


class Tracer:
    """A quick way to run `causes` for one junction after another. The outages are followed once, when it is made."""

    def __init__(
        self, network: Network, settings: Settings, progress: Progress, breaks: pd.DataFrame | None = None
    ) -> None:
        network, settings, progress = begin("causes", network, settings, progress, {})
        self._progress = progress
        network = network_for("causes", with_fitted_rates(breaks, network, settings, progress), settings, progress)
        with Runner(settings, progress) as runner:
            self._study = study = Study.of(network, settings, runner, progress)
            self._outages = study.outages(progress)

    def causes(self, point: Sequence[float]) -> Result:
        study = self._study
        findings = measure_causes(study.network, self._outages, asked_junction(study.network, study.settings, point))
        return as_result(findings, "causes", study.network, study.settings, self._progress.notes)
