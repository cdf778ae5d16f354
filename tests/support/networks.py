"""Small networks for the tests."""

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mainstay.engine import from_frames, read_inp

# One main fills a tower that holds 18 h for a town of 10 l/s.
TOWER = (
    "[JUNCTIONS]|A 0 0|B 0 0|TOWN 0 10|[RESERVOIRS]|R 80|[TANKS]|T 50 4 0 4.5 14.362|[PIPES]|MAIN R A 5000 200 130|"
    "IN B T 10 200 130|OUT T TOWN 10 200 130|[VALVES]|V A B 200 FCV 10|[TIMES]|DURATION 24"
)


def layer(*rows, crs=None):
    """Each row is (WKT, fields) or WKT alone."""
    rows = [(row, {}) if isinstance(row, str) else row for row in rows]
    return gpd.GeoDataFrame(
        [fields for _, fields in rows], geometry=[wkt and shapely.from_wkt(wkt) for wkt, _ in rows], crs=crs
    )


def line(*points):
    return "LINESTRING (" + ", ".join(" ".join(map(repr, point)) for point in points) + ")"


def point(x, y):
    return f"POINT ({x!r} {y!r})"


def said(result):
    return " ".join(note.text for note in result.notes)


def by_id(frame, field):
    return dict(zip(frame["id"], frame[field]))


def breaks_a_year(result):
    pipes = result.tables["exposure"]
    return pipes["break_rate"] * pipes["length_m"] / 1000


def inp(tmp_path, text, name="model.inp"):
    """Sections in l/s and metres unless the text says otherwise; "|" stands for a line break."""
    path = tmp_path / name
    path.write_text(
        text.replace("|", "\n") + ("" if "UNITS" in text.upper() else "\n[OPTIONS]\nUNITS LPS") + "\n[END]\n",
        encoding="utf-8",
    )
    return path


def model(tmp_path, text):
    return read_inp(inp(tmp_path, text))


class RandomGraph:
    """A multigraph with parallel pipes, self-loops, one-way links, and one or two sources, of which one can fail."""

    def __init__(self, seed, nodes=6, links=9, valves=False):
        random = np.random.default_rng(seed)
        self.nodes, self.sources = nodes, [0, nodes - 1] if seed % 2 else [0]
        ends = [(int(random.integers(i)), i) for i in range(1, nodes)]
        self.ends = ends + [tuple(random.integers(nodes, size=2).tolist()) for _ in range(links - len(ends))]
        self.one_way = random.random(links) < 0.25
        self.pump = self.one_way & (random.random(links) < 0.4) & (np.arange(links) > 0)
        self.p = random.uniform(0.5, 0.99, links)
        self.source_p = [0.9 if seed % 3 == 0 else 1.0, 1.0][: len(self.sources)]
        self.junctions = [node for node in range(nodes) if node not in self.sources]
        self.demand = np.zeros(nodes)
        self.demand[self.junctions] = random.integers(0, 4, len(self.junctions))
        self.demand[self.junctions[-1]] += 1
        self.capacity = random.integers(2, 10, links).astype(float)
        self.valves = [
            (link, side)
            for link, (a, b) in enumerate(self.ends)
            for side in (0, 1)
            if valves and a != b and random.random() < 0.45
        ]
        self.with_valves = valves
        self.xy = random.uniform(0, 1000, (nodes, 2)).tolist()
        self.bends = random.uniform(0, 1000, (links, 2)).tolist()

    def frames(self):
        rows = [
            (
                line(self.xy[a], self.bends[i], self.xy[b]),
                {
                    "id": f"L{i}",
                    "from_node": f"N{a}",
                    "to_node": f"N{b}",
                    "p_up": self.p[i],
                    "cap_lps": self.capacity[i],
                    "status": "cv" if self.one_way[i] and not self.pump[i] else "open",
                },
            )
            for i, (a, b) in enumerate(self.ends)
        ]
        frames = {
            "pipes": layer(*(row for row, pump in zip(rows, self.pump) if not pump)),
            "pumps": layer(*(row for row, pump in zip(rows, self.pump) if pump)) if self.pump.any() else None,
            "junctions": layer(
                *((point(*self.xy[n]), {"id": f"N{n}", "demand_lps": self.demand[n]}) for n in self.junctions)
            ),
            "reservoirs": layer(
                *((point(*self.xy[n]), {"id": f"N{n}", "p_up": p}) for n, p in zip(self.sources, self.source_p))
            ),
        }
        if self.with_valves:
            spots = [
                (shapely.from_wkt(rows[link][0]).interpolate(-0.01 if side else 0.01).wkt, {"pipe_id": f"L{link}"})
                for link, side in self.valves
            ]
            frames["isolation_valves"] = layer(*spots) if spots else gpd.GeoDataFrame(geometry=[])
        return frames

    def network(self):
        return from_frames(**self.frames())

    def link_values(self, result, field):
        found = {**by_id(result.pipes, field), **(by_id(result.frame("pumps"), field) if self.pump.any() else {})}
        return np.array([np.nan if pd.isna(found[f"L{i}"]) else found[f"L{i}"] for i in range(len(self.ends))], float)


def by_place(junctions, field):
    return {(p.x, p.y): value for p, value in zip(junctions.geometry, junctions[field])}


def apulian(data):
    """Each pipe is two halves, with its demand on the junction between them. Also a candidate at each pipe end."""
    table = pd.read_csv(data / "valves/apulian-pipes.csv")
    xy = np.random.default_rng(0).uniform(0, 5000, (24, 2))
    pipes, junctions, candidates = [], [], []
    for start, end, demand in table.values.tolist():
        middle = ((xy[start] + xy[end]) / 2).tolist()
        junctions.append((point(*middle), {"id": f"{start}-{end}", "demand_lps": demand / 10}))
        for node in (start, end):
            name = f"{node} of {start}-{end}"
            pipes.append((line(xy[node].tolist(), middle), {"id": name, "diam_mm": 200, "break_rate": 0.1}))
            candidates.append((point(*xy[node].tolist()), {"pipe_id": name}))
    junctions += [(point(*xy[node].tolist()), {"id": node, "demand_lps": 0}) for node in range(2, 24)]
    frames = {"pipes": layer(*pipes), "junctions": layer(*junctions), "reservoirs": layer(point(*xy[1].tolist()))}
    return from_frames(**frames), layer(*candidates)
