"""The definition of a break's loss, run on a user's file as it is, with no shortcut: the reference for risk."""

from contextlib import closing
from ctypes import c_long

import numpy as np
from plain_epanet import opened, text_of

from mainstay.engine.network.epanet.toolkit import Count, EpanetError, Link, Node, Option, Time

STARTS = (0, 6, 12, 18)
CV_PIPE, PIPE = 0, 1
M3_PER_SECOND = {1: 6.30901964e-5, 5: 1e-3, 8: 1 / 3600}  # by EPANET's code: US gal/min, l/s, m³/h


class PlainLoop:
    def __init__(self, path, required_m=28.12, step=None):
        project = self.project = opened(text_of(path), accuracy=1e-4)
        units = project.get("getflowunits", "i")
        self.flow_unit = M3_PER_SECOND[units]
        project.call("setdemandmodel", 1, 0.0, required_m * (0.4333 / 0.3048 if units < 5 else 1), 0.5)
        project.call("setoption", Option.TRIALS, 200.0)
        project.call("settimeparam", Time.DURATION, c_long(2000 * 3600))
        project.call("settimeparam", Time.REPORTSTART, c_long(0))
        project.call("settimeparam", Time.REPORTSTEP, c_long(3600))
        if step:
            project.call("settimeparam", Time.HYDSTEP, c_long(step))
        links = range(1, project.link_count + 1)
        self.kind = {link: project.get("getlinktype", "i", link) for link in links}
        self.pipes = {project.get("getlinkid", "s", link): link for link in links if self.kind[link] <= PIPE}
        self.junction = np.array([project.get("getnodetype", "i", i + 1) == 0 for i in range(project.node_count)])
        self.controlled = {project.get("getcontrol", "iidid", i + 1)[1] for i in range(project.count(Count.CONTROLS))}
        self.intact = {}

    def close(self):
        self.project.close()

    def _shutter(self, link):
        """A check valve cannot be closed, and a control would reopen its pipe: those shrink to a hair."""
        if self.kind[link] == CV_PIPE or link in self.controlled:
            diameter = self.project.get("getlinkvalue", "d", link, Link.DIAMETER)
            return Link.DIAMETER, diameter / 100, diameter
        return Link.STATUS, 0, self.project.get("getlinkvalue", "d", link, Link.INITSTATUS)

    def delivered(self, start, repair, recovery, link=None, opened=(), after=0):
        """m³ from the start of the break to the end of the recovery; all in whole hours.

        The pipes `opened` are open from `after` hours into the break until its repair. Each node's highest pressure in
        the run is kept in `highest`.
        """
        project = self.project
        code, shut, normal = self._shutter(link) if link else (None, None, None)
        project.call("openH")
        project.call("initH", 10)
        time = volume = 0
        self.highest = -np.inf
        try:
            while time < (start + repair + recovery) * 3600:
                if link and time in (start * 3600, (start + repair) * 3600):
                    project.set("link", link, code, shut if time == start * 3600 else normal)
                for pipe in opened if time in ((start + after) * 3600, (start + repair) * 3600) else ():
                    project.set("link", self.pipes[pipe], Link.STATUS, int(time < (start + repair) * 3600))
                project.get("runH", "l")
                self.highest = np.maximum(self.highest, project.values("node", Node.PRESSURE))
                flow = project.values("node", Node.DEMAND)[self.junction].clip(0).sum() * self.flow_unit
                step = project.get("nextH", "l")
                volume += flow * step * (time >= start * 3600)
                time += step
        except EpanetError:
            return np.nan
        finally:
            if link:
                project.set("link", link, code, normal)
            project.call("closeH")
        return volume

    def loss(self, pipe, repair=24, recovery=24, starts=STARTS, **backfeed):
        """m³ a break, over the starts that EPANET solves."""
        losses = []
        for start in starts:
            when = (start, repair, recovery)
            if when not in self.intact:
                self.intact[when] = self.delivered(*when)
            losses.append(self.intact[when] - self.delivered(*when, self.pipes[pipe], **backfeed))
        solved = [loss for loss in losses if not np.isnan(loss)]
        return float(np.mean(solved)) if solved else np.nan


def _received(loop, links, start, hours, recovery):
    """The m³ that each junction gets. No control acts on the closed links, which then return to their earlier state."""
    project = loop.project
    out = [project.get("getlinkindex", "i", name.encode()) for name in links]
    controls = {i + 1: project.get("getcontrol", "iidid", i + 1) for i in range(project.count(Count.CONTROLS))}
    project.call("openH")
    project.call("initH", 10)
    time = volume = 0
    while time < (start + hours + recovery) * 3600:
        if time == start * 3600:
            before = {link: project.get("getlinkvalue", "d", link, Link.STATUS) for link in out}
        if time in (start * 3600, (start + hours) * 3600):
            is_over = time > start * 3600
            for index, (kind, link, setting, *rest) in controls.items():
                if link in out:
                    project.call("setcontrol", index, kind, link, setting * is_over, *rest)
            for link in out:
                project.set("link", link, Link.STATUS, is_over and (before[link] or loop.kind[link] == PIPE))
        project.get("runH", "l")
        flow = project.values("node", Node.DEMAND)[loop.junction].clip(0) * loop.flow_unit
        step = project.get("nextH", "l")
        volume += flow * step * (time >= start * 3600)
        time += step
    project.call("closeH")
    return volume


def plain_event(path, links, start=6, hours=24, step=60):
    """The m³ that each junction loses, or gains if negative, while these links are closed and for a day after."""
    with closing(PlainLoop(path, step=step)) as loop:
        return _received(loop, (), start, hours, 24) - _received(loop, links, start, hours, 24)


def plain_losses(path, pipes=None, starts=STARTS, **options):
    """m³ a break by pipe id, and never below 0."""
    with closing(PlainLoop(path, **options)) as loop:
        return {pipe: max(loop.loss(pipe, starts=starts), 0) for pipe in pipes or loop.pipes}


def agreement(result, plain):
    """Over the pipes that `plain` solved: its risk, our absolute errors as a share of it, and hits of its worst 20."""
    plain = {pipe: loss for pipe, loss in plain.items() if not np.isnan(loss)}
    pipes = result.tables["exposure"].set_index("id").loc[list(plain)]
    breaks = pipes["break_rate"] * pipes["length_m"] / 1000
    theirs = (breaks * list(plain.values())).fillna(0)
    ours = result.pipes.set_index("id").loc[list(plain), "risk_m3y"].fillna(0)
    worst = theirs[theirs > 0].nlargest(20).index
    return theirs.sum(), (ours - theirs).abs().sum() / theirs.sum(), len(set(worst) & set(ours.nlargest(20).index))
