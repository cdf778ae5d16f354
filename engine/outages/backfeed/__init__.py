"""Backfeed: during an outage, the crew opens closed valves and pipes to supply customers from another side."""
