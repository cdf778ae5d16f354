"""Give a model's pipes the break rates and the repair times of the register's pipes that they stand for."""

from __future__ import annotations

import dataclasses

import numpy as np

from ...arrays import filled, scattered, share, sums
from ...catalogue.messages.matching import OF_THE_REGISTER, RATES_OF_REGISTER
from ...catalogue.settings.structure import RateSettings
from ...progress import Progress
from ..model import PIPE, Network
from ..rates import component_rates, repair_hours
from .linking import lacking, pass_on


def with_register_rates(model: Network, settings: RateSettings, progress: Progress) -> Network:
    """Return the model with as many expected breaks on each link as its assets have there.

    A pipe that the register mostly lacks has its assets' rate along all its length. One without any keeps its own.
    """
    register = model.register
    if register is None:
        return model
    assets = register.network
    apart = progress.quiet()
    rates = component_rates(assets, settings, apart).break_rate
    pass_on((note.plus(OF_THE_REGISTER()) for note in apart.notes), progress)
    progress.tell(RATES_OF_REGISTER())
    pipes = np.flatnonzero(assets.links.kind == PIPE)
    rate, repair_h = (
        scattered(assets.links.row[pipes], values[pipes], len(assets.frames["pipes"]))[register.asset]
        for values in (np.nan_to_num(rates), assets.links.repair_h)
    )
    links = model.links
    size = len(links)
    breaks = rate * register.metres  # in thousandths
    of_links = sums(register.link, breaks, size)
    metres = sums(register.link, register.metres, size)
    is_matched = (links.kind == PIPE) & np.isin(links.row, register.matches["model"])
    is_lacking = np.isin(links.row, np.flatnonzero(lacking(model, register).of_model))
    link_rate = np.where(is_lacking, share(of_links, metres), share(of_links, links.length, 0))
    has_rate = is_matched & ~np.isnan(link_rate)
    break_share = filled(share(breaks, of_links[register.link]), register.break_share)
    break_share *= np.where(is_lacking, share(metres, links.length, 1).clip(0, 1), 1)[register.link]
    hours = filled(repair_h, repair_hours(model, settings)[register.link])
    has_own_hours = sums(register.link, breaks * ~np.isnan(repair_h), size) > 0
    mean_hours = share(sums(register.link, breaks * hours, size), of_links)
    links = links.changed(has_rate, break_rate=link_rate[has_rate], p_up=np.nan)
    rated = dataclasses.replace(assets, links=assets.links.changed(break_rate=rates))
    return dataclasses.replace(
        model,
        links=links.changed(has_own_hours, repair_h=mean_hours[has_own_hours]),
        register=dataclasses.replace(register, network=rated, break_share=break_share),
    )
