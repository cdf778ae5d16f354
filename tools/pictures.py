"""Draw the manual's pictures into docs/images: the report's own maps and charts, and the panel in the desktop."""

from __future__ import annotations

import io
import logging
import sys
import tempfile
from pathlib import Path

from PIL import Image

from mainstay import engine
from mainstay.engine.report.charts import charts
from mainstay.engine.report.maps import field_map
from mainstay.engine.report.plans.sections import decision_picture
from mainstay.engine.report.printing import png_of
from mainstay.engine.report.shut_off.pictures import timeline_chart

ROOT = Path(__file__).resolve().parents[1]
WIDTH = 900
DPI = 100


def save(name: str, png: bytes) -> None:
    """Write a picture with at most WIDTH pixels in a row, and with 256 colours, which keeps the file small."""
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
    image = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    image.save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


def draw_results(cache: str) -> None:
    """Draw one picture for each page that answers a question."""
    town = engine.example()
    typical = {"preset": 1, "breaks": town["breaks"], "cache": cache}  # as in the panel
    assessed = engine.assess(town, **typical)
    rates = engine.failure_rates(town["pipes"], town["breaks"])
    plan = engine.renewal_plan(town, budget=150_000, site_cost=15_000, **typical)
    random_days = engine.overall_reliability(town, days=50, steps=24, effort=0.02, required_pressure=55)
    without_valves = {name: layer for name, layer in town.items() if name != "isolation_valves"}
    figures = {
        "minutes": field_map(assessed, "junctions", "off_min"),
        "risk": field_map(assessed, "pipes", "risk_m3y"),
        "fdq": field_map(assessed, "junctions", "fdq"),
        "nsr": field_map(assessed, "junctions", "nsr"),
        "outage": timeline_chart(engine.shut_off(town, pipe="P229", preset=1, repair_h=24)),
        "cuts": field_map(engine.cut_sets(without_valves), "pipes", "cut_order"),
        "capacity": field_map(engine.sufficient_supply(engine.example("wagner_b")), "junctions", "p_supply"),
        "hri": field_map(random_days, "junctions", "hri"),
        "back-test": next(charts(rates))[1],
        "fire-flow": field_map(engine.fire_flow(town), "hydrants", "fire_lps"),
        "plan": field_map(plan, "pipes", "plan_year"),
    }
    for name, figure in figures.items():
        save(name, png_of(figure, DPI))
    save("budgets", decision_picture(engine.budget_outlook(town, **typical)).png)
    save("valves", decision_picture(engine.valve_plan(town, **typical)).png)
    save("remedies", decision_picture(engine.reinforce(town, budget=400_000, **typical)).png)


def photograph_desktop(folder: Path) -> None:
    """Follow the tutorial in the real desktop, and keep the screenshots that the script takes."""
    sys.path[:0] = [str(ROOT / "tests" / name) for name in ("", "support", "plugin")]
    from test_desktop import in_the_desktop

    in_the_desktop(ROOT / "tools" / "pictures_in_desktop.py", folder)
    for path in folder.glob("*.png"):
        save(path.stem, path.read_bytes())


if __name__ == "__main__":
    logging.disable()
    with tempfile.TemporaryDirectory() as scratch:
        draw_results(f"{scratch}/cache")
        photograph_desktop(Path(scratch))
