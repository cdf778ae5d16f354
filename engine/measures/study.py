"""One run of an analysis: the inputs that its measures share, and the steps from a public function to a `Result`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ..assumptions.notes import tell_of_assumptions
from ..assumptions.resolving import with_assumptions
from ..batches.runner import Runner
from ..catalogue.analyses import ANALYSES, READING
from ..catalogue.messages.network import BUILT_ALREADY
from ..hydraulics.solving import Hydraulics
from ..network.build import NetworkLike, network_of
from ..network.matching.rates import with_register_rates
from ..network.model import Network
from ..network.rates import FailureData
from ..outages.all_outages import Outages, follow_outages
from ..progress import Progress
from ..results import Result
from ..settings import Settings, SettingValue, settle
from ..structure.reachability.reach import Reach
from ..structure.supply_graph import SupplyGraph
from .features import as_result
from .findings import Findings


@dataclass(frozen=True)
class Study:
    """The inputs of one analysis. A measure is given those that it needs, and not the study.

    Only what combines several measures, or assesses changed copies of the network, takes the whole study.
    """

    graph: SupplyGraph
    failures: FailureData
    reach: Reach
    hydraulics: Hydraulics
    settings: Settings

    @classmethod
    def of(cls, network: Network, settings: Settings, runner: Runner, progress: Progress) -> Study:
        hydraulics = Hydraulics(network, settings, runner, progress)
        graph = SupplyGraph(network, settings, lambda: hydraulics.case.flow)
        failures = FailureData(network, settings, progress)
        return cls(graph, failures, Reach(graph, failures, settings.seed), hydraulics, settings)

    @property
    def network(self) -> Network:
        return self.graph.network

    def outages(self, progress: Progress, with_customers: bool = True, every_pair: bool = False) -> Outages:
        """Analyse the outage of every component. This is `follow_outages` with the study's inputs."""
        inputs = self.graph, self.failures, self.hydraulics, self.settings
        return follow_outages(*inputs, progress, with_customers, every_pair)

    def of_copy(self, network: Network, progress: Progress) -> Study:
        """Return the study of a changed network, with the same settings and the same runner."""
        return Study.of(network, self.settings, self.hydraulics.runner, progress)


def of_reading(changes: Mapping[str, SettingValue]) -> dict[str, SettingValue]:
    """Return those of the changed settings that matter only while a network is built."""
    return {name: value for name, value in changes.items() if name in READING}


def network_for(analysis: str, network: Network, settings: Settings, progress: Progress) -> Network:
    """Return a network with its register's break rates. It keeps the register only if the results go on that."""
    entry = ANALYSES[analysis]
    if "break_rate" in entry.settings:
        network = with_register_rates(network, settings, progress)
    return network if entry.takes_register else replace(network, register=None)


Adapter = Callable[[Network, Settings, Progress], Network]


def begin(
    name: str,
    source: NetworkLike,
    settings: Settings | None,
    progress: Progress | None,
    changes: Mapping[str, SettingValue],
) -> tuple[Network, Settings, Progress]:
    """Return the network, the settings and the progress of a run, from the arguments of a public function."""
    settings = with_assumptions(settle(settings, changes))
    network = network_of(source, settings, tolerant=name == "check")
    progress = (progress or Progress()).begin().timed()
    for setting in of_reading(changes) if isinstance(source, Network) else ():
        progress.tell(BUILT_ALREADY(setting=setting))
    tell_of_assumptions(network, settings, ANALYSES[name].settings, progress)
    return network, settings, progress


def studied(
    name: str, measure: Callable[[Study, Progress], Findings], network: Network, settings: Settings, progress: Progress
) -> Result:
    """Run a measure on a network, and return the result of the analysis."""
    network = network_for(name, network, settings, progress)
    with Runner(settings, progress) as runner:
        findings = measure(Study.of(network, settings, runner, progress), progress)
    progress.advance(1)
    return as_result(findings, name, network, settings, progress.notes)


def analyse(
    name: str,
    measure: Callable[[Study, Progress], Findings],
    source: NetworkLike,
    settings: Settings | None,
    progress: Progress | None,
    changes: Mapping[str, SettingValue],
    *adapters: Adapter,
) -> Result:
    """Run a measure with the arguments of a public function. The `adapters` change the network before it is studied."""
    network, settings, progress = begin(name, source, settings, progress, changes)
    for adapted in adapters:
        network = adapted(network, settings, progress)
    return studied(name, measure, network, settings, progress)
