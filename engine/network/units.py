"""Conversion factors to SI."""

FOOT = 0.3048
INCH = 0.0254
US_GALLON = 3.785411784e-3
DAY = 86400
YEAR_HOURS = 8760
LITRE = 1e-3
HORSEPOWER_KW = 0.7457
PSI = FOOT / 0.4333  # metres of water, by EPANET's own constant, so that heads agree with it

METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "km": 1e3, "in": INCH, "ft": FOOT}
FLOWS = {
    "CFS": FOOT**3,
    "GPM": US_GALLON / 60,
    "MGD": 1e6 * US_GALLON / DAY,
    "IMGD": 4546.09 / DAY,
    "AFD": 43560 * FOOT**3 / DAY,
    "LPS": LITRE,
    "LPM": LITRE / 60,
    "MLD": 1e3 / DAY,
    "CMH": 1 / 3600,
    "CMD": 1 / DAY,
    "CMS": 1.0,
}  # in the order of EPANET's codes
US_FLOWS = ("CFS", "GPM", "MGD", "IMGD", "AFD")
FLOW_NAMES = {
    **{"CFS": "ft³/s", "GPM": "US gal/min", "MGD": "million US gal/day", "IMGD": "million imperial gal/day"},
    **{"AFD": "acre-feet/day", "LPS": "l/s", "LPM": "l/min", "MLD": "Ml/day", "CMH": "m³/h", "CMD": "m³/day"},
    "CMS": "m³/s",
}
