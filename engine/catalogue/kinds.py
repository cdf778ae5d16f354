"""The kinds of pipe, valve and break record. Each name is also the word that a user types for it."""

PIPE_KINDS = DISTRIBUTION, TRUNK, SERVICE, HYDRANT_LEAD, DRAIN = (
    "distribution main",
    "trunk main",
    "service",
    "hydrant lead",
    "drain",
)
NOT_MAINS = (SERVICE, HYDRANT_LEAD, DRAIN)
VALVE_KINDS = LINE_VALVE, SERVICE_VALVE, HYDRANT_VALVE, DRAIN_VALVE, AIR_VALVE = (
    "line valve",
    "service valve",
    "hydrant valve",
    "drain valve",
    "air valve",
)
RECORD_KINDS = BREAK, MAIN_BREAK, SERVICE_BREAK, OTHER_REPAIR, CANCELLED, DUPLICATE = (
    "break",
    "main break",
    "service break",
    "hydrant, valve or meter",
    "cancelled",
    "duplicate",
)
# The words that a user can choose from to correct a value, for each vocabulary whose values are shown
CHOICES = {
    "pipe_kind": PIPE_KINDS,
    "valve_kind": VALVE_KINDS,
    "record_kind": RECORD_KINDS,
    **dict.fromkeys(("status", "lifecycle"), ("in service", "not in service", "open", "closed", "check valve")),
    "position": ("open", "closed"),
}
