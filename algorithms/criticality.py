"""Every outage, followed through time."""

from __future__ import annotations

from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog


class Criticality(NetworkAnalysis):
    """Follows the outage of every pipe, pump, control valve and source through its repair, and maps risk, the
    customers off and the minutes without water.

    Tanks drain, controls start the standby, and the tanks fill again. With isolation valves, a break shuts its whole
    segment. Without hydraulic data, an outage takes what it cuts off.

    Set the repair time first: every figure rests on it, and grows faster than it does once a tank runs out.
    """

    title = "Criticality: risk and customer minutes"
    topic = "reliability"
    basic = ("repair_h", "break_rate", "required_pressure")
    takes_customers = True
    fields = (
        *("off_min", "risk_m3y", "risk_rank", "lost_m3", "cust_off", "cust_min", "grace_h"),
        *("off_n", "off_eq_min", "short_m3y", "low_m3y", "main_cause"),
    )
    tables = ("impacts",)
    numbers = (
        *("RISK", "RISK_EQUIPMENT", "MINUTES_LOST", "MINUTES_LOST_LONG", "MINUTES_LOST_EQUIPMENT"),
        *("INTERRUPTIONS", "CUSTOMER_COUNT", "UNSOLVED"),
    )

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
