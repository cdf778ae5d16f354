"""The public functions for what-if events and for fire flow."""

from __future__ import annotations

from functools import partial

import pandas as pd

from .catalogue.messages.events import EVENTS_FAILED, IN_THESE_EVENTS
from .catalogue.settings.values import as_flag, id_list
from .errors import InputError
from .measures.events.event import read_event
from .measures.events.measure import measure_event
from .measures.events.table import COLUMNS, EventTable, figures_of
from .measures.findings import Findings
from .measures.fire.measure import measure_fire_flow, with_junctions_as_hydrants
from .measures.shut_off.stuck_valves import without_stuck_valves
from .measures.study import Study, analyse
from .network.build import NetworkLike
from .network.layers.hydrants import with_hydrants
from .network.model import Network
from .planning.fitted_network import with_fitted_rates
from .progress import Note, Progress
from .results import Result
from .settings import Settings, SettingValue


def _event(
    study: Study,
    progress: Progress,
    area: pd.DataFrame | None,
    features: pd.DataFrame | None = None,
    hydraulics: bool = True,
    stations: bool = True,
) -> Findings:
    settings = study.settings
    event = read_event(study.network, settings, area, features, progress)
    network = without_stuck_valves(event.network, id_list(settings.failed_valves), lambda: event.out.pipes)
    of_copy = study.of_copy(network, progress)
    return measure_event(of_copy.graph, of_copy.hydraulics, settings, event, progress, hydraulics, stations)


def what_if(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    area: pd.DataFrame | None = None,
    features: pd.DataFrame | None = None,
    hydraulics: bool = True,
    stations: bool = True,
    **changes: SettingValue,
) -> Result:
    """Follow an event through time: several assets out of service, a power cut, a fire, or all of these at once.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. Pipes and a source are enough to find who is cut off.
    area : GeoDataFrame, optional
        Polygons. Every asset that they touch is taken out. With `power_cut`, only the pumps in them stop.
    features : GeoDataFrame, optional
        Features of the network's layers, or of a result, to take out.
    hydraulics : bool, optional
        As for `shut_off`.
    stations : bool, optional
        If False, the pumping stations are not ranked in a power cut. The ranking takes two runs for each station.
    **changes
        Settings by name: `out`, `power_cut`, `fire_at`, `start_hour`, `duration_h` and others.

    Returns
    -------
    Result
        All that `shut_off` gives, and `last_h`, the hours until the water is lost. The number "CUSTOMERS_OFF" counts
        all who lose it. The table "out" has the assets, "replay" has each customer's states through time, and in a
        power cut "stations" has what a generator at each pumping station would save.

    Raises
    ------
    InputError
        If an id is unknown, if the area holds nothing, or if nothing happens in the event.

    Examples
    --------
    >>> from mainstay.engine import example, what_if
    >>> result = what_if(example(), power_cut=True)
    >>> round(result.numbers["GRACE_H"]), result.tables["stations"]["pumps"].tolist()
    (9, ['Pump1, Pump2'])
    """
    through_time, with_stations = as_flag("hydraulics", hydraulics), as_flag("stations", stations)
    measure = partial(_event, area=area, features=features, hydraulics=through_time, stations=with_stations)
    return analyse("what_if", measure, network, settings, progress, changes)


def _events(study: Study, progress: Progress, events: pd.DataFrame) -> Findings:
    table = EventTable(events, progress)
    rows: list[dict[str, object]] = []
    told_in: dict[Note, list[str]] = {}
    unsolved = 0
    for row, name in enumerate(table.names):
        own = progress.part(row / len(table.names), (row + 1) / len(table.names)).quiet()
        try:
            settings = table.settings(row, study.settings)
            table.tell_of_missing_area(row, settings, own)
            of_row = Study.of(study.network, settings, study.hydraulics.runner, own)
            findings = _event(of_row, own, table.area(row), stations=False)
        except InputError as error:
            rows.append({"event": name, "problem": str(error)})
            continue
        times = {"start_hour": settings.start_hour, "duration_h": settings.duration_h}
        rows.append({"event": name, **times, **figures_of(findings.numbers, findings.tables["affected"])})
        unsolved += bool(findings.numbers["UNSOLVED"])
        for note in own.notes:
            told_in.setdefault(note, []).append(name)
    found = pd.DataFrame(rows, columns=COLUMNS)
    if len(failed := found["event"][found["problem"].notna()]):
        progress.tell(EVENTS_FAILED(len(failed), names=failed))
    events_run = len(found) - len(failed)
    for note, names in told_in.items():
        progress.tell(note if len(names) == events_run else note.plus(IN_THESE_EVENTS(len(names), names=names)))
    return Findings(numbers={"EVENTS_RUN": events_run, "UNSOLVED": unsolved}, tables={"events": found})


def compare_events(
    network: NetworkLike,
    events: pd.DataFrame,
    settings: Settings | None = None,
    progress: Progress | None = None,
    **changes: SettingValue,
) -> Result:
    """Run `what_if` for each row of a table, and put the main figures side by side.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    events : DataFrame
        A row for each event. Its fields are `name` and any of the settings `out`, `power_cut`, `backup`, `only_plant`,
        `fire_at`, `fire_flow`, `fire_h`, `start_hour` and `duration_h`. A row's polygon is its area.
    **changes
        Settings by name. They apply wherever a row gives no value.

    Returns
    -------
    Result
        The table "events", in the order of the rows. An event that cannot be run has NULL, and the reason in `problem`.

    Examples
    --------
    >>> import pandas as pd
    >>> from mainstay.engine import compare_events, example
    >>> events = pd.DataFrame({"name": ["Short", "Long"], "power_cut": 1, "duration_h": [4, 24]})
    >>> compare_events(example(), events).tables["events"]["n_off"].round().tolist()
    [0.0, 3471.0]
    """
    return analyse("compare_events", partial(_events, events=events), network, settings, progress, changes)


def fire_flow(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    hydrants: pd.DataFrame | None = None,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Find the most that each hydrant can give while it and every customer keep the required pressure.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. The network needs hydraulic data.
    hydrants : DataFrame, optional
        As for `from_frames`, in place of the network's own. Without either, every junction is tested.
    breaks : DataFrame, optional
        As for `assess`. They matter only with outages.
    **changes
        Settings by name: `fire_flow`, `fire_pressure`, `hour`, `with_outages` and others.

    Returns
    -------
    Result
        `frame("hydrants")` has `fire_lps`, `fire_ok` and `fire_limit`, and the number "FAILING" counts those that fail.
        The table "low_already" has the customers who lack the pressure without a fire. With outages, the hydrants also
        have `fire_hours`, the pipes have `fire_off`, and the table "dependence" pairs the two.

    Examples
    --------
    >>> from mainstay.engine import example, fire_flow
    >>> result = fire_flow(example())
    >>> result.numbers["TESTED"], result.numbers["FAILING"]
    (106, 2)
    """

    def with_own_hydrants(built: Network, settings: Settings, progress: Progress) -> Network:
        built = built if hydrants is None else with_hydrants(built, hydrants, settings)
        built = with_junctions_as_hydrants(built, progress)
        return with_fitted_rates(breaks if settings.with_outages else None, built, settings, progress)

    return analyse("fire_flow", measure_fire_flow, network, settings, progress, changes, with_own_hydrants)
