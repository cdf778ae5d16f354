"""The results that a project holds, run by run. The map shows one of their measures at a time."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsProject, QgsRenderContext, QgsVectorLayer, QgsWkbTypes

from ..algorithms.shared.compat import plain
from ..algorithms.shared.dialogs.choice import stored_choice
from ..algorithms.shared.maps import styling
from ..algorithms.shared.maps.runs import NETWORK_RUN, OF_A_CLICK, Run, part_of, parts_in
from ..algorithms.shared.storage.places import home_of
from ..algorithms.shared.storage.signatures import has_results
from ..engine.catalogue.fields import DIFFERENCES, FIELDS

# These come first, where a run has them.
_LEADING = (
    "plan_year",
    "due_year",
    "risk_score",
    "fire_ok",
    "off_min",
    "risk_m3y",
    "fdv",
    "fdq",
    "nsr",
    "imp_hyd",
    "reach",
    "imp_birn",
)
_PLANT = ("RESERVOIRS", "TANKS", "PUMPS", "VALVES")


def is_line(layer: QgsVectorLayer) -> bool:
    return layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry


def _is_equipment(layer: QgsVectorLayer) -> bool:
    part = part_of(layer)
    is_ours = bool(layer.customProperty(styling.RESULT))
    return part.role == "equipment" if part else is_ours and "kind" in layer.fields().names()[:3]


def _has_values(layer: QgsVectorLayer, field: str) -> bool:
    return any(plain(value) is not None for value in layer.uniqueValues(layer.fields().lookupField(field), 2))


def _points_kept_with(pipes: QgsVectorLayer, project: QgsProject) -> set[QgsVectorLayer]:
    """Return the point layers that are stored with the pipes, such as hydrants."""
    home = home_of(pipes)
    vectors = (layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer))
    points = (layer for layer in vectors if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry)
    return {layer for layer in points if home and home_of(layer) == home and not layer.customProperty(styling.RESULT)}


@dataclass(frozen=True)
class Results:
    """The layers of one run. Without a `run`, they are those that were written back into, or that release 0.1 wrote."""

    project: QgsProject
    run: Run | None
    layer_ids: tuple[str, ...]
    fields: tuple[str, ...]  # in the order of their maps

    @property
    def layers(self) -> list[QgsVectorLayer]:
        """The layers that are still in the project. The pipes come first, as the lines with the most features."""
        present = [layer for layer in map(self.project.mapLayer, self.layer_ids) if layer is not None]
        return sorted(present, key=lambda layer: (_is_equipment(layer), not is_line(layer), -layer.featureCount()))

    def measures(self) -> dict[str, QgsVectorLayer]:
        """Return the layer on which each measure is mapped. A field that is empty is left out."""
        layers = [layer for layer in self.layers if layer.isSpatial()]
        leading = [*_LEADING, *(DIFFERENCES[field] for field in _LEADING if field in DIFFERENCES)]
        order = [*(field for field in leading if field in self.fields), *self.fields]
        found = {field: layer for layer in reversed(layers) for field in layer.fields().names() if field in order}
        mapped = (field for field in order if field in found and FIELDS[field].scale)
        return {field: found[field] for field in mapped if _has_values(found[field], field)}

    def shown(self) -> str:
        """Return the measure that is on the map, or ""."""
        root = self.project.layerTreeRoot()
        for field, layer in self.measures().items():
            drawn = layer.renderer().usedAttributes(QgsRenderContext()) if layer.renderer() else ()
            if field in drawn and root.findLayer(layer) is not None and root.findLayer(layer).isVisible():
                return field
        return ""

    def _switch(self, layer: QgsVectorLayer, is_on: bool, is_map: bool = False) -> None:
        node = self.project.layerTreeRoot().findLayer(layer)
        if node is not None:
            (node.setItemVisibilityCheckedParentRecursive if is_on else node.setItemVisibilityChecked)(is_on)
            node.setExpanded(False)  # the view folds a legend that is renewed, and the node does not know
            node.setExpanded(is_map)
        layer.triggerRepaint()

    def _put_aside(self, layer: QgsVectorLayer, is_pipes: bool) -> None:
        """Take a layer's measure off the map.

        The pipes, the equipment and new valves stay in sight. A layer of the user's own gets its own style back.
        """
        if not layer.customProperty(styling.RESULT):
            ours = styling.our_style_names()
            manager = layer.styleManager()
            if manager.currentStyle() in ours and (own := [name for name in manager.styles() if name not in ours]):
                manager.setCurrentStyle(own[0])
            if is_pipes:
                self._switch(layer, True)
        elif is_pipes or _is_equipment(layer):
            styling.show_plainly(layer, "backdrop" if is_pipes else "equipment")
            self._switch(layer, True)
        else:
            part = part_of(layer)
            self._switch(layer, part is not None and part.role in ("new_valves", "to_open", "backfeed", "low_already"))

    def _put_all_aside(self, but: QgsVectorLayer | None = None) -> None:
        layers = self.layers
        for layer in (layer for layer in layers if layer is not but and layer.isSpatial()):
            self._put_aside(layer, is_pipes=layer is layers[0] and is_line(layer))

    @property
    def is_partial(self) -> bool:
        """Whether its layers hold only the features that are affected."""
        return self.run is not None and self.run.analysis in OF_A_CLICK

    def _hide_others(self) -> None:
        """Hide the layers of other runs. Beneath a partial run, the grey pipes of the run that was on the map stay."""
        for other in results_in(self.project) if self.is_partial else ():
            if not other.is_partial and other.shown():
                other._put_all_aside()
        for layer in self.project.mapLayers().values():
            stays = self.is_partial and layer.styleManager().currentStyle() in styling.plain_styles().values()
            if layer.id() not in self.layer_ids and layer.customProperty(styling.RESULT) and not stays:
                self._switch(layer, False)

    def _stand_in_for(self, network: dict[str, QgsVectorLayer]) -> None:
        """Hide the network's own layers, except for pipes or equipment that the results do not have."""
        has_pipes = any(is_line(layer) and not _is_equipment(layer) for layer in self.layers)
        has_plant = self.run is not None and any(map(_is_equipment, self.layers))
        lacking = [] if has_pipes else ["PIPES"]
        if not has_plant:
            lacking += _PLANT
        wanted = {network[name] for name in lacking if name in network}
        for layer in wanted:
            self._switch(layer, True)
        if not has_pipes or self.run is None:
            return
        with_pipes = _points_kept_with(network["PIPES"], self.project) if "PIPES" in network else set()
        in_the_way = {*network.values(), *with_pipes} - {*wanted, *self.layers}
        for layer in in_the_way:
            if not layer.isEditable():
                self._switch(layer, False)

    def _borrow(self) -> None:
        """Show any missing pipes and equipment from the latest run in the same area, as a file has no layers."""
        own = self.layers[0].extent()
        others = [layer for other in results_in(self.project) if not other.is_partial for layer in other.layers]
        here = [layer for layer in (*self.layers, *others) if layer.isSpatial() and layer.extent().intersects(own)]
        pipes = next((layer for layer in here if is_line(layer) and not _is_equipment(layer)), None)
        plant = next(filter(_is_equipment, here), None)
        for layer in {pipes, plant} - {None, *self.layers}:
            self._put_aside(layer, is_pipes=layer is pipes)

    def _peers(self, field: str) -> list[QgsVectorLayer]:
        """Return the layers with this field from the other runs of this analysis and network.

        They share their classes. With classes of its own, a better run could look darker.
        """
        run = self.run
        if run is None or self.is_partial:
            return []
        others = [(found, found.run) for found in results_in(self.project) if found.run and found.run.id != run.id]
        alike = [found for found, other in others if (other.analysis, other.network) == (run.analysis, run.network)]
        layers = (found.measures().get(field) for found in alike)
        return [layer for layer in layers if layer is not None]

    @property
    def was_temporary(self) -> bool:
        return all(layer.providerType() == "memory" and not layer.featureCount() for layer in self.layers)

    def show(self, field: str, units: int, is_new: bool = False) -> bool:
        """Put a measure on the map. If it has no values, change nothing and return False.

        A partial run shows all of its layers. The user's own layers are switched only if the run `is_new`, or was
        not on the map.
        """
        is_new = is_new or not self.shown()
        target = self.measures().get(field)
        styles = [] if target is None else styling.add_maps(target, [field], units, self._peers(field))
        if target is None or not styles:
            return False
        self._hide_others()
        if self.is_partial:
            for layer in self.layers:
                self._switch(layer, True, is_map=True)
        else:
            self._put_all_aside(but=target)
            network = stored_choice(self.project).layers_in(self.project)
            if is_new:
                self._stand_in_for(network)
            if "PIPES" not in network:
                self._borrow()
        target.styleManager().setCurrentStyle(styles[0])
        self._switch(target, True, is_map=True)
        return True


def _holds_results(layer: QgsVectorLayer) -> bool:
    names = layer.fields().names()
    return bool(set(names) & set(FIELDS)) if layer.customProperty(styling.RESULT) else has_results(names)


def results_in(project: QgsProject) -> list[Results]:
    """Return the results of each run in the project, with the latest first."""
    parts = [(layer, part) for layer, part in parts_in(project) if part.run.analysis != NETWORK_RUN]
    found = []
    for key, part in {part.run.id: part for _, part in parts}.items():
        own = [(layer, part) for layer, part in parts if part.run.id == key]
        fields = dict.fromkeys(field for _, part in own for field in part.fields if field in FIELDS)
        found.append(Results(project, part.run, tuple(layer.id() for layer, _ in own), tuple(fields)))
    taken = {layer.id() for layer, _ in parts}
    others = [
        layer
        for layer in (node.layer() for node in project.layerTreeRoot().findLayers())
        if isinstance(layer, QgsVectorLayer) and layer.id() not in taken and _holds_results(layer)
    ]
    if others:
        found.append(Results(project, None, tuple(layer.id() for layer in others), tuple(FIELDS)))
    return found
