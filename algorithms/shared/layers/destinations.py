"""Decide where each output of a run goes.

A destination that would lose data, or fail at the end of the run, is refused here before any work is done.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ....engine.catalogue.messages.declaring import Text
from ....engine.catalogue.messages.outputs import (
    NAME_IS_RESERVED,
    SAME_DESTINATION,
    UNFIT_DESTINATION,
    WOULD_REPLACE_EARLIER,
    WOULD_REPLACE_EDITED,
    WOULD_REPLACE_FILE,
    WOULD_REPLACE_INPUT,
    WOULD_REPLACE_NETWORK,
    WOULD_REPLACE_YOURS,
)
from ....engine.errors import InputError
from ....engine.files.drafts import turn_at
from ..storage import databases
from ..storage.containers import NETWORK, UNKNOWN_SINK, is_reserved, writers
from ..storage.places import Place, check_writable
from .wanted import Destination

_ADDED_LATER = ("hydrants",)  # to the example. Release 0.2 could write it beside a user's table of such a name


@dataclass
class Destinations:
    algorithm: str
    inputs: Mapping[str, Place]  # by parameter
    edited: Mapping[str, Place]  # by the name of a layer that is being edited
    earlier: Sequence[Place]  # the tables that earlier steps of the model, or rows of the batch, wrote
    by_name: dict[str, Destination] = field(default_factory=dict)
    stale: list[str] = field(default_factory=list)  # an earlier network's layers, which would pass for the new one's
    left_out: list[str] = field(default_factory=list)  # the network's layers that give way to a table of the user's
    tables: list[Place] = field(default_factory=list)  # those that this run writes
    _taken: list[tuple[str, Place]] = field(default_factory=list)
    _known: dict[Path, Mapping[str, str]] = field(default_factory=dict)

    def plan(self, wanted: Mapping[str, Destination], network: Sequence[str]) -> None:
        """Check the `wanted` destinations, and choose a table name for each sink that needs one.

        If OUTPUT is the GeoPackage of a network, `network` names its tables.
        """
        files = {name: d.place.file for name, d in wanted.items() if d.place and d.place.file}
        for name, path in files.items():
            check_writable(name, path)
        outputs_in = Counter(path.resolve() for path in files.values())
        for name, destination in sorted(wanted.items(), key=lambda item: item[1].lacks_table):
            if network and name == "OUTPUT":
                self._network(files[name], network)
            elif destination.lacks_table:
                destination = self._named(name, files[name], alone=outputs_in[files[name].resolve()] == 1)
            if destination.place and not (network and name == "OUTPUT"):
                self._take(name, destination.place, destination.is_sink)
                self._protect(name, destination)
            self.by_name[name] = destination

    def _writers(self, path: Path) -> Mapping[str, str]:
        if path not in self._known:
            with turn_at(path):
                self._known[path] = writers(path)
        return self._known[path]

    def _take(self, name: str, place: Place, is_table: bool) -> None:
        for parameter, used in self.inputs.items():
            if place.overlaps(used):
                raise InputError(WOULD_REPLACE_INPUT(output=name, place=str(place), input=parameter))
        for other, used in self._taken:
            if place.overlaps(used):
                raise InputError(SAME_DESTINATION(one=other, other=name, place=str(place)))
        for layer, used in self.edited.items():
            if place.overlaps(used):
                raise InputError(WOULD_REPLACE_EDITED(output=name, place=str(place), layer=layer))
        if any(map(place.overlaps, self.earlier)):
            raise InputError(WOULD_REPLACE_EARLIER(output=name, place=str(place)))
        self._taken.append((name, place))
        if is_table:
            self.tables.append(place)

    def _refuse(self, name: str, tables: Sequence[str], home: object, text: Text = WOULD_REPLACE_YOURS) -> None:
        if tables:
            raise InputError(text(len(tables), output=name, tables=tables, home=str(home)))

    def _protect(self, name: str, destination: Destination) -> None:
        place = destination.place or Place(None)
        obstacle = databases.obstacle(destination.provider, destination.uri) if destination.uri else ""
        if place.file and is_reserved(place.table):
            obstacle = NAME_IS_RESERVED()
        if obstacle:
            raise InputError(UNFIT_DESTINATION(output=name, place=str(place), reason=obstacle))
        tables = self._writers(place.file) if place.file and place.in_container else {}
        lost = {table: writer for table, writer in tables.items() if place.table.lower() in ("", table)}
        self._refuse(name, [table for table in lost if not lost[table]], place.file)
        self._refuse(name, [table for table in lost if lost[table] == NETWORK], place.file, WOULD_REPLACE_NETWORK)
        if place.is_geopackage and not place.table:
            self._refuse(name, list(lost), place.file, WOULD_REPLACE_FILE)

    def _network(self, path: Path, tables: Sequence[str]) -> None:
        found = self._writers(path)
        self.left_out = [table for table in tables if table in _ADDED_LATER and found.get(table) == ""]
        tables = [table for table in tables if table not in self.left_out]
        self.stale = [table for table, writer in found.items() if writer == NETWORK and table not in tables]
        for table in (*tables, *self.stale):
            self._take("OUTPUT", Place(path, table), True)
        self._refuse("OUTPUT", [table for table in tables if found.get(table) == ""], path)

    def _table_names(self, name: str, path: Path, alone: bool) -> Iterator[str]:
        found = self._writers(path)
        namesake = found.get(path.stem.lower())
        is_own_file = alone and (not found or namesake == UNKNOWN_SINK)
        if (is_own_file or namesake == name) and not is_reserved(path.stem):
            yield path.stem
        usual = self.algorithm + name.removeprefix("OUTPUT").lower()
        yield usual
        yield from (f"{usual}_{number}" for number in count(2))

    def _named(self, name: str, path: Path, alone: bool) -> Destination:
        """Choose a table for a sink that was given only a GeoPackage, and return its destination.

        `alone` says that no other output of the run goes to that file.
        """
        used = [*self.earlier, *self.tables]
        places = (Place(path, table) for table in self._table_names(name, path, alone))
        place = next(place for place in places if not any(map(place.overlaps, used)))
        is_whole_file = alone and place.table == path.stem and set(self._writers(path)) <= {path.stem.lower()}
        return Destination(str(path) if is_whole_file else f"{path}|layername={place.table}", place, is_sink=True)
