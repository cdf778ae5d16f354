"""EPANET on a user's file as it is, solved cold and tight: the reference for the hydraulic results."""

from contextlib import closing
from ctypes import byref, c_int, c_long
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from mainstay.engine.network.epanet.toolkit import Count, EpanetError, Link, Node, Option, Project, Time


def opened(text, pressure_driven=True, accuracy=1e-6):
    project = Project(text)
    for option, value in ((Option.ACCURACY, accuracy), (Option.TRIALS, 500.0), (Option.UNBALANCED, 10.0)):
        project.call("setoption", option, value)
    project.call("setstatusreport", 0)
    project.call("setreport", b"MESSAGES NO")
    if pressure_driven:
        project.call(
            "setdemandmodel", 1, 0.0, 28.12 / 0.3048 * 0.4333 if project.get("getflowunits", "i") < 5 else 28.12, 0.5
        )
    return project


def text_of(path):
    return Path(path).read_text(encoding="latin-1")


def heads(text, hours=6):
    """Metres, by node id, at each whole hour."""
    with closing(opened(text, pressure_driven=False)) as project:
        project.call("openH")
        project.call("initH", 0)
        found = {}
        while (time := project.get("runH", "l")) <= hours * 3600:
            if time % 3600 == 0:
                found[time] = project.values("node", Node.HEAD)
            if not project.get("nextH", "l"):
                break
        project.call("closeH")
        table = np.array(list(found.values())) * (0.3048 if project.get("getflowunits", "i") < 5 else 1)
        return {project.get("getnodeid", "s", i + 1): table[:, i] for i in range(project.node_count)}


class Snapshot:
    """The file at one hour of its own run, with the controls taken out."""

    def __init__(self, path, hour, pressure_driven=True):
        project = self.project = opened(text_of(path), pressure_driven, accuracy=1e-5)
        project.call("settimeparam", Time.DURATION, c_long(int(hour * 3600) + 86400))
        project.call("openH")
        project.call("initH", 0)
        while project.get("runH", "l") < hour * 3600:
            project.get("nextH", "l")
        level = project.values("node", Node.HEAD) - project.values("node", Node.ELEVATION)
        state, setting = project.values("link", Link.STATE), project.values("link", Link.SETTING)
        project.call("closeH")
        for index in range(project.count(Count.CONTROLS), 0, -1):
            project.call("deletecontrol", index)
        self.nodes = [project.get("getnodeid", "s", i + 1) for i in range(project.node_count)]
        self.links = [project.get("getlinkid", "s", i + 1) for i in range(project.link_count)]
        node_kind = np.array([project.get("getnodetype", "i", i + 1) for i in range(project.node_count)])
        self.kind = np.array([project.get("getlinktype", "i", i + 1) for i in range(project.link_count)])
        self.ends = np.array([project.get("getlinknodes", "ii", i + 1) for i in range(project.link_count)]) - 1
        low, high = project.values("node", Node.MINLEVEL), project.values("node", Node.MAXLEVEL)
        for tank in np.flatnonzero(node_kind == 2):
            project.set("node", tank + 1, Node.TANKLEVEL, np.clip(level[tank], low[tank], high[tank]))
        self.sources, self.junction = (
            np.flatnonzero((node_kind == 1) | ((node_kind == 2) & (level > low + 1e-6))),
            node_kind == 0,
        )
        self.running = (self.kind == 0) | (state != 2) | ((self.kind > 2) & (setting > 0))
        self.setting, self.regulated = setting, (setting > 0) | (state == 4)  # a valve may regulate to 0
        project.call(
            "settimeparam",
            Time.PATTERNSTART,
            c_long(project.get("gettimeparam", "l", Time.PATTERNSTART) + int(hour * 3600)),
        )
        project.call("setoption", Option.ACCURACY, 1e-6)

    def delivery(self, closed=()):
        """The flow to each node with these links closed; 0 where the graph cuts it off."""
        project, running = self.project, self.running.copy()
        running[list(closed)] = False
        check_valves = [c_int(link + 1) for link in closed if self.kind[link] == 0]
        for index in check_valves:
            project.call("setlinktype", byref(index), 1, 0)
        project.call("openH")
        project.call("initH", 10)
        for link in np.flatnonzero((self.kind > 1) | ~running | (project.values("link", Link.INITSTATUS) == 0)):
            by_setting = running[link] and self.kind[link] > 1 and self.regulated[link]
            project.set(
                "link",
                link + 1,
                Link.SETTING if by_setting else Link.STATUS,
                self.setting[link] if by_setting else running[link],
            )
        try:
            project.get("runH", "l")
            flow = project.values("node", Node.DEMAND).clip(0) * self.junction
        except EpanetError:
            flow = np.full(len(self.nodes), np.nan)
        self.head = project.values("node", Node.HEAD)
        project.call("closeH")
        for index in check_valves:
            project.call("setlinktype", byref(index), 0, 0)
        both = running & ~np.isin(self.kind, (0, 2, 3, 4))
        tails = np.concatenate([self.ends[running, 0], self.ends[both, 1], np.full(len(self.sources), len(flow))])
        tips = np.concatenate([self.ends[running, 1], self.ends[both, 0], self.sources])
        graph = sparse.csr_matrix((np.ones(len(tails)), (tails, tips)), (len(flow) + 1,) * 2)
        return flow * np.isin(np.arange(len(flow)), csgraph.breadth_first_order(graph, len(flow))[0])


def importance_errors(path, result, most=None):
    """How far imp_hyd is from the plain solve, for all links or a seeded sample of `most`; NaN where either fails."""
    snapshot = Snapshot(path, result.numbers["LOAD_HOUR"])
    ours = {
        name: value
        for layer in ("pipes", "pumps", "valves")
        for name, value in zip(result.ids[layer], result.values[layer]["imp_hyd"])
    }
    intact, errors = snapshot.delivery().sum(), []
    for link in np.random.default_rng(1).permutation(len(snapshot.links))[:most].tolist():
        if snapshot.running[link]:
            errors.append(abs(1 - snapshot.delivery([link]).sum() / intact - ours[snapshot.links[link]]))
    snapshot.project.close()
    return np.array(errors)
